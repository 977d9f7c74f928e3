// resume writes the files that the run was asked for.

import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { resumeRun, runStudy } from "../../src/index.ts";
import { cli } from "../support/cli.ts";
import { recordFolder, scratch } from "../support/scratch.ts";

const study = {
  records: recordFolder(2),
  analysis: "elastic-spectrum",
  parameters: { period: [0.3, 0.5, 1] },
  tables: { t: { summarize: "sd", by: ["period"] } },
};

async function interrupted(options) {
  const [out, stop] = [scratch(), new AbortController()];
  const given = { ...options, out, jobs: 1, shardSize: 1, signal: stop.signal, onProgress: () => stop.abort() };
  expect((await runStudy(study, given)).status).toBe("interrupted");
  return out;
}

function outputsIn(out) {
  const names = ["cases.csv", "cases.parquet", "tables.xlsx", "report.html"].filter((name) =>
    existsSync(join(out, name)),
  );
  const hasPng =
    existsSync(join(out, "figures")) && readdirSync(join(out, "figures")).some((name) => name.endsWith(".png"));
  return [...names, ...(hasPng ? ["png"] : [])].join(" ");
}

test.each([
  [{ parquet: true, xlsx: true, png: true }, [], "cases.csv cases.parquet tables.xlsx report.html png"],
  [{ parquet: true, xlsx: true, png: true }, ["--no-parquet", "--no-png"], "cases.csv tables.xlsx report.html"],
  [{ parquet: true, xlsx: true, png: true }, ["--tables-only", "--no-report"], "tables.xlsx"],
  [{ tablesOnly: true, report: false }, [], ""],
  [{ tablesOnly: true, report: false }, ["--no-tables-only", "--report"], "cases.csv report.html"],
  [{ tablesOnly: true, report: false }, ["--parquet"], "cases.csv cases.parquet"],
])("a run with %j, resumed with %j, writes: %s", async (options, flags, outputs) => {
  const out = await interrupted(options);
  expect((await cli(["resume", out, ...flags])).code).toBe(0);
  expect(outputsIn(out)).toBe(outputs);
});

test("a choice that resume changes stays changed, and those that it keeps are said", async () => {
  const [out, notices] = [await interrupted({ xlsx: true, report: false }), []];
  await resumeRun(out, { xlsx: false });
  await resumeRun(out, { onNotice: (text) => notices.push(text) });
  expect(outputsIn(out)).toBe("cases.csv");
  expect(notices).toContain("The run keeps its --no-report. To change that, pass --report.");
});
