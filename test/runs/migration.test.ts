// Stored runs meet a later release. test/fixtures/format-1 was written by version 0.1.0.

import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { domainWith } from "../../src/analyses/domain.ts";
import { fingerprintOf } from "../../src/analyses/plugins.ts";
import { sha256 } from "../../src/common/hash.ts";
import { newManifest } from "../../src/run-folder/manifest.ts";
import { prepareAgain } from "../../src/runs/migrate.ts";
import { loadStudy } from "../../src/study/load/load.ts";
import { presetNames } from "../../src/study/load/presets.ts";
import { prepare } from "../../src/study/prepare.ts";
import { cli, cliJson, start, until } from "../support/cli.ts";
import { fingerprint, scratch } from "../support/scratch.ts";
import { ROOT, readCsv } from "../support/shared.ts";

const OLD = join(ROOT, "test/fixtures/format-1");
const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, "run.json"), "utf8"));
const edit = (folder, changes) =>
  writeFileSync(join(folder, "run.json"), JSON.stringify({ ...manifestIn(folder), ...changes }));
const { id: oldId, study } = manifestIn(OLD);
const studyFile = join(scratch({ "s.json": JSON.stringify(study) }), "s.json");
const run = (out, ...more) => ["run", studyFile, "--no-report", "--out", out, ...more];

function oldFolder(finished = true) {
  const folder = scratch();
  cpSync(OLD, folder, { recursive: true });
  if (finished) return folder;
  for (const name of ["cases.csv", "tables", "store/shards"]) rmSync(join(folder, name), { recursive: true });
  edit(folder, { status: "interrupted", counts: undefined });
  return folder;
}

const fresh = scratch();
beforeAll(() => cliJson(run(fresh)));

describe.each([true, false])("a run of 0.1.0 (finished: %s)", (finished) => {
  test.each([
    ["resume", (out) => ["resume", out, "--no-report"]],
    ["running again", run],
  ])("is solved anew by %s, and kept", async (_, argsFor) => {
    const out = oldFolder(finished);
    const { code, stdout, stderr } = await cli([...argsFor(out), "--json"]);
    expect([code, stderr]).toEqual([0, expect.stringMatching(/is solved anew: it was solved by quakesweep 0\.1\.0/)]);
    expect(JSON.parse(stdout)).toMatchObject({ folder: out, work: { solved: 16, reused: 0 } });
    expect(fingerprint(out)).toEqual(fingerprint(fresh));
    const kept = join(out, "superseded", oldId);
    expect(finished ? fingerprint(kept) : manifestIn(kept).id).toEqual(finished ? fingerprint(OLD) : oldId);
  });

  test("gives --reuse no case, which is said", async () => {
    const out = scratch();
    expect(await cli(run(out, "--reuse", oldFolder(finished)))).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/No case is reused.*solved anew/),
    });
    expect(fingerprint(out)).toEqual(fingerprint(fresh));
  });
});

test("another study is still refused in an old run's folder", async () => {
  const out = oldFolder();
  expect(await cli(run(out, "--set", "period=0.6"))).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/differs in: parameters/),
  });
  expect(readdirSync(out).sort()).toEqual(readdirSync(OLD).sort());
});

test("a release that changed no result keeps the run's id and its cases", async () => {
  const [out, other] = [scratch(), scratch()];
  cpSync(fresh, out, { recursive: true });
  for (const args of [["resume", out, "--no-report"], run(out)]) {
    edit(out, { engine: "0.1.9+00000000" });
    expect((await cliJson(args)).work).toEqual({ solved: 0, resumed: 16, reused: 0 });
  }
  edit(out, { engine: "0.1.9+00000000" });
  expect((await cliJson(run(other, "--reuse", out))).work.reused).toBe(16);
  expect(existsSync(join(out, "superseded"))).toBe(false);
});

test.each(presetNames())("%s makes the same job again from its run.json", async (name) => {
  const prepared = await prepare(await loadStudy(name), domainWith());
  const manifest = JSON.parse(JSON.stringify(newManifest(prepared)));
  expect((await prepareAgain({ manifest, folder: "", plan: prepared.plan }, domainWith())).id).toBe(prepared.id);
});

test.each([".upgrade-clearing-old", ".upgrade-arriving"])(
  "a change of places that was killed at %s is finished by any command",
  async (stage) => {
    const out = oldFolder();
    cpSync(fresh, join(out, stage), { recursive: true });
    mkdirSync(join(out, "superseded/old"), { recursive: true });
    for (const name of stage.endsWith("old") ? ["tables", "job.json"] : readdirSync(OLD))
      renameSync(join(out, name), join(out, "superseded/old", name));
    if (!stage.endsWith("old")) renameSync(join(out, stage, "tables"), join(out, "tables"));
    expect(await cliJson(["status", out])).toMatchObject({ status: "complete", id: manifestIn(fresh).id });
    expect([fingerprint(out), fingerprint(join(out, "superseded/old"))]).toEqual([
      fingerprint(fresh),
      fingerprint(OLD),
    ]);
  },
);

describe("a plugin", () => {
  const source = (factor, more = "") => `import { z } from ${JSON.stringify(import.meta.resolve("zod"))};
    import { existsSync } from "node:fs";
    export default { name: "own", records: "none", parameters: { x: z.number() ${more} }, outputs: { y: "" },
      solve: (cases) => cases.map(({ parameters: { x } }) => {
        while (x === 4 && existsSync("wait"));
        return { status: "ok", values: { y: ${factor} * x } };
      }) };`;
  const args = ["run", "s.yaml", "--plugin", "p.mjs", "--out", "out", "--no-report", "--shard-size", 1, "--jobs", 1];
  const values = (cwd) => readCsv(join(cwd, "out/cases.csv")).map(({ y }) => y);

  test("that is edited leaves the old results in place until the new are whole, however often it is edited", async () => {
    const cwd = scratch({ "p.mjs": source(1), "s.yaml": "analysis: own\nparameters: { x: [1, 2, 3, 4] }" });
    await cliJson(args, { cwd });
    writeFileSync(join(cwd, "wait"), "");
    for (const factor of [10, 100]) {
      writeFileSync(join(cwd, "p.mjs"), source(factor));
      const { child, done, output } = start(args, { cwd });
      await until(
        () =>
          /solved anew/.test(output.stderr) && existsSync(join(cwd, "out/.upgrade/store/shards/0000000002-0000000003")),
      );
      child.kill("SIGINT");
      expect(await done).toMatchObject({ code: 130, stderr: expect.stringContaining("quakesweep resume out ") });
      expect(values(cwd)).toEqual([1, 2, 3, 4]);
      expect(await cliJson(["status", "out"], { cwd })).toMatchObject({ status: "interrupted", solved: 3 });
    }
    rmSync(join(cwd, "wait"));
    expect((await cliJson(["resume", "out", "--plugin", "p.mjs", "--no-report"], { cwd })).work.solved).toBe(1);
    expect([values(cwd), readdirSync(join(cwd, "out/superseded")).length]).toEqual([[100, 200, 300, 400], 2]);
  });

  test("keeps its cases when its analysis gains a parameter, but only at that one's default", async () => {
    const cwd = scratch({
      "p.mjs": 'export { default } from "./inner.mjs";',
      "inner.mjs": source(1),
      "s.yaml": "analysis: own\nparameters: { x: [1, 2, 3] }",
    });
    await cliJson(args, { cwd });
    writeFileSync(join(cwd, "inner.mjs"), source(1, ", k: z.number().default(2)"));
    const more = ["--set", "k=1,2", "--reuse", "out", "--out", "more"];
    expect((await cliJson([...args, ...more], { cwd })).work).toMatchObject({ solved: 3, reused: 3 });
    edit(join(cwd, "out"), { engine: "0.1.9+00000000" });
    expect((await cliJson(args, { cwd })).work).toMatchObject({ solved: 0, reused: 3 });
  });

  test.each([
    ['import { defineAnalysis, z } from "quakesweep";\nimport fs from "node:fs";\nexport default {};', true],
    ['import {\n  z,\n  pushFrame } from "quakesweep";', false],
    ['import * as all from "quakesweep";', false],
    ['import helper from "./helper.mjs";', false],
    ['const { pushFrame } = await import("quakesweep");', false],
  ])("outlives a release only if it computes without the library: %j", (text, outlives) => {
    expect(fingerprintOf(Buffer.from(text)) === sha256(text).slice(0, 8)).toBe(outlives);
  });
});
