// A solver as an analysis, which gives it all that a built-in one has.

import { isAbsolute } from "node:path";
import * as z from "zod";
import { shellWord } from "../../common/display.ts";
import { InputError } from "../../common/errors.ts";
import { mapInTurn } from "../../common/maybe-async.ts";
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.ts";
import { asBuffer } from "../../files/text/encoding.ts";
import { checkIntensity, type Intensity, intensityShape } from "../intensity.ts";
import type { AnyAnalysis } from "../types.ts";
import { intensityPeriodOf, runCase } from "./run-case.ts";
import { MOTION_FILE, schemaOf } from "./schema.ts";
import { isFile, RECORD_VALUES, type Solver } from "./solver.ts";

const SCALING = { ...intensityShape, intensityPeriod: z.number().positive().optional() };

/** Shards of a solver are cut by their number of cases, so any constant serves. */
const NOMINAL_SECONDS = 1;

const mapValues = <T, R>(all: Readonly<Record<string, T>>, change: (each: T) => R): Record<string, R> =>
  Object.fromEntries(Object.entries(all).map(([name, each]) => [name, change(each)]));

export function solverAnalysis(solver: Solver): AnyAnalysis {
  const { spec, version, templates } = solver;
  const scales = spec.records !== "none";
  const ofRecord = templates.flatMap(({ names }) => names).find((name) => RECORD_VALUES.includes(name));
  const needed = ofRecord ?? (spec.stdin === MOTION_FILE ? MOTION_FILE : undefined);
  const command = spec.command.map((word) => (/^-[\w=.-]*$/.test(word) ? word : shellWord(word))).join(" ");
  return {
    name: spec.name,
    version,
    method: `${spec.description?.trim() ?? ""} Each case is solved by the program ${command}`.trim(),
    records: spec.records,
    scales,
    parameters: { ...mapValues(spec.parameters, schemaOf), ...(scales && SCALING) } as AnyAnalysis["parameters"],
    units: {
      ...Object.fromEntries(
        Object.entries(spec.parameters).flatMap(([name, { unit }]) => (unit ? [[name, unit]] : [])),
      ),
      ...(scales && { intensityPeriod: "s" }),
    },
    outputs: mapValues(spec.outputs, ({ unit }) => unit),
    ifCollapsed: mapValues(spec.outputs, ({ ifCollapsed }) => ifCollapsed),
    check({ parameters }, hasRecord) {
      if (needed && !hasRecord)
        throw new InputError(`${spec.name} reads the record's ${needed}; add records, or pass --records PATH`);
      checkIntensity(parameters as Intensity, hasRecord);
      if (["psa", "averagePsa"].includes(String(parameters.intensityMeasure))) intensityPeriodOf(parameters);
      else if (parameters.intensityPeriod !== undefined && parameters.intensityMeasure === undefined)
        throw new InputError("intensityPeriod is for the intensityMeasure psa or averagePsa; add that, or remove it");
    },
    cost: () => NOMINAL_SECONDS,
    solve: (cases, motion) => mapInTurn(cases, ({ parameters }) => runCase(solver, parameters, motion, {})),
    externalProgram: {
      solver,
      command,
      timeout: spec.timeout,
      run: ({ parameters }, motion, limits) => runCase(solver, parameters, motion, limits),
    },
  };
}

/** Of a script that the command names by its full path, and of a template that is listed as a plain file. */
export function solverWarnings({ externalProgram }: AnyAnalysis): Diagnostic[] {
  if (!externalProgram) return [];
  const { path, spec, files } = externalProgram.solver;
  const outside = spec.command.slice(1).filter((word) => isAbsolute(word) && isFile(word));
  const placeholders = Object.keys(spec.parameters).map((name) => `{{${name}}}`);
  const unfilled = files.filter(({ bytes }) => placeholders.some((each) => asBuffer(bytes).includes(each)));
  return [
    ...outside.map((file) => warning("solver-reads-outside", { path, file })),
    ...unfilled.map(({ name }) => warning("template-among-files", { path, file: name })),
  ];
}
