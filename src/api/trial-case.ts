// For `plan`: runs one case of a solver, to show that it works and how long it takes.

import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { motionOf } from "../analyses/domain.ts";
import { runCase } from "../analyses/solver/run-case.ts";
import type { SolverProgram } from "../analyses/types.ts";
import { within } from "../common/errors.ts";
import { significant } from "../common/numbers.ts";
import type { ExecutionOptions } from "../runs/options.ts";
import type { Prepared } from "../study/prepare.ts";
import type { RecordBuffer } from "../study/record-buffer.ts";
import { caseMaker } from "../sweep/job/cases.ts";

export interface TrialCase {
  /** Its row of cases.csv. */
  readonly row: number;
  readonly record?: string;
  readonly command: string;
  /** The content of case.json, and the names of the files in the folder. */
  readonly given: { readonly case: object; readonly files: readonly string[] };
  readonly status: string;
  readonly values: Readonly<Record<string, number | undefined>>;
  readonly reason?: string;
  readonly seconds: number;
  /** Of its stored files, if it was solved. */
  readonly keptBytes: number;
  /** If it failed, a copy of its folder. */
  readonly folder?: string;
}

/** The first case on the record of median length. */
export async function tryCase(
  { plan, analysis }: Prepared,
  { solver, command }: SolverProgram,
  records: RecordBuffer,
  { caseTimeout, signal }: ExecutionOptions,
): Promise<TrialCase> {
  const byLength = plan.blocks.toSorted((a, b) => a.input.samples - b.input.samples);
  const { input, grid, start } = byLength[Math.floor((byLength.length - 1) / 2)];
  const { parameters } = within(`row ${start + 1}`, () => caseMaker(analysis, grid)(0));
  const motion = motionOf(input.hash === "" ? undefined : records.get(input.hash));
  let folder: string | undefined;
  const copyTo = (hasFailed: boolean): string | undefined => {
    folder = hasFailed ? mkdtempSync(join(tmpdir(), "quakesweep-trial-")) : undefined;
    return folder;
  };
  const run = await runCase(solver, parameters, motion, { seconds: caseTimeout, signal, copyTo });
  const values = Object.entries(run.values ?? {}).filter(([name]) => plan.job.outputs.includes(name));
  return {
    row: start + 1,
    record: input.id || undefined,
    command,
    given: run.given,
    status: run.status,
    values: Object.fromEntries(values),
    reason: run.reason,
    seconds: significant(run.seconds, 3),
    keptBytes: folder ? 0 : (run.archive?.length ?? 0),
    folder,
  };
}
