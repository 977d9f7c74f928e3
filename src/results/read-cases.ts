import { unique } from "../common/collections.ts";
import { InputError } from "../common/errors.ts";
import type { Value } from "../common/values.ts";
import { suggest } from "../common/words.ts";
import { openFolder } from "../run-folder/folder.ts";
import { missingCasesError, solvedIn } from "../run-folder/status.ts";
import { caseColumns, caseFrame, inputColumns } from "../sweep/reduce/case-frame.ts";
import { chunksOf } from "../sweep/store/ranges.ts";
import { readerOf } from "../sweep/store/run.ts";
import { rowsOf } from "../tables/data-frame.ts";
import { explainDamage } from "./read-run.ts";
import type { RunResult } from "./result.ts";

const CASES_AT_ONCE = 4096;

/**
 * A finished run's cases in order, a few thousand in memory at a time. By default a row has the columns of cases.csv, and
 * a blank is null. `columns` may also name any property of a record.
 */
export async function* readCases(
  run: string | Pick<RunResult, "folder">,
  { columns }: { readonly columns?: readonly string[] } = {},
): AsyncGenerator<Record<string, Value>> {
  const stored = await openFolder(typeof run === "string" ? run : run.folder);
  const { plan } = stored;
  const [names, known] = [columns ?? caseColumns(plan), unique([...caseColumns(plan), ...inputColumns(plan)])];
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new InputError(`the cases have no column ${unknown}; ${suggest(unknown, known)}`);
  const missing = plan.total - (await solvedIn(stored.storage, plan.total));
  if (missing > 0) throw missingCasesError(stored, missing);
  const reader = await readerOf(stored);
  for (const range of chunksOf({ start: 0, end: plan.total }, CASES_AT_ONCE)) {
    const frame = caseFrame(plan, await reader.read(range).catch(explainDamage(stored)));
    for (const row of rowsOf(frame, names)) yield Object.fromEntries(names.map((name, i) => [name, row[i]]));
  }
}
