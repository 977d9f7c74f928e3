// For `inspect` on a solver's case: writes its stored files, and with the solver's file runs it again.

import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { unpack } from "../../analyses/solver/case-archive.ts";
import { runCase } from "../../analyses/solver/run-case.ts";
import type { AnyAnalysis } from "../../analyses/types.ts";
import { InputError } from "../../common/errors.ts";
import type { Value } from "../../common/values.ts";
import { type Diagnostic, message, notice, warning } from "../../diagnostics/diagnostic.ts";
import { noEffect } from "../../diagnostics/ignored-options.ts";
import { writeAtomically } from "../../files/io/write.ts";
import type { RunFolder } from "../../run-folder/folder.ts";
import { archiveName, readArchive } from "../../sweep/store/case-files.ts";
import { Damaged } from "../../sweep/store/checksum.ts";
import type { CaseFiles, Destination } from "./replay-files.ts";
import { storedCase, storedMotion } from "./stored-case.ts";

/** A program's files may have any names, so they go only into an empty folder. */
function checkEmpty(out: string): void {
  if (existsSync(out) && !(statSync(out).isDirectory() && readdirSync(out).length === 0))
    throw new InputError(`--out ${out}: it holds files, which the case's could replace; name an empty or a new folder`);
}

/** A run's folder may come from someone else, so a stored name must not lead out of the case's folder. */
const insideName = (name: string): string => name.replace(/[\\:]|(?<=^|\/)\.\.(?=\/|$)/g, "_");

/** The user may have edited an earlier copy while debugging, so that stays. */
function unusedPlace(out: string): string {
  let place = out;
  for (let n = 2; existsSync(place); n++) place = `${out}-${n}`;
  return place;
}

/** A case without a status is a first case that failed, or one that has not been solved. */
export async function writeSolverCase(
  run: RunFolder,
  index: number,
  { status }: Readonly<Record<string, Value>>,
  analysis: AnyAnalysis | undefined,
  { out, isOwn, png }: Destination,
): Promise<CaseFiles> {
  const warnings: Diagnostic[] = png ? [noEffect("--png", message("solver-has-no-plots"))] : [];
  const name = archiveName(index, status === "failed" || status === null);
  const archive = await readArchive(run.storage, name).catch((error) => {
    if (!(error instanceof Damaged)) throw error;
    warnings.push(warning("case-files-damaged"));
  });
  const place = isOwn ? unusedPlace(out) : out;
  checkEmpty(place);
  const files = (archive ? await unpack(archive) : []).map(([file, bytes]) => {
    const path = join(place, insideName(file));
    writeAtomically(path, bytes);
    return path;
  });
  if (!analysis?.externalProgram) {
    if (files.length === 0) warnings.push(notice("nothing-kept"));
    return { replayed: {}, files, warnings };
  }

  const folder = join(place, "quakesweep-rerun");
  const [{ parameters }, motion] = [storedCase(run, analysis, index), await storedMotion(run, index)];
  const again = await runCase(analysis.externalProgram.solver, parameters, motion, { copyTo: () => folder });
  if (again.status !== status) warnings.push(notice("rerun-differs", { status: again.status, reason: again.reason }));
  const replayed = run.plan.job.outputs.flatMap((output) => {
    const value = again.values?.[output];
    return value !== undefined && Number.isFinite(value) ? [[output, value]] : [];
  });
  return { replayed: Object.fromEntries(replayed), files: [...files, folder], warnings };
}
