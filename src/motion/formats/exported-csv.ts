// The CSV that `records --export` writes: a record's facts as comments, and then every digit of its samples.

import Papa from "papaparse";
import * as z from "zod";
import { InputError } from "../../common/errors.ts";
import { significant } from "../../common/numbers.ts";
import { parseWith } from "../../common/parse.ts";
import { quoted } from "../../common/words.ts";
import { bomFor, csvLine } from "../../files/text/csv.ts";
import { parseNumber } from "../../files/text/number.ts";
import { unitIn } from "../reading/units.ts";
import { ASSUMPTIONS, type GroundMotion } from "../record.ts";
import { type Format, numbersOn } from "./format.ts";

const FIRST_LINE = "# quakesweep record";
const VERSION = 1;

const text = z.string().transform((cell) => cell.replace(/^'(?=\s*[=+\-@＝＋－＠])/, ""));
const number = z.string().transform(parseNumber).pipe(z.number());
const flag = z.stringbool({ truthy: ["true"], falsy: ["false"] });

const FACTS = {
  component: text,
  vertical: flag,
  borehole: flag,
  structure: flag,
  assumed: z
    .string()
    .transform((cell) => cell.split(" "))
    .pipe(z.array(z.enum(ASSUMPTIONS))),
  hint: text,
  location: text,
  uncorrected: flag,
  station: text,
  recording: text,
  start: number,
  event: text,
  date: z.iso.date("is not a date such as 2011-03-11"),
  magnitude: number,
  distance: number,
  distanceTo: z.literal("rupture"),
  avs30: number,
  groundType: text,
  synthetic: flag,
};

/** `source` and `processing` are for people to read. */
const headerSchema = z
  .strictObject({ ...FACTS, source: text, processing: text })
  .partial()
  .extend({ dt: number, samples: number });

export const isExportedRecord = (head: string): boolean => head.replace(/^\ufeff/, "").startsWith(`${FIRST_LINE},`);

export function exportedRecordText(record: GroundMotion, processing: string): string {
  const { id, dt, acceleration } = record;
  const known = {
    ...record,
    vertical: record.assumed?.includes("direction") ? undefined : record.vertical,
    assumed: record.assumed?.join(" "),
  };
  const facts = Object.keys(FACTS).map((key) => [key, known[key as keyof typeof FACTS]] as const);
  const header = [["source", id], ["processing", processing], ...facts, ["dt", dt], ["samples", acceleration.length]]
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => csvLine([`# ${key}`, typeof value === "string" ? value.replace(/[\t\r\n]/g, " ") : value]));
  const rows = Array.from(acceleration, (value, i) => `${significant(i * dt, 12)},${value}\n`);
  return `${bomFor(header)}${FIRST_LINE},${VERSION}\n${header.join("")}time (s),acceleration (m/s2)\n${rows.join("")}`;
}

const MOST_COMMENTS = 40;

/** Drops the empty cells that a spreadsheet may have added. */
const cellsOf = (line: string): string[] =>
  (Papa.parse<string[]>(line.replace(/^([^,]*), +/, "$1,"), { delimiter: "," }).data[0] ?? [])
    .map((cell) => cell.trim())
    .filter(Boolean);

export const exportedCsv: Format = {
  name: "quakesweep",
  holds: "ground motion",
  hasColumns: true,
  matches: isExportedRecord,
  read(lines) {
    const top = lines.slice(0, MOST_COMMENTS).map(cellsOf);
    if (Number(top[0][1]) !== VERSION) throw new InputError("a later quakesweep wrote it; upgrade, or export it again");
    const end = top.findIndex(([first]) => first !== undefined && !first.startsWith("#"));
    const comments = top.slice(1, end).flatMap(([key, value]) => (value ? [[key.slice(1).trim(), value]] : []));
    const header = parseWith(headerSchema, Object.fromEntries(comments));
    const { dt, samples, synthetic, source: _, processing: __, ...facts } = header;
    const unit = top[end]?.length === 2 ? unitIn(top[end][1]) : undefined;
    if (unit === undefined)
      throw new InputError(
        `its heading ${quoted(lines[end] ?? "")} is not time and acceleration, with a unit; remove the lines that start with #, and it is read as any table`,
      );
    const spaced = lines.map((line) => line.replaceAll(",", " "));
    const numbers = numbersOn(spaced, end + 1);
    const span = numbers[numbers.length - 2] - numbers[0];
    if (numbers.length !== 2 * samples || !(Math.abs(span / (dt * (samples - 1)) - 1) < 1e-4))
      throw new InputError(
        `its rows are not the ${samples} samples at ${dt} s that its header gives; export it again, or if you changed it, mend dt and samples there`,
      );
    return { values: numbers.filter((_, i) => i % 2 === 1), unit, dt, facts, synthetic };
  },
};
