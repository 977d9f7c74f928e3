import { InputError } from "../../common/errors.ts";
import { parseNumber } from "../../files/number.ts";
import { columnOf, evenStep, type NumberTable, numberTable } from "../../files/number-table.ts";
import type { Sheet } from "../../files/sheet.ts";
import { NotARecord } from "../record.ts";
import { unitIn } from "../units.ts";
import { type Channel, facing, isVertical, notAcceleration, type ReadOptions } from "./format.ts";

const TIME = /^(?:t(?![a-z])|time|sec|relativetime|elapsed|時間|時刻|経過)/i;
const INDEX = /^(?:no\b|n$|i$|index|step|sample|番号|ステップ)/i;
const SPECTRUM = /^(?:period|freq|周期|固有周期|周波数|振動数)/i;
const COMPONENT = /(?<![a-z])(?:N-?S|E-?W|U-?D|up|vert(?:ical)?|[XYZ])(?![a-z])|上下|鉛直|南北|東西/i;
const JAPANESE_COMPONENTS: Readonly<Record<string, string>> = { 南北: "NS", 東西: "EW", 上下: "UD", 鉛直: "UD" };

/** What a heading says that a column holds, if that is not acceleration. */
function otherQuantity(label: string): string | undefined {
  if (unitIn(label) !== undefined || /acc|加速度/i.test(label)) return undefined;
  if (/\bvel|速度|kine|m\/s(?:ec)?(?![\w/^*])/i.test(label)) return "velocity";
  if (/\bdisp|変位|[([](?:mm|cm|m)[)\]]/i.test(label)) return "displacement";
  return /force|load|荷重|[([]k?N[)\]]/i.test(label) ? "force" : undefined;
}

/** A step that a title line states, as in "dt = 0.01" or "sampling rate: 100 Hz". */
function stepIn(titles: string): number | undefined {
  const step = /(?:\bdt|Δt|time step|時間刻み|時間間隔)\s?[:=]\s?([\d.]+(?:e-\d+)?)(?![,\d])\s?(ms)?/i.exec(titles);
  if (step) return parseNumber(step[1]) / (step[2] ? 1000 : 1);
  const rate = /(?:sampl\w+ ?(?:rate|freq\w*)?|サンプリング\S*?)\s?[:=]\s?([\d.]+)\s?Hz/i.exec(titles);
  return rate ? 1 / parseNumber(rate[1]) : undefined;
}

/** The columns that count samples or time, and the step if one is time. Without a heading, only leading ones can be. */
export function timeColumns(table: NumberTable): { indices: number[]; dt: number | undefined } {
  const indices: number[] = [];
  let dt: number | undefined;
  for (let index = 0; index < table.width && table.width > 1 && dt === undefined; index++) {
    const label = table.labels?.[index] ?? "";
    const rises = table.rows.filter((row, i) => i > 0 && row[index] > table.rows[i - 1][index]).length;
    const leads = index === indices.length && index < 2;
    const rising = rises >= 0.9 * (table.rows.length - 1);
    if (!(leads ? TIME.test(label) || INDEX.test(label) || rising : TIME.test(label) && rising)) continue;
    const step = evenStep(columnOf(table, index), table.lines);
    indices.push(index);
    if (/\bms(?:ec)?\b|_ms\b|ミリ秒/i.test(label)) dt = step / 1000;
    // Whole steps are a sample index, whatever the heading says.
    else if (step < 1) dt = step;
  }
  return { indices, dt };
}

/** Plain columns of numbers, from text or a worksheet. Nothing that the file does not say is guessed. */
export function readTable(sheet: Sheet, options: ReadOptions): Channel[] {
  const table = numberTable(sheet);
  if (!table) throw new NotARecord("it is no known format, and holds no table of numbers");
  const { labels, width } = table;
  if (table.heading.slice(-3).some((row) => SPECTRUM.test(row.cells[0]))) throw notAcceleration("a table of spectra");
  const titleRows = labels && width > 1 ? table.heading.slice(0, -1) : table.heading;
  const titles = titleRows
    .slice(-100)
    .map((row) => row.cells.join(" ").slice(0, 300))
    .join("\n");
  const candidates = Array.from({ length: width }, (_, index) => index);
  const others = candidates.map((index) => otherQuantity(labels?.[index] ?? titleRows.at(-1)?.cells.join(" ") ?? ""));
  if (others.slice(width > 1 ? 1 : 0).every(Boolean)) throw notAcceleration(others.at(-1) as string);

  if (options.layout === "wrapped" && !TIME.test(labels?.[0] ?? "")) {
    const ordered = table.rows.every((row, i) => i === 0 || row[0] > table.rows[i - 1][0]);
    if (width === 1 || !ordered)
      return [{ values: table.rows.flat(), unit: unitIn(titles), dt: stepIn(titles), facts: {} }];
  }
  const time = timeColumns(table);
  if (width === 1 && table.rows[0][0] === table.rows.length - 1 && table.rows.length > 20) {
    throw new InputError(
      `line ${table.lines[0]} looks like a sample count, not a sample; remove it, or put # before it`,
    );
  }
  if (
    time.indices.length === 0 &&
    width > 1 &&
    !labels &&
    options.layout === undefined &&
    options.column === undefined
  ) {
    throw new InputError(
      `its ${width} values to a line may be ${width} components or one record; say which with --layout columns or --layout wrapped`,
    );
  }
  const indices = candidates.filter((index) => !time.indices.includes(index) && !others[index]);
  if (indices.length === 0) throw new NotARecord("it holds only rising columns, such as time");
  const names = indices.map((index) => COMPONENT.exec(labels?.[index] ?? "")?.[0]);
  const components = names.map((name) => name && (JAPANESE_COMPONENTS[name] ?? name.replace("-", "").toUpperCase()));
  return indices.map((index, i) => {
    const label = labels?.[index];
    const component = components[i] ?? (label && isVertical(label) ? label : undefined);
    const alone = components.filter((each) => each === component).length === 1;
    return {
      values: columnOf(table, index),
      unit: unitIn(label ?? "") ?? unitIn(titles),
      dt: time.dt ?? stepIn(titles),
      label: (alone && component) || label?.replace(/\s*[([].*/, "") || String(index + 1),
      column: index + 1,
      facts: facing(component),
      warning:
        indices.length > 1 && !component && options.column === undefined
          ? "its direction is not given, so it counts as horizontal; pick one component with --column"
          : undefined,
    };
  });
}
