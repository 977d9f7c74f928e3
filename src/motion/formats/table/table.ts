// Records in plain columns of numbers, from text or a worksheet. No unit or time step is guessed.

import { InputError } from "../../../common/errors.ts";
import { largestMagnitude } from "../../../common/numbers.ts";
import { quoted } from "../../../common/words.ts";
import { type Diagnostic, warning } from "../../../diagnostics/diagnostic.ts";
import type { FileError } from "../../../files/file-error.ts";
import {
  columnOf,
  emptyHeadings,
  placeBeside,
  rawColumn,
  UnknownHeaderError,
  wrappedValues,
} from "../../../files/number-table/columns.ts";
import {
  isBlank,
  type NumberTable,
  numberFormatError,
  numberTable,
  refuseMalformedNumbers,
} from "../../../files/number-table/number-table.ts";
import { evenStep } from "../../../files/number-table/time-step.ts";
import { FORTRAN_FORMAT } from "../../../files/sheets/delimiter.ts";
import type { Row } from "../../../files/sheets/lines.ts";
import { rowsOf, type Sheet } from "../../../files/sheets/sheet.ts";
import { componentInHeading, componentInTitle, componentsInList } from "../../reading/direction.ts";
import { namesSurface, placeInTitle } from "../../reading/sensor.ts";
import { hasScaledUnit } from "../../reading/units.ts";
import { NotARecord } from "../../record.ts";
import { type Channel, notAcceleration } from "../format.ts";
import { columnChannels, type TableContext, type TableOptions, titlesOf } from "./column-channels.ts";
import { type Preamble, preambleOf } from "./preamble.ts";
import { isOneSigned, namesAcceleration, otherQuantity, refuseCurves } from "./quantity.ts";
import { isRecordTable } from "./recognition.ts";
import { FEWEST_TIMES, rises, TIME, timeColumns } from "./time.ts";
import { conflictingSteps, countIn, factorIn, rowsText, stepIn, stepsIn, unitInTitles } from "./titles.ts";

/** A line with this many numbers, and no other, is a record. */
const LONG_LINE = 50;
/** Times and three components. */
const MOST_SERIES = 4;
const OWN_COLUMNS = ["count excluded", "status reason", "baseline ratio"].map((pair) => pair.split(" "));
const OWN_HISTORY = /^time ground (?:displacement velocity force|top footing|drift)/;

/** A file or a sheet with no table of numbers, such as a cover page. */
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
    isOnSurface: namesSurface(heading),
    facts: { component: componentInTitle(heading), location: placeInTitle(heading) },
  };
}

function isWrapped({ table, heading, count, options }: TableContext): boolean {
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
  const times = values.slice(0, 2000).filter((value, i) => i % 2 === 0 && !Number.isNaN(value));
  return (
    width >= 4 && width % 2 === 0 && times.length > width && times.every((time, i) => i === 0 || time > times[i - 1])
  );
}

function wrappedChannel({ table, heading, count, options }: TableContext): Channel {
  const { width, lines } = table;
  let values = wrappedValues(table);
  if (timesInPairs(table)) {
    const times = values.filter((_, i) => i % 2 === 0);
    const timeLines = times.map((_, i) => lines[Math.floor((2 * i) / width)]);
    const samples = values.filter((_, i) => i % 2 === 1);
    return oneSeries(samples, heading, options, evenStep(times, timeLines));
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

/** The first blank line in a table with no times, unless blank lines come at regular intervals. */
function irregularBlankLine(table: NumberTable): number | undefined {
  const { lines, sheet } = table;
  if (lines[lines.length - 1] - lines[0] < lines.length || rises(rawColumn(table, 0))) return undefined;
  const isAfterBlank = (row: number): boolean =>
    row > 0 && lines[row] > lines[row - 1] + 1 && sheet.cellsAt(lines[row] - 2).length === 0;
  const rows = [...lines.keys()].filter(isAfterBlank);
  const isEven = rows.length > 1 && rows.every((row, i) => row === (i + 1) * rows[0]);
  return rows.length === 0 || isEven ? undefined : lines[rows[0]] - 1;
}

/** A large whole number among the first three samples is probably the sample count of an unknown header. */
function refuseCountAsSample({ lines }: NumberTable, values: ArrayLike<number>, laterPeak: number): void {
  const isCount = (value: number): boolean =>
    Number.isInteger(value) && value > 0.9 * values.length && value > 5 * laterPeak;
  const index = values.length > 20 ? [0, 1, 2].find((i) => isCount(values[i])) : undefined;
  if (index !== undefined)
    throw new UnknownHeaderError(
      `${values[index]} at its start looks like a sample count, but ${values.length - 1} numbers follow`,
      lines[index],
    );
}

function* tableWarnings(context: TableContext, preamble: Preamble, channel: Channel): Generator<Diagnostic> {
  const { table, heading, count, options } = context;
  const { values, dt, unit } = channel;
  const laterPeak = largestMagnitude(Float64Array.from(values).subarray(3));
  refuseCountAsSample(table, values, laterPeak);
  const hasTrueCount = heading.split(/\s/).includes(String(values.length));
  if (count !== undefined && !hasTrueCount && Math.abs(count - values.length) > 1)
    yield warning("sample-count-differs", { count: values.length, stated: count });
  const [other] = options.dt === undefined && stepsIn(heading).includes(dt ?? 0) ? conflictingSteps(heading) : [];
  if (other !== undefined && timeColumns(table).stepOf(table.width - 1) === undefined)
    yield warning("ambiguous-step", { dt, other });
  if (preamble.mayBeHeaded) yield warning("leading-zero");
  if (dt === undefined && preamble.dt !== undefined && preamble.dt !== options.dt)
    yield warning("step-beside-count", { dt: preamble.dt });
  if (unit === undefined && hasScaledUnit(heading)) yield warning("unit-multiplier");
  if (values.length > 20 && isOneSigned(values) && values[values.length - 1] > 0.05 * laterPeak)
    yield warning("one-signed-record");
  for (const name of emptyHeadings(table)) if (componentInHeading(name)) yield warning("empty-component", { name });
  const line = irregularBlankLine(table);
  if (line) yield warning("blank-line", { line });
  const factor = factorIn(heading);
  if (factor) yield warning("header-factor", { factor });
  const beside = placeBeside(table);
  if (beside !== undefined) yield warning("numbers-beside-table", { column: beside + 1 });
  const isDataRow = ({ cells }: Row): boolean => cells.length === table.width && cells.every(table.sheet.isNumber);
  if (options.skipLines && table.heading.slice(-2).filter(isDataRow).length === 2)
    yield warning("samples-skipped", { count: options.skipLines });
}

/** Without a time column, a last row of peaks or means would be read as a sample. */
function refuseFooter({ lines }: NumberTable): void {
  const apart = lines.findIndex((line, i) => i > 0 && line > lines[i - 1] + 1);
  if (apart > 20 && apart >= lines.length - 4)
    throw new InputError(`line ${lines[apart]} stands apart from the samples; remove it, or the gap before it`);
}

function refuseOwnTables({ table, heading, options }: TableContext): void {
  const names = table.heading.at(-1)?.cells ?? [];
  const isResults = OWN_COLUMNS.some((pair) => pair.every((name) => names.includes(name)));
  if (isResults || (OWN_HISTORY.test(heading) && !options.isNamed))
    throw new NotARecord("it is a table of results that quakesweep wrote");
}

/** A record on one line, such as a spreadsheet's row or a printed vector. */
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
  const channel = oneSeries(values, rowsText([...rowsOf(sheet, 0, last.line - 1), { ...last, cells: name }]), options);
  const bad = name.length + values.findIndex(Number.isNaN);
  if (bad >= name.length)
    throw new InputError(
      `line ${last.line}: value ${bad + 1}, ${quoted(last.cells[bad])}, is not a number; mend that line`,
    );
  return [channel];
}

function tableChannels(context: TableContext, preamble: Preamble): Channel[] {
  const { table } = context;
  refuseMalformedNumbers(table);
  if (!rises(rawColumn(table, 0))) refuseFooter(table);
  const channels = isWrapped(context) ? [wrappedChannel(context)] : columnChannels(context);
  return channels.map((channel) => {
    const warnings = [...(channel.warnings ?? []), ...tableWarnings(context, preamble, channel)];
    return { ...channel, dt: channel.dt ?? preamble.dt, warnings };
  });
}

export function readTable(sheet: Sheet, options: TableOptions): Channel[] {
  const line = longLine(sheet, options);
  if (line) return line;
  const preamble = options.skipLines === undefined ? preambleOf(sheet) : { lines: options.skipLines };
  const table = numberTable(sheet, preamble.lines);
  if (!table) throw unknownFormat(numberFormatError(sheet));
  const heading = rowsText(table.heading);
  const context = { table, heading, count: preamble.count ?? countIn(heading), options };
  refuseOwnTables(context);
  if (OWN_HISTORY.test(heading)) {
    const values = columnOf(table, 1);
    return [{ values, unit: 1, dt: timeColumns(table).stepOf(1), column: 2, isOnSurface: true, facts: {} }];
  }
  refuseCurves(table, heading);
  // Malformed numbers would look like a list's columns of text.
  const isNarrow = table.width + table.texts.length <= MOST_SERIES;
  if (isNarrow && (heading === "" || namesAcceleration(heading))) refuseMalformedNumbers(table);
  // A file that the user names is taken to be a record.
  if (!options.isNamed && !isRecordTable(context)) throw noRecordTable();
  try {
    return tableChannels(context, preamble);
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof NotARecord) throw error;
    // Advice on repairing a table is useless if it is no record, so that is checked first.
    const other = table.labels?.some(namesAcceleration)
      ? undefined
      : otherQuantity("", [], titlesOf(context), options.name);
    if (other) throw notAcceleration(other);
    if (!isRecordTable(context)) throw noRecordTable();
    if (!(error instanceof UnknownHeaderError)) throw error;
    throw new InputError(`${error.message}; if all before that is a header, pass --skip-lines ${error.lines}`);
  }
}
