// How often the interval of a change between two runs holds the true change, on made-up suites.

import { expect, test } from "vitest";
import { vocabulary } from "../../src/analyses/domain.ts";
import { Random } from "../../src/common/random.ts";
import { studentT } from "../../src/stats/intervals.ts";
import { pairedErrors } from "../../src/sweep/reduce/paired-errors.ts";
import { withJointClusters } from "../../src/sweep/reduce/shared-clusters.ts";
import { madeUpRun } from "../support/made-up-tables.ts";

const TRIALS = 1000;

/** Each earthquake has one to three records. A parameter's change adds `shift` on average, with some scatter of its own. */
async function isCovered(seed, [shared, onlyA, onlyB], shift) {
  const random = new Random(seed);
  const quakes = Array.from({ length: shared + onlyA + onlyB }, (_, quake) => {
    const [term, change] = [0.4 * random.normal(), 0.3 * random.normal()];
    return Array.from({ length: 1 + random.index(3) }, (_, i) => {
      const y = term + 0.5 * random.normal();
      const changed = y + shift * (1 + change + 0.5 * random.normal());
      return { id: `${quake} ${i}`, hash: `${quake} ${i}`, cluster: `${quake}`, properties: {}, values: [changed, y] };
    });
  });
  const suites = [quakes.slice(0, shared + onlyA), [...quakes.slice(0, shared), ...quakes.slice(shared + onlyA)]].map(
    (each) => each.flat(),
  );
  const inputs = withJointClusters(suites, ({ hash }) => [hash]);
  const runs = suites.map((records, side) => ({
    ...madeUpRun({
      records,
      axes: {},
      tables: { t: { summarize: "y" } },
      outcome: (_, i) => records[i].values[side],
      seed,
      replicates: 100,
    }),
    inputs: inputs[side],
  }));
  const [[{ error, degrees }]] = await pairedErrors(
    runs,
    [{ table: "t", estimate: "mean", rows: [[0, 0]] }],
    vocabulary,
  );
  const [a, b] = suites.map(
    (records, side) => records.reduce((total, { values }) => total + values[side], 0) / records.length,
  );
  return Math.abs(a - b - shift) <= error * studentT(degrees);
}

test.each([
  ["all shared, a parameter changed", [16, 0, 0], 0.3],
  ["some shared, a parameter changed", [12, 6, 4], 0.3],
  ["six added", [14, 6, 0], 0],
  ["one added", [19, 1, 0], 0],
  ["one added, a parameter changed", [19, 1, 0], 0.3],
  ["none shared", [0, 16, 10], 0.3],
])("%s", async (_, sizes, shift) => {
  let covered = 0;
  for (let seed = 1; seed <= TRIALS; seed++) covered += Number(await isCovered(seed, sizes, shift));
  expect(covered / TRIALS).toBeGreaterThanOrEqual(0.93);
  expect(covered / TRIALS).toBeLessThanOrEqual(0.97);
});
