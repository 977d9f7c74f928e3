// Each kind of study gives the same bytes here and on the emulated AWS.

import { join } from "node:path";
import { expect, test } from "vitest";
import { cliJson } from "../support/cli.ts";
import { useEmulator } from "../support/emulated.ts";
import { ANALYSIS_PROBES, OWN_PROBES } from "../support/probes.ts";
import { fingerprint, recordFolder, scratch } from "../support/scratch.ts";

const aws = useEmulator();
const SMALL = ["--no-report", "--xlsx"];
const bytesOf = (folder) => fingerprint(folder, ["tables.xlsx"]);

async function expectSame(args, cwd, remote = []) {
  await cliJson(["run", ...args, ...SMALL, "--out", "here"], { cwd });
  const { counts, cases } = await aws.json(["run", ...args, ...SMALL, "--out", "there", ...remote], { cwd });
  expect(counts.failed).toBe(0);
  expect([cases > 0, bytesOf(join(cwd, "there"))]).toEqual([true, bytesOf(join(cwd, "here"))]);
}

test.each(OWN_PROBES)("$name", async (study) => {
  const cwd = scratch({ "s.json": JSON.stringify(study), "t.yaml": "tables: { t: { summarize: peakDisplacement } }" });
  await expectSame(["s.json"], cwd, ["--shard-size", 101, "--reduce-size", 150]);
  for (const out of ["here", "there"]) await cliJson(["reduce", out, "--study", "t.yaml", ...SMALL], { cwd });
  expect(bytesOf(join(cwd, "there"))).toEqual(bytesOf(join(cwd, "here")));
});

test("a detached run of an inventory is fetched by its id alone, with its published values", async () => {
  const cwd = scratch({ "s.json": JSON.stringify({ ...OWN_PROBES[0], name: "detached" }) });
  const { id } = await aws.json(["run", "s.json", "--detach", "--out", "begun"], { cwd });
  await aws.idle();
  await aws.json(["fetch", id, ...SMALL, "--out", "there"], { cwd });
  await cliJson(["run", "s.json", ...SMALL, "--out", "here"], { cwd });
  expect(bytesOf(join(cwd, "there"))).toEqual(bytesOf(join(cwd, "here")));
});

test.each(["required-yield-spectrum", "displacement-ratio", "strength-reduction", "elastic-damping"])("%s", (preset) =>
  expectSame([preset, "--records", recordFolder(4)], scratch()),
);

test.each(["to collapse imk", "leaning flag", "leaning bouc-wen", "scaled building", "scaled frame"])("%s", (name) => {
  const study = { ...ANALYSIS_PROBES.find((probe) => probe.name === name), name: "collapse" };
  return expectSame(
    ["s.json"],
    scratch({ "s.json": JSON.stringify({ ...study, tables: { t: { summarize: "scaleFactor" } } }) }),
    ["--shard-size", 3],
  );
});

test("a fragility that is reduced in parts", () =>
  expectSame(["collapse-fragility", "--records", recordFolder(8)], scratch(), [
    "--shard-size",
    101,
    "--reduce-size",
    150,
  ]));
