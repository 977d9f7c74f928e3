// versions.json holds a hash of each probe's results, under the version that gave them. Stored cases of one version
// are mixed freely, so no hash in it may ever change. Where results must change, raise the version and add its hashes.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { builtInAnalyses } from "../../src/analyses/domain.ts";
import { sha256 } from "../../src/common/hash.ts";
import { TABLES_VERSION } from "../../src/tables/version.ts";
import { ANALYSIS_PROBES, OWN_PROBES, runProbes, TABLE_PROBES } from "../support/probes.ts";
import { fingerprint } from "../support/scratch.ts";
import { readCsv } from "../support/shared.ts";
import recorded from "./versions.json" with { type: "json" };

const short = (value) => sha256(JSON.stringify(value)).slice(0, 16);
const ADVICE = "These are not the hashes recorded for this version. If results changed, raise the version";

let parent = "";
beforeAll(async () => {
  parent = await runProbes([...ANALYSIS_PROBES, ...OWN_PROBES, ...TABLE_PROBES]);
});

/** A new parameter adds a column, and changes no outcome. */
function outcomesOf(name) {
  const { outputs } = JSON.parse(readFileSync(join(parent, name, "job.json"), "utf8"));
  const rows = readCsv(join(parent, name, "cases.csv"));
  return [outputs, ...rows.map((row) => ["status", "reason", ...outputs].map((column) => row[column]))];
}

test.each(builtInAnalyses)("$name gives the results of its version $version", ({ name, version }) => {
  const probes = ANALYSIS_PROBES.filter(({ analysis }) => analysis === name).map((probe) => probe.name);
  expect(probes.filter((probe) => outcomesOf(probe).some(([status]) => status === "ok")).length).toBeGreaterThan(
    probes.length / 2,
  );
  const hashes = Object.fromEntries(probes.map((probe) => [probe, short(outcomesOf(probe))]));
  expect(hashes, `${ADVICE}. They are ${JSON.stringify(hashes)}`).toEqual(recorded[`${name} ${version}`]);
});

// A stored job holds no draw and no formula's result, so a release that gave others would misreport its cases.
test("draws and formulas give the values that they always have", () => {
  const valuesOf = (row) => [row.period, row.damping, row.postYieldRatio, row.sample && row.yieldCoefficient];
  const hashes = OWN_PROBES.map(({ name }) => short(readCsv(join(parent, name, "cases.csv")).map(valuesOf)));
  expect(hashes).toEqual(recorded.parameters);
});

test("the tables are those of their version", () => {
  const hashOf = (name) =>
    short(Object.entries(fingerprint(join(parent, name))).filter(([file]) => /^tables.*csv$/.test(file)));
  const hashes = Object.fromEntries(TABLE_PROBES.map(({ name }) => [name, hashOf(name)]));
  expect(hashes, `${ADVICE}. They are ${JSON.stringify(hashes)}`).toEqual(recorded[`tables ${TABLES_VERSION}`]);
});
