// What differs between two runs' studies, and would mislead if only their numbers were compared.

import { groupBy, unique } from "../../common/collections.ts";
import { type Diagnostic, notice, warning } from "../../diagnostics/diagnostic.ts";
import { runIn } from "../../run-folder/folder.ts";
import { drawnAxes, samplesOf } from "../../sweep/job/draws.ts";
import type { Job } from "../../sweep/job/job.ts";
import type { RunResult } from "../result.ts";
import type { Cell } from "./changes.ts";

type Cells = ReadonlyMap<string, readonly Cell[]>;

/** They cannot change a value that both runs have. */
const HARMLESS_KEYS = ["save", "residuals", "percentiles", "crossValidate"];

const textOf = (value: unknown): string | undefined => JSON.stringify(value)?.replace(/\s/g, "");

function definitionNotes(jobs: readonly Job[]): Diagnostic[] {
  const [inA, inB] = jobs.map(({ tables, measures = [] }) => ({
    ...(tables as Record<string, Record<string, unknown>>),
    ...Object.fromEntries(measures.map(({ name, formula }) => [`The measure ${name}`, { formula }])),
  }));
  return Object.keys(inA).flatMap((table) => {
    if (!Object.hasOwn(inB, table)) return [];
    const [a, b]: Record<string, unknown>[] = [inA[table], inB[table]];
    const keys = unique([...Object.keys(a), ...Object.keys(b)]).filter(
      (key) => !HARMLESS_KEYS.includes(key) && textOf(a[key]) !== textOf(b[key]),
    );
    return keys.length > 0 ? notice("compare-definitions", { table, keys }) : [];
  });
}

/** The same in two runs whose sampling errors may cancel in their difference. Undefined if a run draws nothing. */
function drawsOf({ variants }: Job): string | undefined {
  const samples = samplesOf(variants);
  if (!samples) return undefined;
  const { count, isSobolDesign, parameters } = samples;
  const names = isSobolDesign ? parameters : parameters.toSorted();
  return JSON.stringify([variants.flatMap(drawnAxes)[0].seed, count, isSobolDesign, names]);
}

/** The text of each part of a study that decides its cases, by the part's name. */
function partsOf({ variants, inventory, inputs }: Job): Map<string, string | undefined> {
  const axes = variants.flatMap((variant) => variant.axes);
  const parameters = [...groupBy(axes, ({ name }) => name)]
    .filter(([, own]) => own.some((axis) => !("inventory" in axis || "count" in axis)))
    .map(([name, own]): [string, unknown] => [name, own.map((axis) => ("drawn" in axis ? axis.drawn : axis))]);
  const parts: [string, unknown][] = [
    ["records", inputs.map(({ hash }) => hash).sort()],
    ...parameters,
    [
      "samples",
      [
        samplesOf(variants)?.count,
        ...unique(variants.flatMap(drawnAxes).map(({ seed, sobol, mix }) => textOf([seed, sobol, mix]))),
      ],
    ],
    ["structure", unique(variants.map(({ structure }) => textOf(structure)))],
    ["inventory", inventory],
  ];
  return new Map(parts.map(([name, part]) => [name, textOf(part)]));
}

function parameterNotes(jobs: readonly Job[]): Diagnostic[] {
  const [inA, inB] = jobs.map(partsOf);
  const names = unique([...inA.keys(), ...inB.keys()]).filter((name) => inA.get(name) !== inB.get(name));
  return names.length > 0 ? [notice("compare-parameters", { names })] : [];
}

/** The changes, without the intervals that the differences make wrong. A run that is alone is compared with published values. */
export async function withDifferences(
  results: readonly RunResult[],
  cells: Cells,
): Promise<{ cells: Cells; notes: Diagnostic[] }> {
  const runs = await Promise.all(results.map(({ folder }) => runIn(folder)));
  const jobs = runs.flatMap((run, side) => (run?.id === results[side].id ? run.plan.job : []));
  const ofSamples = jobs.some(drawsOf) ? [warning("compare-own-samples")] : [];
  if (jobs.length < 2) return { cells, notes: ofSamples };
  const notes = [...parameterNotes(jobs), ...definitionNotes(jobs)];
  const [inA, inB] = jobs.map(drawsOf);
  if (inA === inB) return { cells, notes: [...notes, ...ofSamples] };
  const blanked = [...cells].map(([table, own]): [string, readonly Cell[]] => [
    table,
    "sensitivity" in (jobs[0].tables[table] ?? {}) ? own : own.map((cell) => ({ ...cell, width: Number.NaN })),
  ]);
  return { cells: new Map(blanked), notes: [...notes, warning("compare-other-samples")] };
}
