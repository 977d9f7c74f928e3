// Which of the records' measures a study's tables and figures read.

import { namesIn } from "../../common/column-names.ts";
import { counted } from "../../common/words.ts";
import type { RecordSummary } from "../../motion/collection/duplicates.ts";
import { FURTHER_MEASURES, FURTHER_UNITS, type FurtherMeasure } from "../../motion/measures/further-measures.ts";
import type { Job } from "../../sweep/job/job.ts";
import type { Study } from "../load/schema.ts";

/** The keys under which a table or a figure holds no column's name. */
const WORDS_ONLY = ["title", "xTitle", "yTitle", "legendTitle", "from", "table", "published"];

/** A name that the study gives to something of its own stays that. */
export function namesInTables<Name extends string>(
  names: readonly Name[],
  { tables, figures = [] }: Study,
  { outputs, variants }: Pick<Job, "outputs" | "variants">,
): Name[] {
  const keys: string[] = [];
  const text = JSON.stringify([Object.values(tables), figures], (key, value) => {
    if (["with", "columns", "start"].includes(key)) keys.push(...Object.keys(value ?? {}));
    return WORDS_ONLY.includes(key) ? undefined : value;
  });
  const words = new Set(namesIn(text));
  const own = [
    ...keys,
    ...Object.keys(tables),
    ...outputs,
    ...variants.flatMap(({ axes }) => axes.map(({ name }) => name)),
  ];
  return names.filter((name) => words.has(name) && !own.includes(name));
}

export const measuresRead = (study: Study, job: Pick<Job, "outputs" | "variants">): FurtherMeasure[] =>
  namesInTables(FURTHER_MEASURES, study, job);

export const measureUnits = (measures: readonly FurtherMeasure[]): Record<string, string> =>
  Object.fromEntries(measures.map((name) => [name, FURTHER_UNITS[name]]));

/** JMA's intensity is of three components together, and so is measured before any one of them is processed. */
export function jmaIntensityWarnings(
  records: readonly RecordSummary[],
  measures: readonly FurtherMeasure[],
  sources: Study["records"] = [],
): string[] {
  if (!measures.includes("jmaIntensity")) return [];
  const lacking = records.filter((each) => each.jmaIntensity === undefined);
  const warnings = [
    lacking.length > 0 &&
      `jmaIntensity is blank for ${counted(lacking.length, "record")}, such as ${lacking[0].id}: it needs all three components of a recording among the files.`,
    sources.some(({ scale = 1, scaleToPga }) => Math.abs(scale) !== 1 || scaleToPga !== undefined) &&
      "jmaIntensity is that of each recording before its source's scale or scaleToPga; to allow for a factor, add 2 * log10 of it.",
  ];
  return warnings.filter((each) => each !== false);
}
