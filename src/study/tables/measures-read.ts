import { namesIn } from "../../common/column-names.ts";
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.ts";
import type { RecordSummary } from "../../motion/collection/duplicates.ts";
import { OPTIONAL_MEASURES, type OptionalMeasure } from "../../motion/measures/optional-measures.ts";
import type { Job } from "../../sweep/job/job.ts";
import type { Study } from "../load/schema.ts";

/** The keys of a table or a figure that never name a column. */
const TEXT_KEYS = ["title", "xTitle", "yTitle", "legendTitle", "from", "table", "published", "risk"];

/** Which of `names` the tables and figures read, except any that the study itself defines. */
export function namesInTables<Name extends string>(
  names: readonly Name[],
  { tables, figures = [], recordColumns, measures = {} }: Study,
  { outputs, variants }: Pick<Job, "outputs" | "variants">,
): Name[] {
  const keys: string[] = [];
  const text = JSON.stringify(
    [Object.values(tables), figures, recordColumns, Object.values(measures)],
    (key, value) => {
      if (["with", "columns", "start"].includes(key)) keys.push(...Object.keys(value ?? {}));
      return TEXT_KEYS.includes(key) ? undefined : value;
    },
  );
  const words = new Set(namesIn(text));
  const own = [
    ...keys,
    ...Object.keys({ ...tables, ...measures }),
    ...outputs,
    ...variants.flatMap(({ axes }) => axes.map(({ name }) => name)),
  ];
  return names.filter((name) => words.has(name) && !own.includes(name));
}

export const measuresRead = (study: Study, job: Pick<Job, "outputs" | "variants">): OptionalMeasure[] =>
  namesInTables(OPTIONAL_MEASURES, study, job);

/** JMA's intensity is of three components together, and so is measured before any one of them is processed. */
export function jmaIntensityWarnings(
  records: readonly RecordSummary[],
  measures: readonly OptionalMeasure[],
  sources: Study["records"] = [],
): Diagnostic[] {
  if (!measures.includes("jmaIntensity")) return [];
  const lacking = records.filter((each) => each.jmaIntensity === undefined);
  const isScaled = sources.some(({ scale = 1, scaleToPga }) => Math.abs(scale) !== 1 || scaleToPga !== undefined);
  return [
    ...(lacking.length > 0 ? [warning("jma-intensity-blank", { count: lacking.length, id: lacking[0].id })] : []),
    ...(isScaled ? [warning("jma-intensity-unscaled")] : []),
  ];
}
