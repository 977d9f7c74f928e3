// For `reduce --study`: applies an edited study's tables and figures to a run's stored cases.

import { vocabulary } from "../analyses/domain.ts";
import type { AnyAnalysis } from "../analyses/types.ts";
import { shellWord } from "../common/display.ts";
import { InputError } from "../common/errors.ts";
import { type Diagnostic, distinctMessages, lineOf, notice } from "../diagnostics/diagnostic.ts";
import { OPTIONAL_MEASURES } from "../motion/measures/optional-measures.ts";
import type { RunFolder } from "../run-folder/folder.ts";
import type { Manifest } from "../run-folder/manifest.ts";
import { diagnosticsOf, noticeFields } from "../run-folder/manifest.ts";
import { inputsOf, samplingCaveat } from "../study/inputs.ts";
import { type LoadedStudy, loadStudy } from "../study/load/load.ts";
import type { Study, StudyInput } from "../study/load/schema.ts";
import { withMeasures } from "../study/measures.ts";
import { checkedTables, storedPlan } from "../study/prepare.ts";
import { recordColumnsOf, sitePropertiesOf } from "../study/site-properties.ts";
import { measuresRead } from "../study/tables/measures-read.ts";
import { runIdOf } from "../sweep/job/job.ts";
import type { Plan } from "../sweep/job/plan.ts";
import { computedSpecs } from "../tables/spec/spec.ts";
import { isSame } from "./migrate.ts";
import { checkSameCases } from "./same-cases.ts";

/** The run as it would be with a study's tables and figures. Its id changes if any table's numbers may. */
export async function withEditedStudy(
  run: RunFolder,
  source: string | StudyInput,
  analysis: AnyAnalysis | undefined,
  signal?: AbortSignal,
): Promise<{ plan: Plan; manifest: Manifest; notices: Diagnostic[] }> {
  const { manifest } = run;
  const { job } = run.plan;
  const loaded = await loadStudy(source, manifest.overrides, job.analysis.name);
  const name = typeof source === "string" ? source : "the study";
  const compared = await checkSameCases(run, loaded, name, { analysis, signal });
  const own = <Key extends keyof Study>(key: Key): LoadedStudy["study"][Key] =>
    (loaded.stated(["analysis"]) || loaded.stated([key]) ? loaded.study : manifest.study)[key];
  const { tables, figures, published } = loaded.study;
  const edited = {
    ...manifest.study,
    name: own("name"),
    description: own("description"),
    bootstrap: own("bootstrap"),
    measures: own("measures"),
    recordColumns: own("recordColumns"),
    tables,
    figures,
    published,
  };

  const { resample, replicates, seed } = edited.bootstrap;
  const measured = OPTIONAL_MEASURES.filter((name) => name in job.inputs[0].properties);
  const [unmeasured] = measuresRead(edited, job).filter((name) => !measured.includes(name));
  if (unmeasured && manifest.records.length > 0)
    throw new InputError(
      `${unmeasured} is measured only for a study that reads it, and the run did not store it; run this study into a new folder with --reuse ${shellWord(run.folder)}, which solves nothing again`,
    );
  const reclustered =
    resample !== manifest.study.bootstrap.resample && manifest.records.length > 0
      ? inputsOf(manifest.records, resample, measured, sitePropertiesOf(manifest.records, job))
      : undefined;
  const inputs = reclustered?.inputs ?? job.inputs;
  const keepsColumns = isSame(edited.recordColumns, manifest.study.recordColumns);
  const changes = {
    name: edited.name,
    inputs,
    recordColumns: keepsColumns ? job.recordColumns : recordColumnsOf(edited, inputs),
    tables: computedSpecs(tables),
    bootstrap: { replicates, seed },
  };
  const withEdits = { ...loaded, study: edited };
  const plan = storedPlan(withMeasures({ ...job, ...changes }, withEdits));
  const { study, warnings } = await checkedTables(withEdits, plan, vocabulary);
  const resampling = reclustered ? [...reclustered.resampling, ...samplingCaveat(plan)] : manifest.resampling;

  const fresh = [...compared.warnings, ...warnings];
  const kept = diagnosticsOf(manifest).filter((each) => !manifest.tableNotices?.includes(lineOf(each)));
  const stored = { ...noticeFields(distinctMessages([...kept, ...fresh])), tableNotices: fresh.map(lineOf) };
  return {
    plan,
    manifest: { ...manifest, id: runIdOf(plan.job), name: study.name, study, resampling, ...stored },
    notices: [
      ...fresh,
      notice("stored-cases-used", { cases: plan.total, records: manifest.records.length }),
      ...compared.notices,
    ],
  };
}
