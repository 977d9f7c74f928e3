// Several commands on one folder, and the user's own files in it.

import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { hostname } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, cliJson, start, until } from "../support/cli.ts";
import { fingerprint, recordFolder, scratch } from "../support/scratch.ts";
import { ROOT, readCsv } from "../support/shared.ts";

const OLD = join(ROOT, "test/fixtures/format-1");

function oldFolder() {
  const folder = scratch();
  cpSync(OLD, folder, { recursive: true });
  return folder;
}

const plugin = (body) => `import { z } from ${JSON.stringify(import.meta.resolve("zod"))};
  import { existsSync } from "node:fs";
  export default { name: "own", parameters: { x: z.number() }, outputs: { y: "" },
    solve: (cases, { acceleration }) => cases.map(({ parameters: { x } }) => { ${body} }) };`;
const withPlugin = (body) =>
  scratch({
    "p.mjs": plugin(body),
    "s.json": JSON.stringify({ records: recordFolder(1), analysis: "own", parameters: { x: [1, 2, 3] } }),
  });
const RUN = ["run", "s.json", "--plugin", "p.mjs", "--out", "out", "--no-report"];
const rowsIn = (cwd) => readCsv(join(cwd, "out/cases.csv"));

test("three upgrades of one folder at once leave one new run and one old", async () => {
  const out = oldFolder();
  const ended = await Promise.all([1, 2, 3].map(() => cliJson(["resume", out, "--no-report"])));
  expect(ended.map(({ work }) => work.solved).sort()).toEqual([0, 0, 16]);
  const kept = readdirSync(join(out, "superseded"));
  expect(kept.map((name) => fingerprint(join(out, "superseded", name)))).toEqual([fingerprint(OLD)]);
  expect(readdirSync(out).sort()).toEqual([
    "cases.csv",
    "job.json",
    "records.csv",
    "run.json",
    "store",
    "superseded",
    "tables",
  ]);
});

test("a run of 0.1.0 whose process still lives is not upgraded", async () => {
  const out = oldFolder();
  const manifest = JSON.parse(readFileSync(join(out, "run.json"), "utf8"));
  writeFileSync(
    join(out, "run.json"),
    JSON.stringify({ ...manifest, status: "running", owner: { host: hostname(), pid: process.pid } }),
  );
  expect(await cli(["resume", out])).toMatchObject({ code: 2, stderr: expect.stringContaining("still working") });
});

test("an edited plugin waits for the run of the last one", async () => {
  const cwd = withPlugin('while (existsSync("wait")); return { status: "ok", values: { y: x } };');
  writeFileSync(join(cwd, "wait"), "");
  const first = start(RUN, { cwd });
  await until(() => existsSync(join(cwd, "out/store/drafts")));
  writeFileSync(join(cwd, "q.mjs"), plugin('return { status: "ok", values: { y: 10 * x } };'));
  const second = start(RUN.with(3, "q.mjs"), { cwd });
  await until(() => second.output.stderr.includes(`Waiting for process ${first.child.pid}`));
  first.child.kill("SIGINT");
  expect([(await first.done).code, (await second.done).code, rowsIn(cwd).map(({ y }) => y)]).toEqual([
    130,
    0,
    [10, 20, 30],
  ]);
});

test("a case that ends V8 itself fails alone", async () => {
  const cwd = withPlugin('if (x === 2) process.abort(); return { status: "ok", values: { y: x } };');
  await cliJson(RUN, { cwd });
  expect(rowsIn(cwd).map(({ y, reason }) => y ?? reason)).toEqual([
    1,
    expect.stringMatching(/^stopped: its process ended: SIGABRT/),
    3,
  ]);
});

test("a plugin that sorts the motion changes no other case, and a misspelt output is named", async () => {
  const cwd = withPlugin(
    'const y = acceleration[100]; acceleration.sort(); return { status: "ok", values: x < 3 ? { y } : { Y: y } };',
  );
  expect((await cliJson(RUN, { cwd })).cautions).toEqual([
    { cases: 1, reason: expect.stringContaining("value for Y") },
  ]);
  const [{ y }, second] = rowsIn(cwd);
  expect(second.y).toBe(y);
});

test("nor does one that flips it twice in a batch, and what it prints is no part of the JSON", async () => {
  const cwd = withPlugin(
    'console.log("flip"); acceleration.reverse(); return { status: "ok", values: { y: acceleration[100] } };',
  );
  await cliJson([...RUN, "--shard-size", 2], { cwd });
  expect(new Set(rowsIn(cwd).map(({ y }) => y)).size).toBe(1);
});

test("a report removes its own old figures, and none of the user's", async () => {
  const out = scratch();
  await cliJson(["run", "demand-spectrum", "--set", "period=1,2", "--out", out]);
  const [own] = readdirSync(join(out, "figures"));
  const svg = readFileSync(join(out, "figures", own), "utf8");
  const files = { "12-pier.svg": "mine", "13-noted.svg": svg.replace("</svg>", "<g/></svg>"), "14-stale.svg": svg };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(out, "figures", name), text);
  await cliJson(["report", out]);
  expect(Object.keys(files).map((name) => existsSync(join(out, "figures", name)))).toEqual([true, true, false]);
});

test("--out is refused in the folder of the records, but not in a new one inside it", async () => {
  const records = recordFolder(1);
  const run = (out) =>
    cli(["run", "demand-spectrum", "--set", "period=1", "--records", records, "--no-report", "--out", out]);
  expect([await run(records), readdirSync(records)]).toMatchObject([
    { code: 2, stderr: expect.stringContaining("holds records") },
    ["r0.csv"],
  ]);
  expect((await run(join(records, "out"))).code).toBe(0);
});
