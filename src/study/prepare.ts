// From a study to a job. Every mistake in the input is found here, before any case is solved.

import type { AnyAnalysis } from "../analyses/types.ts";
import { InputError, within } from "../common/errors.ts";
import { interruptibly } from "../common/interrupts.ts";
import { suggest } from "../common/words.ts";
import { type Diagnostic, distinctMessages, message, notice } from "../diagnostics/diagnostic.ts";
import { noEffect } from "../diagnostics/ignored-options.ts";
import type { Motion } from "../dynamics/sdof/oscillator.ts";
import { assumptionDiagnostics } from "../motion/collection/assumptions.ts";
import { type Collection, requireRecords } from "../motion/collection/collect.ts";
import { skipNotices } from "../motion/collection/duplicates.ts";
import { collectMeasured } from "../motion/collection/measured-records.ts";
import { OPTIONAL_UNITS, type OptionalMeasure } from "../motion/measures/optional-measures.ts";
import { SuitabilityCheck, spanOf } from "../motion/processing/suitability.ts";
import { readSiteTable } from "../motion/sites/read-site-table.ts";
import type { SiteTable } from "../motion/sites/site-table.ts";
import { FORMAT_VERSION, type Job, runIdOf, type Variant } from "../sweep/job/job.ts";
import { Plan } from "../sweep/job/plan.ts";
import { stepsOf, type Vocabulary } from "../sweep/job/table-steps.ts";
import type { Domain } from "../sweep/worker/worker.ts";
import { computedSpecs } from "../tables/spec/spec.ts";
import { TABLES_VERSION } from "../tables/version.ts";
import { checkCaseCount, type ParameterSpace, parameterSpaceOf } from "./axes/variants.ts";
import { checkColumnUses } from "./checks/columns.ts";
import { checkDimensions } from "./checks/dimensions.ts";
import { checkFigures } from "./checks/figures.ts";
import { checkTables } from "./checks/tables.ts";
import type { StudyWithAnalysis } from "./context.ts";
import { inputsOf, NO_RECORD, PROPERTY_UNITS, samplingCaveat } from "./inputs.ts";
import { carriedUnits, type Inventory, readInventory, storedInventory } from "./inventory/inventory.ts";
import type { LoadedStudy } from "./load/load.ts";
import { withMeasures } from "./measures.ts";
import type { RecordBuffer } from "./record-buffer.ts";
import { recordColumnsOf, sitePropertiesOf, sitePropertyNotices, siteUnits } from "./site-properties.ts";
import { jmaIntensityWarnings, measuresRead, namesInTables } from "./tables/measures-read.ts";
import { resolveTables } from "./tables/shown-tables.ts";

export interface Prepared {
  readonly id: string;
  readonly plan: Plan;
  readonly study: LoadedStudy["study"];
  readonly overrides: LoadedStudy["overrides"] | undefined;
  readonly analysis: AnyAnalysis;
  readonly collection: Collection;
  /** The warnings and then the notices, to show before the run. */
  readonly notices: readonly Diagnostic[];
  /** The subset that concerns tables and figures. */
  readonly tableNotices: readonly Diagnostic[];
  readonly resampling: readonly string[];
}

interface PrepareOptions {
  readonly skipBad?: boolean;
  readonly buffer?: RecordBuffer;
  readonly signal?: AbortSignal;
  /** A stored run's records and inventory, in place of the study's files. */
  readonly collection?: Collection;
  readonly inventory?: Job["inventory"];
  /** The caller's warnings, which come first. */
  readonly warnings?: readonly Diagnostic[];
}

const namesOf = ({ outputs, variants }: ParameterSpace) => ({ outputs: Object.keys(outputs), variants });

function fitnessFor({ study, analysis }: StudyWithAnalysis, design: ParameterSpace): SuitabilityCheck {
  const asked = design.corners.flatMap((each) => analysis.advice?.periods?.(each) ?? []);
  // The corner cases cover an inventory's measures, but may omit some of a long list of choices.
  const scalesByPgv =
    design.corners.some(({ parameters }) => parameters.intensityMeasure === "pgv") ||
    design.variants.some(({ axes }) =>
      JSON.stringify(axes.filter(({ name }) => name === "intensityMeasure")).includes('"pgv"'),
    );
  const pgv = scalesByPgv || namesInTables(["pgv"], study, namesOf(design)).length > 0;
  return new SuitabilityCheck({ periods: asked.length > 0 ? spanOf(asked) : undefined, pgv }, "study");
}

async function recordsOf(
  { study, locate, analysis }: StudyWithAnalysis,
  { skipBad, buffer, signal }: PrepareOptions,
  fitness: SuitabilityCheck,
  measures: readonly OptionalMeasure[],
): Promise<Collection & Partial<Pick<SiteTable, "conversions">>> {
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
    keep: buffer && ((hash, bytes) => buffer.keep(hash, bytes)),
  });
  requireRecords(collection, sources, skipBad);
  return { ...collection, conversions: sites?.conversions };
}

/** Leaves out the variants whose suite has no records, and refuses records that no variant would use. */
function runnable(
  { variants }: ParameterSpace,
  { records }: Collection,
  { locate }: LoadedStudy,
  notices: Diagnostic[],
): Variant[] {
  const unused = records.find((record) => !variants.some(({ suite }) => suite === undefined || suite === record.suite));
  if (unused)
    throw new InputError(
      `${locate(["records"])}: no variant runs on ${unused.suite ? `the suite ${unused.suite}` : "records without a suite"}; name a suite of the variants`,
    );
  return variants.filter(({ label, suite }) => {
    if (suite === undefined || records.some((record) => record.suite === suite)) return true;
    notices.push(notice("variant-without-records", { label, suite }));
    return false;
  });
}

/** The job that runs is the one that is stored: its keys are in one order, and it has nothing that JSON would drop. */
export function storedPlan(job: Job): Plan {
  const { measures, recordColumns, ...rest } = job;
  return new Plan(JSON.parse(JSON.stringify({ ...rest, measures, recordColumns })));
}

/** Checks a study's tables and figures against its plan. The returned study has its published files read in. */
export async function checkedTables(
  loaded: LoadedStudy,
  plan: Plan,
  vocabulary: Vocabulary,
  conversions?: Inventory["conversions"],
): Promise<{ study: LoadedStudy["study"]; warnings: Diagnostic[] }> {
  const steps = stepsOf(plan, vocabulary, (table) => `${loaded.locate(["tables", table])}: table ${table}`);
  const planned = { ...loaded, plan, steps };
  const warnings = [...loaded.tableWarnings];
  const tables = await resolveTables(planned, warnings);
  warnings.push(...checkTables(planned), ...checkFigures(planned), ...checkColumnUses(planned, conversions));
  return { study: { ...loaded.study, tables }, warnings };
}

/** A run stores each record's samples once, and not again in its study. */
function withoutSamples(study: LoadedStudy["study"]): LoadedStudy["study"] {
  if (!study.records?.some(({ motions }) => motions)) return study;
  const records = study.records.map((source) => (source.motions ? { ...source, motions: [] } : source));
  return { ...study, records: [...new Map(records.map((source) => [JSON.stringify(source), source])).values()] };
}

export async function prepare(
  loaded: LoadedStudy,
  domain: Domain<Motion>,
  options: PrepareOptions = {},
): Promise<Prepared> {
  const { study, locate } = loaded;
  const analysis = domain.analyses.find(({ name }) => name === study.analysis) as AnyAnalysis | undefined;
  if (!analysis) {
    const names = domain.analyses.map(({ name }) => name);
    throw new InputError(
      `${locate(["analysis"])}: there is no analysis ${study.analysis} (your own needs --plugin FILE); ${suggest(study.analysis, names)}`,
    );
  }
  const context = { ...loaded, analysis };
  const inventory = options.inventory ? storedInventory(options.inventory) : await readInventory(context);
  const { design, fitness } = await interruptibly(() => {
    const made = parameterSpaceOf(loaded, analysis, inventory);
    return { design: made, fitness: fitnessFor(context, made) };
  });
  const measures = measuresRead(study, namesOf(design));
  const { conversions: ofSiteTable, ...collection } = options.collection
    ? { ...options.collection, conversions: undefined }
    : await recordsOf(context, options, fitness, measures);
  const seconds = collection.records.reduce((longest, { samples, dt }) => Math.max(longest, samples * dt), 0);
  const advice = await interruptibly(() => analysis.advice?.warnings(design.corners, seconds) ?? []);
  // A stored run keeps what was assumed of each record, but not the message.
  const assumed = assumptionDiagnostics(options.collection?.records ?? []);
  const notices = [
    ...(inventory?.summary ? [inventory.summary] : []),
    ...distinctMessages([...(collection.notices ?? []), ...assumed.notices]),
    ...skipNotices(collection.skipped, message("listed-in", { where: "run.json" })),
  ];
  const outputs = Object.keys({ ...design.outputs, ...study.measures });
  const ofSites = sitePropertiesOf(collection.records, { outputs, variants: design.variants });
  notices.push(...sitePropertyNotices(ofSites, study));
  const { inputs, resampling } = inputsOf(collection.records, study.bootstrap.resample, measures, ofSites);
  const job: Job = {
    formatVersion: FORMAT_VERSION,
    name: study.name,
    analysis: { name: analysis.name, version: analysis.version },
    tablesVersion: TABLES_VERSION,
    outputs: Object.keys(design.outputs),
    units: {
      ...PROPERTY_UNITS,
      ...Object.fromEntries(measures.map((name) => [name, OPTIONAL_UNITS[name]])),
      ...siteUnits(ofSites),
      ...carriedUnits(inventory),
      ...analysis.units,
      ...design.outputs,
      ...design.units,
    },
    ifCollapsed: analysis.ifCollapsed,
    variants: runnable(design, collection, loaded, notices),
    inventory: inventory?.columns,
    inputs: inputs.length > 0 ? inputs : [NO_RECORD],
    recordColumns: within(locate(["recordColumns"]), () => recordColumnsOf(study, inputs)),
    tables: computedSpecs(study.tables),
    bootstrap: { replicates: study.bootstrap.replicates, seed: study.bootstrap.seed },
  };
  const plan = storedPlan(withMeasures(job, loaded));
  checkCaseCount(plan.total, locate(["parameters"]));
  checkDimensions(plan, context);
  const conversions = new Map(inventory?.conversions);
  for (const { name, heading } of ofSites) {
    const conversion = ofSiteTable?.get(heading);
    if (conversion) conversions.set(name, conversion);
  }
  const checked = await checkedTables(loaded, plan, domain.vocabulary, conversions);
  const warnings = [
    ...(options.warnings ?? []),
    ...loaded.warnings,
    ...(inventory?.warnings ?? []),
    ...design.warnings,
    ...distinctMessages(advice),
    ...distinctMessages([...collection.warnings, ...assumed.warnings]),
    ...fitness.warnings,
    ...jmaIntensityWarnings(collection.records, measures, study.records),
    ...checked.warnings,
    ...(analysis.figures ?? [])
      .filter((name) => !job.outputs.includes(name))
      .map((name) => noEffect(`figures: ${name}`, message("no-such-output", { analysis: analysis.name }))),
  ];
  return {
    id: runIdOf(plan.job),
    plan,
    study: withoutSamples(checked.study),
    overrides: loaded.overrides,
    analysis,
    collection,
    notices: [...warnings, ...notices],
    tableNotices: checked.warnings,
    resampling: [...resampling, ...samplingCaveat(plan)],
  };
}
