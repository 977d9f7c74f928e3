// One oscillator on one record, with no study file.

import { constantDuctility } from "../analyses/oscillator/constant-ductility.ts";
import { constantStrength } from "../analyses/oscillator/constant-strength.ts";
import { elasticSpectrum } from "../analyses/oscillator/elastic-spectrum.ts";
import type { HistorySteps } from "../analyses/oscillator/history-steps.ts";
import { replayHistory } from "../analyses/oscillator/replay.ts";
import type { AnyBuiltIn } from "../analyses/types.ts";
import { type Chart, mapPointSets } from "../charts/chart.ts";
import { checkChartPath, saveChart } from "../charts/save.ts";
import { picked } from "../common/collections.ts";
import { display } from "../common/display.ts";
import { InputError } from "../common/errors.ts";
import { collected, type RowStream } from "../common/row-stream.ts";
import { shortened } from "../common/words.ts";
import { message, warning } from "../diagnostics/diagnostic.ts";
import { ignoredFlags, unknownOptions } from "../diagnostics/ignored-options.ts";
import { reasonsIn } from "../diagnostics/stored.ts";
import type { Skipped } from "../motion/collection/duplicates.ts";
import type { GivenMotion } from "../motion/collection/given-motions.ts";
import { processingText, startAfter } from "../motion/processing/processing.ts";
import { casesOf, MODEL_OPTIONS, type ModelOptions, outputsOf, type Row } from "./cases.ts";
import { outputUnits, type Units, withUnit } from "./output-units.ts";
import {
  type Diagnosed,
  diagnosed,
  type LoadedRecord,
  type LoadedRecords,
  loadIntoMemory,
  refuseInputs,
  SOURCE_OPTIONS,
  type SourceOptions,
  sourcesAt,
} from "./sources.ts";
import type { Wide } from "./spectrum-curves.ts";
import { aboutRows, checkTablePath, writeTable } from "./table-out.ts";

export interface HistoryOptions extends SourceOptions, ModelOptions {
  /** s. */
  readonly period: number;
  readonly damping?: number;
  /** The yield force over the weight. With neither this nor a ductility, the oscillator is elastic. */
  readonly yieldCoefficient?: number;
  /** In place of `yieldCoefficient`: the strength is the largest at which this ductility is reached. */
  readonly ductility?: number;
  /** Of the table and the plot: gal, g or si. */
  readonly outputUnit?: string;
  /** A .csv or .xlsx file for every step. */
  readonly out?: string;
  /** An .svg or .png file. */
  readonly plot?: string;
}

export interface History extends Diagnosed {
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

function analysisFor({ period, yieldCoefficient, ductility, model = "elastic" }: HistoryOptions): AnyBuiltIn {
  if (period === undefined) throw new InputError("--period is missing; give the oscillator's, in seconds");
  if (yieldCoefficient !== undefined && ductility !== undefined)
    throw new InputError("give --yield-coefficient or --ductility, not both");
  if (yieldCoefficient !== undefined) return constantStrength;
  if (ductility !== undefined) return constantDuctility;
  if (model !== "elastic") throw new InputError(`--model ${model} needs --yield-coefficient or --ductility`);
  return elasticSpectrum;
}

function onlyRecord({ records }: LoadedRecords): LoadedRecord {
  if (records.length === 1) return records[0];
  const { shown, more } = shortened(
    records.map(({ id }) => id),
    3,
  );
  const ids = `${shown.join(", ")}${more ? ", ..." : ""}`;
  throw new InputError(
    `a history is of one record, and there are ${records.length} (${ids}); name one file, and one component with --column`,
  );
}

/** Converts one axis of a chart to the output unit. */
function inUnit(chart: Chart, axis: "x" | "y", si: string, units: Units): Chart {
  const { unit, factor } = units(si);
  const title = `${axis}Title` as const;
  const scaled = mapPointSets(chart, (points) =>
    points.map((point) => ({ ...point, [axis]: factor * Number(point[axis]) })),
  );
  return { ...scaled, [title]: chart[title].replace(`(${si})`, `(${unit})`) };
}

function chartsOf(
  { ground, history: response, loop }: Readonly<Record<string, Chart>>,
  record: string,
  given: Row,
  units: Units,
): Chart[] {
  const { period, damping, model, yieldCoefficient } = given;
  const spring = model ? `${model}, yield coefficient ${display(yieldCoefficient)}` : "elastic";
  const subtitle = [`Period ${period} s, damping ${damping}, ${spring}`, response.subtitle].filter(Boolean).join(". ");
  return [
    { ...inUnit(ground, "y", "m/s²", units), subtitle: record },
    { ...inUnit(response, "y", "m", units), subtitle },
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

/** As `history`, but the steps are solved only when they are written, drawn or asked for. */
export async function streamedHistory(
  path: string | GivenMotion,
  options: HistoryOptions,
): Promise<Omit<History, "table"> & { table(): RowStream }> {
  const [analysis, sources, units] = [analysisFor(options), sourcesAt(path, options), outputUnits(options.outputUnit)];
  const { out, plot } = options;
  const taken = Object.keys(analysis.parameters).filter((name) => [...MODEL_OPTIONS, ...OWN_OPTIONS].includes(name));
  const ignored = MODEL_OPTIONS.filter((name) => !taken.includes(name) && name !== "model");
  const { cases, examine, warningsOn } = await casesOf(analysis, picked(options, taken));
  if (cases.length > 1) throw new InputError("a history is of one oscillator; give each parameter one value");
  if (out !== undefined) await checkTablePath(out, TABLE);
  if (plot !== undefined) checkChartPath(plot);

  const input = await loadIntoMemory(sources, options.skipBad, examine);
  const record = onlyRecord(input);
  refuseInputs(out, [record.origin]);
  const [outcome] = analysis.solve(cases, record);
  if (outcome.status === "failed") throw new InputError(`${record.id}: ${outcome.reason}`);
  const outputs = outputsOf(outcome, Object.keys(analysis.outputs));
  const parameters = picked(cases[0].parameters, Object.keys(analysis.parameters)) as Row;
  const values = { ...parameters, ...outputs };
  let replayed: HistorySteps | undefined;
  const steps = (): HistorySteps => {
    replayed ??= replayHistory(parameters, record, values, startAfter(sources[0], record.dt));
    return replayed;
  };
  const table = (): RowStream => inOutputUnits(steps().table, units);
  const [{ id, synthetic }, processing] = [record, processingText(sources[0])];
  const warnings = [
    ...unknownOptions(options, [...SOURCE_OPTIONS, ...MODEL_OPTIONS, ...OWN_OPTIONS]),
    ...ignoredFlags(options, ignored, message("elastic-history")),
    ...input.warnings,
    ...warningsOn([record]),
  ];
  if (outcome.reason)
    warnings.push(
      warning("history-reason", { collapsed: outcome.status === "collapsed", reasons: reasonsIn(outcome.reason) }),
    );

  const subtitle = processing === "none" ? id : `${id}, ${processing}`;
  if (plot !== undefined) await saveChart(plot, chartsOf(steps().charts(), subtitle, values, units), synthetic);
  const siUnits = analysis.outputs as History["units"];
  const results = Object.entries(outputs).map(([name, value]) => [withUnit(name, siUnits[name]), value]);
  const facts = { record: id, processing, ...parameters, ...Object.fromEntries(results) };
  if (out !== undefined)
    await writeTable(out, TABLE, table(), aboutRows(facts, [...warnings, ...input.notices]), synthetic);
  const { skipped, notices } = input;
  const files = [out ?? [], plot ?? []].flat();
  return {
    record: id,
    parameters,
    outputs,
    units: siUnits,
    table,
    synthetic,
    skipped,
    ...diagnosed(warnings, notices),
    files,
  };
}

/** It writes only `out` and `plot`. */
export async function history(path: string | GivenMotion, options: HistoryOptions): Promise<History> {
  const result = await streamedHistory(path, options);
  const { columns, rows } = result.table();
  return { ...result, table: { columns, rows: collected(rows) } };
}
