import { join } from "node:path";
import { runStudy } from "../../src/index.ts";
import { readCsv } from "../../verification/support/data.ts";
import { scratch } from "./scratch.ts";

/** Runs a study in this process. `said` is all that it printed, and `csv` reads one of its files. */
export async function ran(study, options = {}) {
  const notices = [];
  const own = { out: join(scratch(), "out"), report: false, jobs: 1, onNotice: (text) => notices.push(text) };
  const result = await runStudy(study, { ...own, ...options });
  return { ...result, said: notices.join("\n"), csv: (name = "cases.csv") => readCsv(join(result.folder, name)) };
}
