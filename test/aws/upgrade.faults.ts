// test/fixtures/bucket-format-1 holds the objects that version 0.1.0 left in an emulated bucket.

import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { cliJson } from "../support/cli.ts";
import { useEmulator } from "../support/emulated.ts";
import { fingerprint, scratch } from "../support/scratch.ts";
import { ROOT, readCsv } from "../support/shared.ts";

const [OBJECTS, PLUGIN] = ["objects", "peak.mjs"].map((name) => join(ROOT, "test/fixtures/bucket-format-1", name));
const aws = useEmulator({ plugins: [PLUGIN] });
const keys = readdirSync(OBJECTS, { recursive: true }).filter((key) => statSync(join(OBJECTS, key)).isFile());
const idOf = (name) => readdirSync(join(OBJECTS, "runs")).find((id) => id.startsWith(name));

beforeAll(() => Promise.all(keys.map((key) => aws.put(key, readFileSync(join(OBJECTS, key))))));

async function solvedHere(name, ...flags) {
  const { study } = JSON.parse(readFileSync(join(OBJECTS, "runs", idOf(name), "run.json"), "utf8"));
  const cwd = scratch({ "s.json": JSON.stringify(study) });
  await cliJson(["run", "s.json", "--out", "out", "--no-report", ...flags], { cwd });
  return fingerprint(join(cwd, "out"));
}

test("its runs are listed, and the finished one is fetched whole", async () => {
  expect((await aws.json(["runs"])).runs.map(({ solved }) => solved)).toEqual([8, 4, 4]);
  const out = scratch();
  expect((await aws.json(["fetch", idOf("finished"), "--out", out])).tables.peaks.rows).toHaveLength(2);
  expect(readCsv(join(out, "cases.csv"))).toHaveLength(8);
});

test.each([
  ["finished", []],
  ["unfinished", ["--detach"]],
])("the %s run is solved anew %j, and its own objects stay as they were", async (name, flags) => {
  const [cwd, id] = [scratch(), idOf(name)];
  expect(await aws.cli(["resume", id, "--no-report", ...flags], { cwd })).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("is solved anew"),
  });
  await aws.idle();
  await aws.json(["fetch", id, "--no-report"], { cwd });
  expect(fingerprint(join(cwd, "runs", id))).toEqual(await solvedHere(name));
  for (const key of keys) expect((await aws.get(key)).equals(readFileSync(join(OBJECTS, key))), key).toBe(true);
});

test("the cases of a plugin that has not changed are kept", async () => {
  const [cwd, id] = [scratch(), idOf("own")];
  const { work } = await aws.json(["resume", id, "--plugin", PLUGIN, "--no-report"], { cwd });
  expect(work).toMatchObject({ solved: 4, reused: 4 });
  expect(fingerprint(join(cwd, "runs", id))).toEqual(await solvedHere("own", "--plugin", PLUGIN));
});

test("a run whose run.json is damaged hides no other", async () => {
  await aws.put("runs/broken-000000000000/run.json", "{");
  const { runs } = await aws.json(["runs"]);
  expect([runs[0].status, runs[1].status]).toEqual(["damaged", "complete"]);
});
