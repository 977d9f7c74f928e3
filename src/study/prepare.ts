// From a study to a job. Every fault in the user's input is met here, before any work.

import type { AnyAnalysis } from "../analyses/types.ts";
import { unique } from "../common/collections.ts";
import { InputError } from "../common/errors.ts";
import { interruptibly } from "../common/pause.ts";
import { suggest } from "../common/words.ts";
import { noEffect } from "../diagnostics/ignored-options.ts";
import type { Motion } from "../dynamics/sdof/oscillator.ts";
import { assumedLine } from "../motion/collection/assumed.ts";
import { type Collection, requireRecords } from "../motion/collection/collect.ts";
import { skipNotices } from "../motion/collection/duplicates.ts";
import { collectMeasured } from "../motion/collection/measured-records.ts";
import type { FurtherMeasure } from "../motion/measures/further-measures.ts";
import { Fitness, spanOf } from "../motion/processing/suitability.ts";
import { readSiteTable } from "../motion/sites/read-site-table.ts";
import { FORMAT_VERSION, type Job, runIdOf, type Variant } from "../sweep/job/job.ts";
import { Plan } from "../sweep/job/plan.ts";
import { stepsOf, type Vocabulary } from "../sweep/job/table-steps.ts";
import type { Domain } from "../sweep/worker/worker.ts";
import { computedSpecs } from "../tables/spec/spec.ts";
import { TABLES_VERSION } from "../tables/version.ts";
import { checkCaseCount, type Design, designOf } from "./axes/variants.ts";
import { checkColumnUses } from "./checks/columns.ts";
import { checkDimensions } from "./checks/dimensions.ts";
import { checkFigures } from "./checks/figures.ts";
import { checkTables } from "./checks/tables.ts";
import { inputsOf, NO_RECORD, PROPERTY_UNITS, samplingRemark } from "./inputs.ts";
import { carriedUnits, type Inventory, readInventory, storedInventory } from "./inventory/inventory.ts";
import type { LoadedStudy } from "./load/load.ts";
import type { Spool } from "./spool.ts";
import { jmaIntensityWarnings, measuresRead, measureUnits, namesInTables } from "./tables/measures-read.ts";
import { withShownTables } from "./tables/shown-tables.ts";

export interface Prepared {
  readonly id: string;
  readonly plan: Plan;
  readonly study: LoadedStudy["study"];
  readonly overrides: LoadedStudy["overrides"] | undefined;
  readonly analysis: AnyAnalysis;
  readonly collection: Collection;
  /** For the user to see before the run. */
  readonly notices: readonly string[];
  /** Those of them that are on the tables and figures. */
  readonly tableNotices: readonly string[];
  readonly resampling: readonly string[];
}

export interface PrepareOptions {
  readonly skipBad?: boolean;
  readonly spool?: Spool;
  readonly signal?: AbortSignal;
  /** The records of a stored run, in place of the study's files. */
  readonly collection?: Collection;
  /** And its inventory. */
  readonly inventory?: Job["inventory"];
  /** The caller's, to stand among the notices. */
  readonly warnings?: readonly string[];
}

export const asNotice = (warning: string): string => `Warning: ${warning}`;

const namesOf = ({ outputs, variants }: Design): Pick<Job, "outputs" | "variants"> => ({
  outputs: Object.keys(outputs),
  variants,
});

function fitnessFor({ study }: LoadedStudy, { advice }: AnyAnalysis, design: Design): Fitness {
  const asked = design.corners.flatMap((each) => advice?.periods?.(each) ?? []);
  // The corners have an inventory's measures, but of very many choices they hold only some.
  const scalesByPgv =
    design.corners.some(({ parameters }) => parameters.intensityMeasure === "pgv") ||
    design.variants.some(({ axes }) =>
      JSON.stringify(axes.filter(({ name }) => name === "intensityMeasure")).includes('"pgv"'),
    );
  const pgv = scalesByPgv || namesInTables(["pgv"], study, namesOf(design)).length > 0;
  return new Fitness({ periods: asked.length > 0 ? spanOf(asked) : undefined, pgv }, "study");
}

async function recordsOf(
  { study, locate }: LoadedStudy,
  analysis: AnyAnalysis,
  { skipBad, spool, signal }: PrepareOptions,
  fitness: Fitness,
  measures: readonly FurtherMeasure[],
): Promise<Collection> {
  const [sources, need] = [study.records ?? [], analysis.records ?? "required"];
  if (sources.length > 0 && need === "none")
    throw new InputError(`${locate(["records"])}: ${analysis.name} uses no records; leave them out`);
  if (sources.length === 0) {
    if (need === "required")
      throw new InputError(
        `${locate(["records"])}: no records are given; add records to the study, or pass --records PATH`,
      );
    return { records: [], skipped: [], warnings: [] };
  }
  const sites = study.sites ? await readSiteTable(study.sites) : undefined;
  const collection = await collectMeasured(sources, {
    measures,
    select: study.select,
    sites,
    signal,
    examine: fitness.examine,
    keep: spool && ((hash, bytes) => spool.keep(hash, bytes)),
  });
  requireRecords(collection, sources, skipBad);
  return collection;
}

/** Leaves out the variants whose suite has no records, and refuses records that no variant would use. */
function runnable(
  variants: readonly Variant[],
  { records }: Collection,
  { locate }: LoadedStudy,
  notices: string[],
): Variant[] {
  const unused = records.find((record) => !variants.some(({ suite }) => suite === undefined || suite === record.suite));
  if (unused)
    throw new InputError(
      `${locate(["records"])}: no variant runs on ${unused.suite ? `the suite ${unused.suite}` : "records without a suite"}; name a suite of the variants`,
    );
  return variants.filter(({ label, suite }) => {
    if (suite === undefined || records.some((record) => record.suite === suite)) return true;
    notices.push(
      `Case ${label} was left out, since the suite ${suite} has no records. Give them with --records ${suite}=PATH.`,
    );
    return false;
  });
}

/** Checks a study's tables and figures against its plan. The study that it gives needs no published file. */
export async function checkedTables(
  loaded: LoadedStudy,
  plan: Plan,
  vocabulary: Vocabulary,
  inventory?: Inventory,
): Promise<{ study: LoadedStudy["study"]; warnings: string[] }> {
  const { locate } = loaded;
  const steps = stepsOf(plan, vocabulary, (table) => `${locate(["tables", table])}: table ${table}`);
  const { study, warnings } = await withShownTables(loaded, plan, steps);
  const others = [
    ...checkTables(steps, plan, loaded),
    ...checkFigures(steps, plan, loaded),
    ...checkColumnUses(steps, plan, loaded, inventory?.conversions),
  ];
  return { study, warnings: [...warnings, ...others] };
}

export async function prepare(
  loaded: LoadedStudy,
  domain: Domain<Motion>,
  options: PrepareOptions = {},
): Promise<Prepared> {
  const { study, locate } = loaded;
  const analysis: AnyAnalysis | undefined = domain.analyses.find(({ name }) => name === study.analysis);
  if (!analysis) {
    const names = domain.analyses.map(({ name }) => name);
    throw new InputError(
      `${locate(["analysis"])}: there is no analysis ${study.analysis} (your own needs --plugin FILE); ${suggest(study.analysis, names)}`,
    );
  }
  const inventory = options.inventory ? storedInventory(options.inventory) : await readInventory(loaded, analysis);
  const { design, fitness } = await interruptibly(() => {
    const made = designOf(loaded, analysis, inventory);
    return { design: made, fitness: fitnessFor(loaded, analysis, made) };
  });
  const measures = measuresRead(study, namesOf(design));
  const collection = options.collection ?? (await recordsOf(loaded, analysis, options, fitness, measures));
  const seconds = collection.records.reduce((longest, { samples, dt }) => Math.max(longest, samples * dt), 0);
  const advice = unique(await interruptibly(() => analysis.advice?.warnings(design.corners, seconds) ?? []));
  // A stored run's records have their marks, but not the line on them.
  const assumed = assumedLine(options.collection?.records ?? []);
  const notices = [
    ...(inventory?.summary ? [inventory.summary] : []),
    ...unique([...(collection.notices ?? []), ...assumed.notices]),
    ...skipNotices(collection.skipped, "run.json lists them all."),
  ];
  const { inputs, resampling } = inputsOf(collection.records, study.bootstrap.resample, measures);
  const job: Job = {
    formatVersion: FORMAT_VERSION,
    name: study.name,
    analysis: { name: analysis.name, version: analysis.version },
    tablesVersion: TABLES_VERSION,
    outputs: Object.keys(design.outputs),
    units: {
      ...PROPERTY_UNITS,
      ...measureUnits(measures),
      ...carriedUnits(inventory),
      ...analysis.units,
      ...design.outputs,
      ...design.units,
    },
    variants: runnable(design.variants, collection, loaded, notices),
    inventory: inventory?.columns,
    inputs: inputs.length > 0 ? inputs : [NO_RECORD],
    tables: computedSpecs(study.tables),
    bootstrap: { replicates: study.bootstrap.replicates, seed: study.bootstrap.seed },
  };
  // The job that runs is the one that is stored, with nothing that JSON would drop.
  const plan = new Plan(JSON.parse(JSON.stringify(job)));
  checkCaseCount(plan.total, locate(["parameters"]));
  checkDimensions(plan, loaded, analysis);
  const checked = await checkedTables(loaded, plan, domain.vocabulary, inventory);
  const warnings = [
    ...(options.warnings ?? []),
    ...loaded.warnings,
    ...(inventory?.warnings ?? []),
    ...design.warnings,
    ...advice,
    ...unique([...collection.warnings, ...assumed.warnings]),
    ...fitness.warnings,
    ...jmaIntensityWarnings(collection.records, measures, study.records),
    ...checked.warnings,
    ...(analysis.figures ?? [])
      .filter((name) => !job.outputs.includes(name))
      .map((name) => noEffect(`figures: ${name}`, `${analysis.name} has no such output`)),
  ];
  resampling.push(...samplingRemark(plan));
  notices.unshift(...warnings.map(asNotice));
  return {
    id: runIdOf(plan.job),
    plan,
    study: checked.study,
    overrides: loaded.overrides,
    analysis,
    collection,
    notices,
    tableNotices: checked.warnings.map(asNotice),
    resampling,
  };
}
