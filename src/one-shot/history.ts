// One oscillator on one record, with no study file.

import { constantDuctility } from "../analyses/oscillator/constant-ductility.ts";
import { constantStrength } from "../analyses/oscillator/constant-strength.ts";
import { elasticSpectrum } from "../analyses/oscillator/elastic-spectrum.ts";
import { replayHistory } from "../analyses/oscillator/replay.ts";
import { type AnyAnalysis, erased } from "../analyses/types.ts";
import { type Chart, withRuns } from "../charts/chart.ts";
import { checkChartPath, saveChart } from "../charts/save.ts";
import { picked } from "../common/collections.ts";
import { display } from "../common/display.ts";
import { InputError } from "../common/errors.ts";
import { collected, type RowStream } from "../common/row-stream.ts";
import { ignoredFlags, unknownOptions } from "../diagnostics/ignored-options.ts";
import type { Skipped } from "../motion/collection/duplicates.ts";
import { processingText, startAfter } from "../motion/processing/processing.ts";
import { casesOf, MODEL_OPTIONS, type ModelOptions, outputsOf, type Row } from "./cases.ts";
import { outputUnits, type Units, withUnit } from "./output-units.ts";
import {
  type Held,
  type HeldRecord,
  heldRecords,
  refuseInputs,
  SOURCE_OPTIONS,
  type SourceOptions,
  sourcesAt,
} from "./sources.ts";
import type { Wide } from "./spectrum-curves.ts";
import { aboutRows, checkTablePath, writeStreamedTable } from "./table-out.ts";

export interface HistoryOptions extends SourceOptions, ModelOptions {
  /** s. */
  readonly period: number;
  readonly damping?: number;
  /** The yield force over the weight. With neither this nor a ductility, the oscillator is elastic. */
  readonly yieldCoefficient?: number;
  /** In its place: the strength is the largest that reaches this. */
  readonly ductility?: number;
  /** Of the table and the plot: gal, g or si. */
  readonly outputUnit?: string;
  /** A .csv or .xlsx file for every step. */
  readonly out?: string;
  /** An .svg or .png file. */
  readonly plot?: string;
}

export interface History {
  readonly record: string;
  readonly parameters: Row;
  /** The analysis's outputs in SI, with the case's status and reason. */
  readonly outputs: Row;
  /** The outputs' units. */
  readonly units: Readonly<Record<string, string>>;
  /** A row to a step, in the output unit. */
  readonly table: Wide;
  readonly synthetic: boolean;
  readonly skipped: readonly Skipped[];
  readonly warnings: readonly string[];
  /** What was assumed of the records, where nothing speaks against it. */
  readonly notices: readonly string[];
  readonly files: readonly string[];
}

const OWN_OPTIONS = ["period", "damping", "yieldCoefficient", "ductility", "outputUnit", "out", "plot"];
const STEP_UNITS: Readonly<Record<string, string>> = {
  time: "s",
  ground: "m/s²",
  displacement: "m",
  velocity: "m/s",
  force: "m/s²",
};
const TABLE = {
  kind: "history",
  isOwn: (head: string): boolean => /^time \(s\),ground \(.*\),displacement \(.*,forceOverWeight/.test(head),
};

function analysisFor({ period, yieldCoefficient, ductility, model = "elastic" }: HistoryOptions): AnyAnalysis {
  if (period === undefined) throw new InputError("--period is missing; give the oscillator's, in seconds");
  if (yieldCoefficient !== undefined && ductility !== undefined)
    throw new InputError("give --yield-coefficient or --ductility, not both");
  if (yieldCoefficient !== undefined) return erased(constantStrength);
  if (ductility !== undefined) return erased(constantDuctility);
  if (model !== "elastic") throw new InputError(`--model ${model} needs --yield-coefficient or --ductility`);
  return erased(elasticSpectrum);
}

function onlyRecord({ records }: Held): HeldRecord {
  if (records.length === 1) return records[0];
  const ids = `${records
    .slice(0, 3)
    .map(({ id }) => id)
    .join(", ")}${records.length > 3 ? ", ..." : ""}`;
  throw new InputError(
    `a history is of one record, and there are ${records.length} (${ids}); name one file, and one component with --column`,
  );
}

/** Its y, or for the loop its x, in the output unit. */
function inUnit(chart: Chart, axis: "x" | "y", si: string, units: Units): Chart {
  const { unit, factor } = units(si);
  const title = `${axis}Title` as const;
  const scaled = withRuns(chart, (points) =>
    points.map((point) => ({ ...point, [axis]: factor * Number(point[axis]) })),
  );
  return { ...scaled, [title]: chart[title].replace(`(${si})`, `(${unit})`) };
}

function chartsOf(
  { ground, history: sway, loop }: Readonly<Record<string, Chart>>,
  record: string,
  given: Row,
  units: Units,
): Chart[] {
  const { period, damping, model, yieldCoefficient } = given;
  const spring = model ? `${model}, yield coefficient ${display(yieldCoefficient)}` : "elastic";
  const subtitle = [`Period ${period} s, damping ${damping}, ${spring}`, sway.subtitle].filter(Boolean).join(". ");
  return [
    { ...inUnit(ground, "y", "m/s²", units), subtitle: record },
    { ...inUnit(sway, "y", "m", units), subtitle },
    ...(model ? [inUnit(loop, "x", "m", units)] : []),
  ];
}

function inOutputUnits({ columns: names, length, rows }: RowStream, units: Units): RowStream {
  const columns = names.map((name) => ({ name, ...units(STEP_UNITS[name] ?? "") }));
  const converted = (value: number, i: number): number =>
    names[i] === "time" ? Number(value.toFixed(9)) : columns[i].factor * value;
  return {
    columns: columns.map(({ name, unit }) => withUnit(name === "force" ? "forceOverMass" : name, unit)),
    length,
    rows: (visit) => rows((row) => visit(row.map(converted))),
  };
}

/** As `history`, with steps that are never held in memory. */
export async function streamedHistory(
  path: string,
  options: HistoryOptions,
): Promise<Omit<History, "table"> & { readonly table: RowStream }> {
  const [analysis, sources, units] = [analysisFor(options), sourcesAt(path, options), outputUnits(options.outputUnit)];
  const { out, plot } = options;
  const taken = Object.keys(analysis.parameters).filter((name) => [...MODEL_OPTIONS, ...OWN_OPTIONS].includes(name));
  const idle = MODEL_OPTIONS.filter((name) => !taken.includes(name) && name !== "model");
  const { cases, examine, warningsOn } = await casesOf(analysis, picked(options, taken));
  if (cases.length > 1) throw new InputError("a history is of one oscillator; give each parameter one value");
  if (out !== undefined) await checkTablePath(out, TABLE);
  if (plot !== undefined) checkChartPath(plot);

  const held = await heldRecords(sources, options.skipBad, examine);
  const record = onlyRecord(held);
  refuseInputs(out, [record.origin]);
  const [outcome] = analysis.solve(cases, record);
  if (outcome.status === "failed") throw new InputError(`${record.id}: ${outcome.reason}`);
  const outputs = outputsOf(outcome, Object.keys(analysis.outputs));
  const parameters = picked(cases[0].parameters, Object.keys(analysis.parameters)) as Row;
  const steps = replayHistory(parameters, record, { ...parameters, ...outputs }, startAfter(sources[0], record.dt));
  const table = inOutputUnits(steps.table, units);
  const [{ id, synthetic }, processing] = [record, processingText(sources[0])];
  const warnings = [
    ...unknownOptions(options, [...SOURCE_OPTIONS, ...MODEL_OPTIONS, ...OWN_OPTIONS]),
    ...ignoredFlags(options, idle, "with no --yield-coefficient or --ductility the oscillator is elastic"),
    ...held.warnings,
    ...warningsOn([record]),
    ...(outcome.reason
      ? [`${outcome.status === "collapsed" ? "It collapses" : "In this history"}: ${outcome.reason}.`]
      : []),
  ];

  if (plot !== undefined)
    await saveChart(
      plot,
      chartsOf(
        steps.charts(),
        processing === "none" ? id : `${id}, ${processing}`,
        { ...parameters, ...outputs },
        units,
      ),
      synthetic,
    );
  const outputUnitsOf = analysis.outputs as History["units"];
  const results = Object.entries(outputs).map(([name, value]) => [withUnit(name, outputUnitsOf[name]), value]);
  const facts = { record: id, processing, ...parameters, ...Object.fromEntries(results) };
  if (out !== undefined)
    await writeStreamedTable(out, TABLE, table, aboutRows(facts, [...warnings, ...held.notices]), synthetic);
  const files = [out ?? [], plot ?? []].flat();
  return {
    record: id,
    parameters,
    outputs,
    units: outputUnitsOf,
    table,
    synthetic,
    skipped: held.skipped,
    warnings,
    notices: held.notices,
    files,
  };
}

/** It writes only `out` and `plot`. */
export async function history(path: string, options: HistoryOptions): Promise<History> {
  const result = await streamedHistory(path, options);
  const { columns, rows } = result.table;
  return { ...result, table: { columns, rows: collected(rows) } };
}
