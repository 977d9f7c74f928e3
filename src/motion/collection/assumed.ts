// The one line that counts the records whose direction or place is assumed.

import { groupBy, unique } from "../../common/collections.ts";
import { counted, grouped } from "../../common/words.ts";
import type { RecordSummary } from "./duplicates.ts";

const NAMED = 3;
const LONGEST_NAME = 100;

/** Files that differ in one letter, such as x.00E and x.00U, are often the components of one recording. */
function siblingsAmong(records: readonly RecordSummary[]): Set<string> {
  const letters = unique(records.map(({ origin }) => origin)).flatMap((origin) => {
    const from = Math.max(origin.search(/[^/\\]*$/), origin.length - LONGEST_NAME);
    return [...origin.slice(from).matchAll(/[a-z]/gi)].map(({ 0: letter, index }) => ({
      origin,
      letter: letter.toLowerCase(),
      rest: `${origin.slice(0, from + index)}*${origin.slice(from + index + 1)}`,
    }));
  });
  // The letters a, b, c only count the files.
  const sets = [...groupBy(letters, ({ rest }) => rest).values()].filter(
    (set) => set.length > 1 && set.every(({ letter }) => letter > "d"),
  );
  return new Set(sets.flat().map(({ origin }) => origin));
}

export const someOf = (texts: readonly string[], joint: string): string =>
  texts.slice(0, NAMED).join(joint) + (texts.length > NAMED ? `${joint}and ${grouped(texts.length - NAMED)} more` : "");

/** A warning if something hints that an assumption is wrong, and otherwise a notice. */
export function assumedLine(records: readonly RecordSummary[]): { warnings: string[]; notices: string[] } {
  const assumed = records.filter((record) => record.assumed);
  if (assumed.length === 0) return { warnings: [], notices: [] };
  const lacks = (what: "direction" | "place"): boolean => assumed.some((record) => record.assumed?.includes(what));
  const siblings = lacks("direction") ? siblingsAmong(records) : undefined;
  const hints = assumed.flatMap(({ id, origin, hint, assumed: what }) => {
    const isSibling = what?.includes("direction") && siblings?.has(origin);
    const why = hint ?? (isSibling && "differs from another file's name by one letter, as components do");
    return why ? [{ id, why }] : [];
  });
  const settings = [
    ...(lacks("direction") ? [{ flag: "--direction horizontal", key: "direction: horizontal" }] : []),
    ...(lacks("place") ? [{ flag: "--sensor-place surface", key: "sensorPlace: surface" }] : []),
  ];
  const advice = `pass ${settings.map(({ flag }) => flag).join(" ")}, or set ${settings.map(({ key }) => key).join(" and ")} under records in the study file`;
  const amongVerticals = lacks("direction") ? "horizontal, or as ground motion," : "ground motion";
  const kind = assumed.some(({ vertical }) => vertical) ? amongVerticals : "horizontal ground motion";
  const unknown = [lacks("direction") && "direction", lacks("place") && "sensor's place"].filter(Boolean).join(" or ");
  const count = `${counted(assumed.length, "record")} ${assumed.length > 1 ? "are" : "is"} taken as ${kind} with no evidence of the ${unknown}`;
  const idsOf = (list: readonly { id: string }[]): string =>
    someOf(
      list.map(({ id }) => id),
      ", ",
    );
  if (hints.length === 0)
    return { warnings: [], notices: [`${count}: ${idsOf(assumed)}. If that is right, ${advice}.`] };
  const reasons = [...groupBy(hints, ({ why }) => why)].map(([why, same]) =>
    same.length > 1 ? `each of ${idsOf(same)} ${why}` : `${same[0].id} ${why}`,
  );
  return {
    warnings: [
      `${count}. Check them, since ${someOf(reasons, "; ")}. Leave out the wrong ones with a narrower path, --column or --component. For the rest, ${advice}.`,
    ],
    notices: [],
  };
}
