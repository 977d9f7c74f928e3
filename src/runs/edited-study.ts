// A study that was edited after its run, set against the run's stored cases.

import { existsSync } from "node:fs";
import { basename } from "node:path";
import { vocabulary } from "../analyses/domain.ts";
import type { AnyAnalysis } from "../analyses/types.ts";
import { unique } from "../common/collections.ts";
import { shellWord } from "../common/display.ts";
import { InputError } from "../common/errors.ts";
import { counted } from "../common/words.ts";
import { FURTHER_MEASURES } from "../motion/further-measures.ts";
import type { RunFolder } from "../results/folder.ts";
import type { Manifest } from "../results/manifest.ts";
import { inputsOf, samplingRemark } from "../study/inputs.ts";
import { type Inventory, readInventory } from "../study/inventory.ts";
import { type LoadedStudy, loadStudy } from "../study/load.ts";
import { measuresRead } from "../study/measures-read.ts";
import { checkNumberColumns } from "../study/number-columns.ts";
import { asNotice, checkedTables } from "../study/prepare.ts";
import { inventoryFileOf, type Study, type StudyInput } from "../study/schema.ts";
import { runIdOf } from "../sweep/job.ts";
import { Plan } from "../sweep/plan.ts";
import { computedSpecs } from "../tables/spec.ts";
import { isSame } from "./renewal.ts";

/** The keys that make the cases. */
const SOLVED = ["analysis", "parameters", "variants", "structure", "samples", "records", "select", "sites"] as const;

/** A path is stored as it was from the run's working folder, so only its last part can be compared. */
function comparable(study: Study, key: (typeof SOLVED)[number]): unknown {
  if (key === "sites") return study.sites && basename(study.sites);
  return key === "records"
    ? study.records?.map((source) => ({ ...source, path: source.path && basename(source.path) }))
    : study[key];
}

/** An inventory whose file is gone is taken to be the same. */
async function inventoryDiffers(
  { plan }: RunFolder,
  loaded: LoadedStudy,
  analysis: AnyAnalysis | undefined,
): Promise<boolean> {
  const file = inventoryFileOf(loaded.study)?.file;
  if (file === undefined) return loaded.stated(["analysis"]) && plan.job.inventory !== undefined;
  if (!plan.job.inventory) return true;
  if (!analysis || !existsSync(file)) return false;
  const inventory = (await readInventory(loaded, analysis)) as Inventory;
  checkNumberColumns(inventory, loaded, analysis, vocabulary.formulas);
  return !isSame(inventory.columns, plan.job.inventory);
}

/** Refuses a study that asks for other cases. A run of 0.1.0 does not say which flags changed its own, and gets a warning. */
async function checkSameCases(
  run: RunFolder,
  loaded: LoadedStudy,
  analysis: AnyAnalysis | undefined,
  name: string,
): Promise<string[]> {
  const { study, overrides } = run.manifest;
  const parts: string[] = SOLVED.filter(
    (key) =>
      (loaded.stated(["analysis"]) || loaded.stated([key])) &&
      !isSame(comparable(study, key), comparable(loaded.study, key)),
  );
  if (parts.length === 0 && (await inventoryDiffers(run, loaded, analysis))) parts.push("inventory");
  if (parts.length === 0) return [];
  const fault = `${name} differs from the run in its ${parts.join(" and ")}, and reduce solves nothing`;
  if (!overrides && !parts.includes("analysis")) return [`${fault}: the cases stay as they were solved.`];
  throw new InputError(
    `${fault}; run it into a new folder with --reuse ${shellWord(run.folder)}, or give a file that has only tables and figures`,
  );
}

/** The run as it would be with a study's tables and figures. Its id changes if any table's numbers may. */
export async function withEditedStudy(
  run: RunFolder,
  source: string | StudyInput,
  analysis: AnyAnalysis | undefined,
): Promise<{ plan: Plan; manifest: Manifest; notices: string[] }> {
  const { manifest } = run;
  const { job } = run.plan;
  const loaded = await loadStudy(source, manifest.overrides, job.analysis.name);
  const doubts = await checkSameCases(run, loaded, analysis, typeof source === "string" ? source : "the study");
  const own = <Key extends keyof Study>(key: Key): LoadedStudy["study"][Key] =>
    (loaded.stated(["analysis"]) || loaded.stated([key]) ? loaded.study : manifest.study)[key];
  const { tables, figures, published } = loaded.study;
  const edited = {
    ...manifest.study,
    name: own("name"),
    description: own("description"),
    bootstrap: own("bootstrap"),
    tables,
    figures,
    published,
  };

  const { resample, replicates, seed } = edited.bootstrap;
  const stored = FURTHER_MEASURES.filter((name) => name in job.inputs[0].properties);
  const [unmeasured] = measuresRead(edited, job).filter((name) => !stored.includes(name));
  if (unmeasured && manifest.records.length > 0)
    throw new InputError(
      `${unmeasured} is measured only for a study that reads it, and reduce reads no record; run this study into a new folder with --reuse ${shellWord(run.folder)}, which solves nothing again`,
    );
  const anew =
    resample !== manifest.study.bootstrap.resample && manifest.records.length > 0
      ? inputsOf(manifest.records, resample, stored)
      : undefined;
  const changes = {
    name: edited.name,
    inputs: anew?.inputs ?? job.inputs,
    tables: computedSpecs(tables),
    bootstrap: { replicates, seed },
  };
  const plan = new Plan(JSON.parse(JSON.stringify({ ...job, ...changes })));
  const { study, warnings } = await checkedTables({ ...loaded, study: edited }, plan, vocabulary);
  const resampling = anew ? [...anew.resampling, ...samplingRemark(plan)] : manifest.resampling;

  const fresh = [...doubts, ...warnings].map(asNotice);
  const notices = unique([...manifest.notices.filter((notice) => !manifest.tableNotices?.includes(notice)), ...fresh]);
  return {
    plan,
    manifest: { ...manifest, id: runIdOf(plan.job), name: study.name, study, resampling, notices, tableNotices: fresh },
    notices: [
      ...fresh,
      `The cases are the ${counted(plan.total, "stored one")}, on ${counted(manifest.records.length, "record")}. No record is read again.`,
    ],
  };
}
