// A table with a record in each column, told apart by their headings.

import { InputError } from "../../../common/errors.ts";
import { LIMITS } from "../../../common/limits.ts";
import { largestMagnitude } from "../../../common/numbers.ts";
import { type Diagnostic, warning } from "../../../diagnostics/diagnostic.ts";
import { columnLength, filledColumn, rawColumn, rowCells, wrappedValues } from "../../../files/number-table/columns.ts";
import type { NumberTable } from "../../../files/number-table/number-table.ts";
import { componentInHeading, componentInTitle, componentsInList, directionOf } from "../../reading/direction.ts";
import { namesSurface, placeInHeading, placeInTitle } from "../../reading/sensor.ts";
import { NotARecord } from "../../record.ts";
import { type Channel, notAcceleration, type ReadOptions } from "../format.ts";
import { isOneSigned, namesAcceleration, namesSeveralQuantities, otherQuantity } from "./quantity.ts";
import { rises, TIME, timeColumns } from "./time.ts";
import { bracketedUnit, isSameStep, rowsText, stepIn, stepsIn, textOver, unitInTitles } from "./titles.ts";

export interface TableOptions extends ReadOptions {
  /** The file's name. */
  readonly name: string;
  readonly isNamed?: boolean;
}

export interface TableContext {
  readonly table: NumberTable;
  /** All the text above the numbers. */
  readonly heading: string;
  readonly count: number | undefined;
  readonly options: TableOptions;
}

const SENSOR_DEPTH = /(?:設置深|sensor depth)\D{0,8}0*[1-9]\d*/i;

interface Column {
  readonly index: number;
  readonly label: string;
  readonly group: string;
  readonly component?: string;
}

function refuseUnclearLayout({ table, heading, options }: TableContext): void {
  const { labels, width, places, texts, lines } = table;
  if (width === 1 || texts.length > 0 || (options.layout ?? options.column) !== undefined) return;
  const isTimed = labels?.some((label) => TIME.test(label)) || rises(rawColumn(table, 0));
  const endsShort = rowCells(table, -1).length <= places[width - 1];
  const isUneven = places.some((_, index) => columnLength(table, index) < lines.length);
  if (isTimed || componentsInList(heading, width) || (labels && (isUneven || !endsShort))) return;
  wrappedValues(table);
  throw new InputError(
    `its ${width} values to a line may be ${width} components or one record; say which with --layout columns or --layout wrapped`,
  );
}

function possibleColumns({ table, options }: TableContext, titles: string): Column[] {
  const { labels = [], groups, width, texts } = table;
  const columns = groups.map((group, index) => ({ index, group, label: labels[index] ?? "" }));
  const others = columns.map(({ label, group }) => {
    const own = width > 1 || texts.length > 0 ? label : "";
    const decides = namesAcceleration(own) || otherQuantity(own, labels, "", "") !== undefined;
    return otherQuantity(decides || !group ? own : group, labels, titles, options.name);
  });
  const last = others.at(-1);
  if (last && others.slice(1).every(Boolean)) throw notAcceleration(last);
  return columns.filter(({ index }) => !others[index]);
}

function withComponents(columns: readonly Column[], { table, heading }: TableContext): Column[] {
  // As axes, U and V do not mean up and vertical.
  const areAxes = ["U", "V"].every((axis) => columns.some(({ label }) => componentInHeading(label) === axis));
  const headings = columns.map(({ label, group }) => componentInHeading(label) ?? componentInHeading(group));
  const listed = headings.some(Boolean) ? undefined : componentsInList(heading, columns.length);
  return columns.map((column, i) => {
    const headed = areAxes ? undefined : (listed ?? headings)[i];
    const titled = columns.length === 1 ? componentInTitle(heading) : undefined;
    return { ...column, component: table.width > 1 ? (headed ?? titled) : (titled ?? headed) };
  });
}

function refuseMixedQuantities(columns: readonly Column[], titles: string, { column }: TableOptions): void {
  if (columns.length === 1 || column !== undefined || !namesSeveralQuantities(titles)) return;
  const areDirections = new Set(columns.flatMap(({ component }) => component ?? [])).size === columns.length;
  if (areDirections || columns.every(({ label, group }) => namesAcceleration(`${group} ${label}`))) return;
  throw new InputError(
    "its titles name other quantities beside acceleration, and its columns do not say which they hold; pick one with --column",
  );
}

const withoutUnit = (label: string): string => label.replace(/\s*[([].*/, "");

/** A heading without its direction and unit: "Kobe NS (gal)" gives "Kobe". */
const subjectOf = ({ group, label }: Column): string =>
  `${withoutUnit(group)} ${withoutUnit(label)}`
    .replace(
      /南北|東西|上下|鉛直|水平|(?:橋軸|線路)(?:直角)?|方向|成分|動|(?<![A-Z])(?:N-?S|E-?W|U-?D)(?![A-Za-z])|(?<=[a-z])[XYZ]\b/g,
      " ",
    )
    .split(/[^\p{L}\d]+/u)
    .filter((word) => word !== "" && !directionOf(word) && !/^(?:ch|channel)?\d*$|^a(?:cc)?[xyzv]?$/i.test(word))
    .join(" ");

/** The simplest name that distinguishes a column from the others. */
function nameOf(column: Column, columns: readonly Column[]): string | undefined {
  const kinds = [
    ({ component }: Column) => component ?? "",
    ({ label }: Column) => withoutUnit(label),
    ({ group }: Column) => withoutUnit(group),
    ({ group, label }: Column) => (group && label ? `${withoutUnit(group)}.${withoutUnit(label)}` : ""),
  ];
  const isUnique = (kind: (each: Column) => string): boolean =>
    columns.filter((each) => kind(each) === kind(column)).length === 1;
  return kinds.find((kind) => kind(column) && isUnique(kind))?.(column);
}

function headedSteps({ heading, places, sheet }: NumberTable, columns: readonly Column[]): number[] | undefined {
  const width = Math.max(0, ...heading.map(({ cells }) => cells.length));
  const over = Array.from({ length: Math.min(width, LIMITS.tableColumns) }, (_, place) =>
    stepsIn(textOver(heading, place)),
  );
  if (!sheet.isDelimited || over.filter((steps) => steps.length > 0).length < 2) return undefined;
  const own = columns.map(({ index }) => over[places[index]] ?? []);
  if (own.every((steps) => steps.length === 1)) return own.flat();
  if (new Set(over.flat()).size === 1 || over.some((steps) => steps.length > 1)) return undefined;
  throw new InputError("its header gives several time steps; put each above its own column");
}

/** The text above the columns' headings. */
export const titlesOf = ({ table, heading }: TableContext): string =>
  table.labels && table.width + table.texts.length > 1 ? rowsText(table.heading.slice(0, -1)) : heading;

export function columnChannels(context: TableContext): Channel[] {
  const { table, options } = context;
  const { labels, width, places, texts, lines } = table;
  const titles = titlesOf(context);
  const possible = possibleColumns(context, titles);
  refuseUnclearLayout(context);
  const time = timeColumns(table);
  const isTime = ({ index, label }: Column): boolean =>
    width > 1 ? time.indices.includes(index) : TIME.test(label) && rises(rawColumn(table, index));
  // Such as a spectrum that was computed beside the record.
  const isSideTable = ({ index }: Column): boolean =>
    columnLength(table, index) < lines.length && isOneSigned(rawColumn(table, index));
  const series = possible.filter((column) => !isTime(column));
  const sideTables = series.filter(isSideTable);
  const kept = series.filter((column) => !sideTables.includes(column));
  const columns = withComponents(kept, context);
  if (columns.length === 0) throw new NotARecord("it holds only rising columns, such as time");
  refuseMixedQuantities(columns, titles, options);

  const numberOf = ({ index }: Column): number => places[index] - Math.min(places[0], ...texts) + 1;
  const samples = columns.map(({ index }) => filledColumn(table, index));
  const largest = (): number => Math.max(...samples.map(largestMagnitude));
  // If the time column is headed with a unit of acceleration, that row is really a title.
  const timeHeadings = time.indices.map((index) => labels?.[index] ?? "").join(" ");
  const titledUnit = unitInTitles(titles, largest) ?? unitInTitles(timeHeadings, largest);
  const headed = time.stepOf(0) === undefined ? headedSteps(table, columns) : undefined;
  const stated = stepsIn(titles);
  const subjects = columns.map(subjectOf);
  const isOneRecording = new Set(subjects).size === 1 || columns.some(({ component }, i) => !component || !subjects[i]);
  const headedPlaces = columns.map(
    ({ index, group, label }) =>
      placeInHeading(`${group} ${label}`) ?? SENSOR_DEPTH.exec(textOver(table.heading, places[index]))?.[0],
  );
  return columns.map((column, i) => {
    const { index, label, group, component } = column;
    const timed = time.stepOf(index);
    const warnings: Diagnostic[] = [];
    const { length } = samples[i];
    if (timed && stated.length > 0 && !stated.some((step) => isSameStep(step, timed)))
      warnings.push(warning("step-differs", { dt: timed, stated: stated[0] }));
    if (length < lines.length && !time.indices.some((each) => columnLength(table, each) === length))
      warnings.push(warning("short-component", { line: lines[length - 1] }));
    for (const side of sideTables) warnings.push(warning("short-column-unread", { column: numberOf(side) }));
    const peak = (): number => largestMagnitude(samples[i]);
    const ownUnit = unitInTitles(label, peak) ?? unitInTitles(group, peak);
    if (ownUnit === undefined && titledUnit !== undefined && width > 1 && bracketedUnit(label).length > 0)
      warnings.push(warning("unit-from-titles", { label }));
    const location = headedPlaces.some(Boolean) && width > 1 ? headedPlaces[i] : placeInTitle(titles);
    return {
      values: samples[i],
      unit: ownUnit ?? titledUnit,
      dt: timed ?? headed?.[i] ?? stepIn(titles, options.dt),
      label: nameOf(column, columns) ?? String(numberOf(column)),
      column: numberOf(column),
      header: TIME.test(timeHeadings) ? titles : `${titles}\n${timeHeadings}`,
      heading: `${group} ${label}`.trim(),
      isOnSurface: [titles, group, label].some(namesSurface),
      facts: { component, location, start: time.startOf(index), recording: isOneRecording ? undefined : subjects[i] },
      warnings,
    };
  });
}
