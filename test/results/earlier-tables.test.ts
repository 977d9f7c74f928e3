// No command overwrites the tables of another release without keeping them.

import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { reduceRun, resumeRun, runStudy } from "../../src/index.ts";
import { cli } from "../support/cli.ts";
import { contentsOf, recordFolder, scratch } from "../support/scratch.ts";
import { ROOT } from "../support/shared.ts";

const keptIn = (out) => readdirSync(join(out, "superseded")).map((name) => join(out, "superseded", name));

test.each([
  ["report", "format-1"],
  ["reduce", "format-2"],
  ["report", "release-0.2.0/run"],
])("%s keeps the tables of %s, once, and says where", async (command, fixture) => {
  const out = scratch();
  cpSync(join(ROOT, "test/fixtures", fixture), out, { recursive: true });
  const before = contentsOf(join(out, "tables"));
  const [first, second] = [await cli([command, out]), await cli([command, out])];
  expect(keptIn(out).map((kept) => contentsOf(join(kept, "tables")))).toEqual([before]);
  expect(first).toMatchObject({ code: 0, stderr: expect.stringContaining(`kept in ${keptIn(out)[0]}`) });
  expect(second).toMatchObject({ code: 0, stderr: expect.not.stringContaining("kept in") });
});

const study = {
  records: recordFolder(2),
  analysis: "elastic-spectrum",
  parameters: { period: [0.3, 0.5, 1] },
  tables: { pooled: { summarize: "sd", by: ["period"] }, own: { summarize: "sd", by: ["record"] } },
};
const retitled = { ...study, tables: { ...study.tables, pooled: { ...study.tables.pooled, title: "Other" } } };

test.each([
  ["run", (out) => runStudy(study, { out })],
  ["resume", (out) => resumeRun(out)],
  ["reduce --tables-only", (out) => reduceRun(out, { tablesOnly: true })],
  ["reduce --study", (out) => reduceRun(out, { study: retitled })],
])("%s keeps all that another release wrote for a run of the same id", async (_, again) => {
  const out = scratch();
  await runStudy(study, { out, xlsx: true });
  await again(out);
  expect(existsSync(join(out, "superseded"))).toBe(false);

  const names = ["tables/pooled.csv", "tables/own.csv", "report.html"];
  for (const name of names) writeFileSync(join(out, name), "earlier");
  rmSync(join(out, "store/tables-release"));
  await again(out);
  const [kept, ...others] = keptIn(out);
  expect(names.map((name) => readFileSync(join(kept, name), "utf8"))).toEqual(names.map(() => "earlier"));
  expect([existsSync(join(kept, "tables.xlsx")), others]).toEqual([true, []]);
  expect(readFileSync(join(out, "tables/pooled.csv"), "utf8")).toMatch(/^period,/);
});
