// Response spectra with no study file.

import * as z from "zod";
import { picked, unique } from "../common/collections.ts";
import { InputError } from "../common/errors.ts";
import { logSpaced, significant } from "../common/numbers.ts";
import { parseWith } from "../common/parse.ts";
import { streamOf } from "../common/row-stream.ts";
import { flagOf } from "../common/words.ts";
import { type Diagnostic, message } from "../diagnostics/diagnostic.ts";
import { ignoredFlags, noEffect, unknownOptions } from "../diagnostics/ignored-options.ts";
import type { Warn } from "../files/number-table/table-file.ts";
import { type Skipped, skipNotices } from "../motion/collection/duplicates.ts";
import { processingText } from "../motion/processing/processing.ts";
import type { rangeSchema } from "../study/load/schema.ts";
import { casesOf, MODEL_OPTIONS, type ModelOptions, type Row } from "./cases.ts";
import { outputUnits } from "./output-units.ts";
import { readOverlays } from "./overlay.ts";
import {
  type Diagnosed,
  diagnosed,
  loadIntoMemory,
  type Paths,
  refuseInputs,
  SOURCE_OPTIONS,
  type SourceOptions,
  sourcesAt,
} from "./sources.ts";
import { blankMeanWarnings, familiesOf, isOwnWide, type Wide, wideOf } from "./spectrum-curves.ts";
import { ELASTIC, INELASTIC, ROTATED, reasonWarnings, type SpectrumSolver, spectrumRows } from "./spectrum-rows.ts";
import { aboutRows, checkTablePath, writeTable } from "./table-out.ts";

export interface SpectrumOptions extends SourceOptions, ModelOptions {
  /** s: a list, or a range as a study has it. By default 101 from 0.1 to 5, evenly in their logarithm. */
  readonly periods?: readonly number[] | z.input<typeof rangeSchema>;
  readonly damping?: number | readonly number[];
  /** With it the spectra are of constant ductility. */
  readonly ductility?: number | readonly number[];
  /** RotD50 and RotD100 of each pair of horizontal components. */
  readonly rotd?: boolean;
  readonly peaksAt?: "any-time" | "samples";
  /** The outputs that the table and the plot show. */
  readonly quantity?: string | readonly string[];
  /** Of the table and the plot: gal, g or si. */
  readonly outputUnit?: string;
  /** A .csv or .xlsx file for the table. */
  readonly out?: string;
  /** An .svg or .png file. */
  readonly plot?: string;
  /** The plot's logarithmic axes. */
  readonly log?: "x" | "y" | "both" | "none";
  /** A file with a design spectrum to draw, and its unit if it gives none. */
  readonly overlay?: string;
  readonly overlayUnit?: string;
}

export interface Spectrum extends Diagnosed {
  /** The parameters that are the same in every row. */
  readonly parameters: Row;
  /** In SI, each with its record, period, damping, any ductility, outputs, status and reason. */
  readonly rows: readonly Row[];
  /** A row to a period, and a column to a record and to their mean, in the output unit. */
  readonly table: Wide;
  readonly synthetic: boolean;
  readonly skipped: readonly Skipped[];
  readonly files: readonly string[];
}

const AXES = ["period", "damping", "ductility"];
const FOR_PLOT = ["log", "overlay", "overlayUnit"];
const OWN_OPTIONS = [
  "periods",
  "damping",
  "ductility",
  "rotd",
  "peaksAt",
  "quantity",
  "outputUnit",
  "out",
  "plot",
  ...FOR_PLOT,
];
const PERIODS = logSpaced(0.1, 5, 101).map((period) => significant(period, 3));
const TABLE = { kind: "spectrum", isOwn: isOwnWide };

function solverFor(options: SpectrumOptions): SpectrumSolver {
  const isInelastic = options.ductility !== undefined;
  if (options.rotd && isInelastic) throw new InputError("--rotd is for elastic spectra; leave out --ductility");
  if (options.rotd && options.scaleToPga !== undefined)
    throw new InputError(
      "--scale-to-pga would scale the two components of a pair differently; use --scale with --rotd",
    );
  if (!isInelastic && options.model !== undefined && options.model !== "elastic")
    throw new InputError(`--model ${options.model} needs --ductility, since without it the spectrum is elastic`);
  return options.rotd ? ROTATED : isInelastic ? INELASTIC : ELASTIC;
}

function quantitiesOf({ outputs }: SpectrumSolver, { quantity, rotd }: SpectrumOptions): Record<string, string> {
  const names = Object.keys(outputs);
  const asked = quantity === undefined ? names.slice(0, rotd ? 2 : 1) : [quantity].flat();
  const known = parseWith(z.array(z.enum(names)).min(1), asked, undefined, ["--quantity"]);
  return Object.fromEntries(known.map((name) => [name, outputs[name]]));
}

function parametersOf(solver: SpectrumSolver, options: SpectrumOptions, warn: Warn): Record<string, unknown> {
  const taken = Object.keys(solver.analysis.parameters).filter((name) => !options.rotd || name !== "freeVibration");
  const ignored = [...MODEL_OPTIONS, "peaksAt"].filter((name) => !taken.includes(name) && name !== "model");
  const why = message(options.ductility === undefined ? "elastic-spectrum" : "inelastic-spectrum");
  for (const each of ignoredFlags(options, ignored, why)) warn(each);
  const given = picked(
    options,
    taken.filter((name) => name !== "period"),
  );
  const listed = Object.keys(given).find((name) => typeof given[name] === "object" && !AXES.includes(name));
  if (listed)
    throw new InputError(`${flagOf(listed)} takes one value; sweep it in a study, which quakesweep init starts`);
  return { ...(options.rotd && { peaksAt: "samples" }), ...given, period: options.periods ?? PERIODS };
}

/** The oscillator in a few words. */
function describeOscillator({ model, postYieldRatio, stabilityCoefficient, peaksAt }: Row): string {
  const rule = model && `${model}, post-yield ratio ${postYieldRatio}`;
  return [rule, stabilityCoefficient && `P–Δ ${stabilityCoefficient}`, peaksAt === "samples" && "peaks at the samples"]
    .filter(Boolean)
    .join(", ");
}

async function checkOutputs(options: SpectrumOptions): Promise<Diagnostic[]> {
  const { out, plot, overlay, log } = options;
  parseWith(z.enum(["x", "y", "both", "none"]).optional(), log, undefined, ["--log"]);
  if (out !== undefined) await checkTablePath(out, TABLE);
  refuseInputs(out, [overlay]);
  if (plot !== undefined) (await import("../charts/save.ts")).checkChartPath(plot);
  if (plot === undefined) return ignoredFlags(options, FOR_PLOT, message("no-plot"));
  return overlay === undefined ? ignoredFlags(options, ["overlayUnit"], message("no-overlay")) : [];
}

/** The spectra of the horizontal surface records at some paths. It writes only `out` and `plot`. */
export async function spectrum(paths: Paths, options: SpectrumOptions = {}): Promise<Spectrum> {
  const warnings = unknownOptions(options, [...SOURCE_OPTIONS, ...MODEL_OPTIONS, ...OWN_OPTIONS]);
  const warn = (each: Diagnostic): void => void warnings.push(each);
  const { out, plot, overlay } = options;
  const [sources, solver, units] = [sourcesAt(paths, options), solverFor(options), outputUnits(options.outputUnit)];
  const quantities = quantitiesOf(solver, options);
  if (
    options.outputUnit !== undefined &&
    options.outputUnit.toLowerCase() !== "si" &&
    Object.values(quantities).every((si) => si === "" || (units(si).unit === si && units("m/s²").factor !== 1))
  )
    warn(noEffect("--output-unit", message("no-unit-changed", { quantities: Object.keys(quantities) })));
  const { cases, examine, warningsOn } = await casesOf(solver.analysis, parametersOf(solver, options, warn), {
    period: "periods",
  });
  warnings.push(...(await checkOutputs(options)));
  const isDimensionless = Object.values(quantities).every((si) => si === "");
  const drawsOverlay = plot !== undefined && overlay !== undefined;
  const overlays = drawsOverlay ? await readOverlays(overlay, options.overlayUnit, isDimensionless, warn) : [];

  const input = await loadIntoMemory(sources, options.skipBad, examine);
  const subjects = solver.subjects(input.records, warn);
  const records = subjects.flatMap((subject) => subject.records);
  const rows = spectrumRows(subjects, cases, Object.keys(solver.outputs));
  const periods = unique(rows.map(({ period }) => Number(period)));
  const families = familiesOf(rows, quantities, units);
  const table = wideOf(periods, families);
  const parameters = Object.fromEntries(
    Object.entries(cases[0].parameters).filter(
      ([name, value]) => value !== undefined && !AXES.includes(name) && !(options.rotd && name === "freeVibration"),
    ),
  ) as Row;
  const synthetic = records.some((record) => record.synthetic);
  warnings.push(...input.warnings, ...warningsOn(records), ...reasonWarnings(rows), ...blankMeanWarnings(families));

  if (plot !== undefined) {
    const { undrawnOverlays, spectrumCharts } = await import("./spectrum-figure.ts");
    const noun = options.rotd ? "pair" : "record";
    const oscillator = describeOscillator(parameters);
    const charts = spectrumCharts(families, { periods, overlays, units, oscillator, noun, axes: options.log });
    warnings.push(...undrawnOverlays(overlays, charts));
    await (await import("../charts/save.ts")).saveChart(plot, charts, synthetic);
  }
  const about = aboutRows({ ...parameters, processing: processingText(sources[0]) }, [
    ...warnings,
    ...input.notices,
    ...skipNotices(input.skipped, ""),
  ]);
  const written = streamOf(table.rows.map((row) => row.map((value) => value ?? Number.NaN)));
  if (out !== undefined)
    await writeTable(out, TABLE, { ...table, length: periods.length, rows: written }, about, synthetic);
  const { skipped, notices } = input;
  return {
    parameters,
    rows,
    table,
    synthetic,
    skipped,
    ...diagnosed(warnings, notices),
    files: [out ?? [], plot ?? []].flat(),
  };
}
