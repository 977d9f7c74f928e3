import type { Row } from "./sheet.ts";

const UNIT_ALONE = /^[([]?(?:s|sec|ms|-|g|gal|k?N|tf|[cm]?m(?:\/s.*)?|)[)\]]?$/i;
/** A mark that a heading starts with, as a remark does. */
const MARK = /^[#%!]\s*/;

/** A row's words for the columns at `places`, or undefined if it has not one for each. */
function wordsOf({ cells }: Row, places: readonly number[], isDelimited: boolean): string[] | undefined {
  const span = places[places.length - 1] + 1;
  if (isDelimited && cells.length >= span) return places.map((place) => cells[place]);
  if (isDelimited && cells.length > 1) return undefined;
  const line = cells.join(" ").replace(MARK, "");
  if (span === 1) return [line];
  // Blanks do not part a unit from its name.
  const words = line.slice(0, 20_000).match(/(?:[^\s([]|\s?[([][^()[\]]{0,40}[)\]])+/g) ?? [];
  const spaced = line.split(/\s+/);
  const fitting = [spaced, words].find((each) => each.length === span);
  return fitting && places.map((place) => fitting[place].trim());
}

/** The headings of the columns at `places`. A row of names is joined to a row of units. */
export function labelsOf(
  heading: readonly Row[],
  places: readonly number[],
  isDelimited: boolean,
): string[] | undefined {
  const rows = heading.filter(({ cells }) => !cells.every((cell) => /^[-=_+*#]{3,}$|^$/.test(cell))).slice(-2);
  const [last, before] = rows.map((row) => wordsOf(row, places, isDelimited)).reverse();
  if (!last) return undefined;
  const labels =
    before && last.every((cell) => UNIT_ALONE.test(cell))
      ? before.map((name, i) => `${name} (${last[i].replace(/[()[\]]/g, "")})`)
      : last;
  // "(-)" says that a column has no unit.
  return labels.map((label) =>
    label
      .slice(0, 300)
      .replace(MARK, "")
      .replace(/\s*[([]-?[)\]]$/, ""),
  );
}
