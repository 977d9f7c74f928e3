// Plain columns of numbers, from text or a worksheet. Nothing that the file does not say is guessed.

import { InputError } from "../../../common/errors.ts";
import { largestMagnitude } from "../../../common/numbers.ts";
import { quoted } from "../../../common/words.ts";
import type { FileError } from "../../../files/file-error.ts";
import {
  columnOf,
  emptyHeadings,
  OddHeader,
  placeBeside,
  rawColumn,
  runOfValues,
} from "../../../files/number-table/columns.ts";
import {
  isBlank,
  type NumberTable,
  numberFormatError,
  numberTable,
  refuseNearNumbers,
} from "../../../files/number-table/number-table.ts";
import { evenStep } from "../../../files/number-table/time-step.ts";
import { FORTRAN_FORMAT } from "../../../files/sheets/delimiter.ts";
import { rowsOf, type Sheet } from "../../../files/sheets/sheet.ts";
import { componentInHeading, componentInTitle, componentsInList } from "../../reading/direction.ts";
import { placeInTitle, saysSurface } from "../../reading/sensor.ts";
import { hasScaledUnit } from "../../reading/units.ts";
import { NotARecord } from "../../record.ts";
import { type Channel, notAcceleration } from "../format.ts";
import { columnChannels, type Reading, type TableOptions, titlesOf } from "./column-channels.ts";
import { type Preamble, preambleOf } from "./preamble.ts";
import { isOneSigned, otherQuantity, refuseCurves, saysAcceleration } from "./quantity.ts";
import { isRecordTable } from "./recognition.ts";
import { FEWEST_TIMES, rises, TIME, timeColumns } from "./time.ts";
import { countIn, factorIn, rivalSteps, stepIn, stepsIn, textOf, unitInTitles } from "./titles.ts";

/** A line with this many numbers, and no other, is a record. */
const LONG_LINE = 50;
/** Times and three components. */
const MOST_SERIES = 4;
const OWN_HISTORY = /^time ground (?:displacement velocity force|top footing|drift)/;

/** A file or a sheet that has no numbers to speak of, such as a cover page. */
export class NoTable extends NotARecord {}

export const unknownFormat = (cause?: FileError): NotARecord =>
  cause
    ? new NotARecord(`it is no known format, and ${cause.problem.replace(/^it /, "")}`, cause.advice)
    : new NoTable("it is no known format, and holds no table of numbers");

const noRecordTable = (): NotARecord =>
  new NotARecord(
    "it is a list or a curve, with no even times and no run of samples",
    "if it is a record, head its columns with time and acceleration",
  );

function oneSeries(values: ArrayLike<number>, heading: string, options: TableOptions, dt?: number): Channel {
  const other = otherQuantity("", [], heading, options.name);
  if (other) throw notAcceleration(other);
  return {
    values,
    unit: unitInTitles(heading, () => largestMagnitude(values)),
    dt: dt ?? stepIn(heading, options.dt),
    header: heading,
    isOnSurface: saysSurface(heading),
    facts: { component: componentInTitle(heading), location: placeInTitle(heading) },
  };
}

function isWrapped({ table, heading, count, options }: Reading): boolean {
  const { labels = [], width, lines, values } = table;
  if (width === 1) return false;
  if (timesInPairs(table)) return true;
  if (TIME.test(labels[0] ?? "") || (lines.length >= FEWEST_TIMES && rises(rawColumn(table, 0)))) return false;
  if (labels.filter((label) => componentInHeading(label)).length > width / 2) return false;
  if (componentsInList(heading, width)) return false;
  if (count !== undefined && count <= values.length && count > values.length - width) return true;
  if (count === lines.length) return false;
  return (options.layout ?? (FORTRAN_FORMAT.test(heading) && width > 3 ? "wrapped" : "columns")) === "wrapped";
}

/** Some old files have several pairs of time and acceleration to a line. */
function timesInPairs({ width, values }: NumberTable): boolean {
  const times = Float64Array.from(values.slice(0, 2000).filter((value, i) => i % 2 === 0 && !Number.isNaN(value)));
  return (
    width >= 4 && width % 2 === 0 && times.length > width && times.every((time, i) => i === 0 || time > times[i - 1])
  );
}

function wrappedChannel({ table, heading, count, options }: Reading): Channel {
  const { width, lines } = table;
  let values = runOfValues(table);
  if (timesInPairs(table)) {
    const times = values.filter((_, i) => i % 2 === 0);
    const dt = evenStep(
      times,
      times.map((_, i) => lines[Math.floor((2 * i) / width)]),
    );
    return oneSeries(
      values.filter((_, i) => i % 2 === 1),
      heading,
      options,
      dt,
    );
  }
  const last = rawColumn(table, width - 1).subarray(0, -1);
  if (last.length >= 5 && last.every((value, i) => value === last[0] + i))
    throw new InputError(
      "its last column numbers the lines; remove it, or put a format such as (10F7.2) on the first line",
    );
  if (count !== undefined && values.length - count < width && values.slice(count).every((value) => value === 0))
    values = values.slice(0, count);
  return oneSeries(values, heading, options);
}

/** The first blank line among rows that have no times, unless the rows stand in even groups. */
function strayBlank(table: NumberTable): number | undefined {
  const { lines, sheet } = table;
  if (lines[lines.length - 1] - lines[0] < lines.length || rises(rawColumn(table, 0))) return undefined;
  const isAfterBlank = (row: number): boolean =>
    row > 0 && lines[row] > lines[row - 1] + 1 && sheet.cellsAt(lines[row] - 2).length === 0;
  const rows = [...lines.keys()].filter(isAfterBlank);
  const isEven = rows.length > 1 && rows.every((row, i) => row === (i + 1) * rows[0]);
  return rows.length === 0 || isEven ? undefined : lines[rows[0]] - 1;
}

/** What to say of any channel of a table. */
function doubtsOf({ table, heading, count, options }: Reading, preamble: Preamble, channel: Channel): string[] {
  const { values } = channel;
  const doubts: string[] = [];
  const first = Array.from({ length: Math.min(3, values.length) }, (_, i) => values[i]);
  const rest = largestMagnitude(Float64Array.from(values).subarray(3));
  const spike =
    values.length > 20
      ? first.find((value) => Number.isInteger(value) && value > 0.9 * values.length && value > 5 * rest)
      : undefined;
  if (spike !== undefined)
    throw new OddHeader(
      `${spike} at its start looks like a sample count, but ${values.length - 1} numbers follow`,
      table.lines[first.indexOf(spike)],
    );
  const isOwnCount = heading.split(/\s/).includes(String(values.length));
  if (count !== undefined && !isOwnCount && Math.abs(count - values.length) > 1)
    doubts.push(`it has ${values.length} samples, but its header says ${count}`);
  const [rival] = options.dt === undefined && stepsIn(heading).includes(channel.dt ?? 0) ? rivalSteps(heading) : [];
  if (rival !== undefined && timeColumns(table).stepOf(table.width - 1) === undefined)
    doubts.push(
      `it is read with the step ${channel.dt} s, but that line of its header has ${rival} s too; say which holds with --dt`,
    );
  if (preamble.mayBeHeaded)
    doubts.push(
      "the 0 on line 1 is read as a sample; if it is a heading, as pandas writes, pass --skip-lines 1, and if not, --skip-lines 0",
    );
  if (channel.dt === undefined && preamble.dt !== undefined && preamble.dt !== options.dt)
    doubts.push(`the ${preamble.dt} beside its sample count is taken as the step in seconds`);
  if (channel.unit === undefined && hasScaledUnit(heading))
    doubts.push("its heading gives a unit with a multiplier, which is not applied; check the peak, and use scale");
  if (values.length > 20 && isOneSigned(values) && values[values.length - 1] > 0.05 * rest)
    doubts.push("it never changes sign; if it is a record, remove its offset with baseline");
  for (const name of emptyHeadings(table).filter((each) => componentInHeading(each)))
    doubts.push(`its column ${quoted(name)} is empty`);
  const blank = strayBlank(table);
  if (blank) doubts.push(`line ${blank} is blank; if a sample is missing there, all later ones come a step early`);
  const factor = factorIn(heading);
  if (factor) doubts.push(`its header's ${quoted(factor)} is not applied; check the peak, and use scale`);
  const beside = placeBeside(table);
  if (beside !== undefined)
    doubts.push(
      `the numbers beside its table, in column ${beside + 1}, are not read; save them as a file of their own`,
    );
  const skipped = options.skipLines ? table.heading.slice(-2) : [];
  if (
    skipped.length === 2 &&
    skipped.every(({ cells }) => cells.length === table.width && !cells.map(table.sheet.number).some(Number.isNaN))
  )
    doubts.push(`the last of the ${options.skipLines} lines that are skipped look like samples`);
  return doubts;
}

/** With no times to tell by, a last row of peaks or means would pass for a sample. */
function refuseFooter({ lines }: NumberTable): void {
  const apart = lines.findIndex((line, i) => i > 0 && line > lines[i - 1] + 1);
  if (apart > 20 && apart >= lines.length - 4)
    throw new InputError(`line ${lines[apart]} stands apart from the samples; remove it, or the gap before it`);
}

function refuseOwnTables({ table, heading, options }: Reading): void {
  const names = table.heading.at(-1)?.cells ?? [];
  const has = (...wanted: string[]): boolean => wanted.every((name) => names.includes(name));
  if (
    has("count", "excluded") ||
    has("status", "reason") ||
    has("baseline", "ratio") ||
    (OWN_HISTORY.test(heading) && !options.isNamed)
  )
    throw new NotARecord("it is a table of results that quakesweep wrote");
}

/** As a spreadsheet's row, or a vector that a program printed. */
function longLine(sheet: Sheet, options: TableOptions): Channel[] | undefined {
  const rows = sheet.sample.filter(({ cells }) => cells.length >= LONG_LINE);
  const last = rows.at(-1);
  if (!last || rows.length > (options.layout ? 1 : MOST_SERIES)) return undefined;
  // The row may start with its name.
  const name = /\p{L}{2}/u.test(last.cells[0]) && !isBlank(last.cells[0]) ? last.cells.slice(0, 1) : [];
  const values = last.cells.slice(name.length).map(sheet.number);
  if (values.filter(Number.isNaN).length > values.length / 10 || isOneSigned(values)) return undefined;
  if (rows.length > 1)
    throw new InputError(
      `its ${rows.length} long lines may be one record or several series; pass --layout wrapped for one record, or --skip-lines ${last.line - 1} for the last line alone, or transpose it`,
    );
  const channel = oneSeries(values, textOf([...rowsOf(sheet, 0, last.line - 1), { ...last, cells: name }]), options);
  const bad = name.length + values.findIndex(Number.isNaN);
  if (bad >= name.length)
    throw new InputError(
      `line ${last.line}: value ${bad + 1}, ${quoted(last.cells[bad])}, is not a number; mend that line`,
    );
  return [channel];
}

function tableChannels(reading: Reading, preamble: Preamble): Channel[] {
  const { table } = reading;
  refuseNearNumbers(table);
  if (!rises(rawColumn(table, 0))) refuseFooter(table);
  const channels = isWrapped(reading) ? [wrappedChannel(reading)] : columnChannels(reading);
  return channels.map((channel) => {
    const warnings = [...(channel.warnings ?? []), ...doubtsOf(reading, preamble, channel)];
    return { ...channel, dt: channel.dt ?? preamble.dt, warnings };
  });
}

export function readTable(sheet: Sheet, options: TableOptions): Channel[] {
  const line = longLine(sheet, options);
  if (line) return line;
  const preamble = options.skipLines === undefined ? preambleOf(sheet) : { lines: options.skipLines };
  const table = numberTable(sheet, preamble.lines);
  if (!table) throw unknownFormat(numberFormatError(sheet));
  const heading = textOf(table.heading);
  const reading = { table, heading, count: preamble.count ?? countIn(heading), options };
  refuseOwnTables(reading);
  if (OWN_HISTORY.test(heading))
    return [
      {
        values: columnOf(table, 1),
        unit: 1,
        dt: timeColumns(table).stepOf(1),
        column: 2,
        isOnSurface: true,
        facts: {},
      },
    ];
  refuseCurves(table, heading);
  // Numbers in a wrong form look like a list's columns of text.
  const isNarrow = table.width + table.texts.length <= MOST_SERIES;
  if (isNarrow && (heading === "" || saysAcceleration(heading))) refuseNearNumbers(table);
  // The user who names a file says that it is a record.
  if (!options.isNamed && !isRecordTable(reading)) throw noRecordTable();
  try {
    return tableChannels(reading, preamble);
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof NotARecord) throw error;
    // How to mend a table is no advice for one that holds something else.
    const other = table.labels?.some(saysAcceleration)
      ? undefined
      : otherQuantity("", [], titlesOf(reading), options.name);
    if (other) throw notAcceleration(other);
    if (!isRecordTable(reading)) throw noRecordTable();
    if (!(error instanceof OddHeader)) throw error;
    throw new InputError(`${error.message}; if all before that is a header, pass --skip-lines ${error.lines}`);
  }
}
