// IMK, flag, Bouc-Wen, P–Δ and tangent damping against OpenSees, at default settings.

import { expect, test } from "vitest";
import { constantStrength } from "../../src/analyses/oscillator/constant-strength.ts";
import { limitIntensity } from "../../src/analyses/oscillator/limit-intensity.ts";
import { groupBy } from "../../src/common/collections.ts";
import { GRAVITY } from "../../src/common/numbers.ts";
import { readRecords } from "../../src/index.ts";
import { solve } from "../support/oscillators.ts";
import { describeShared, error, reference, referenceMotion, shared, shareWithin } from "../support/shared.ts";

const MODELS = {
  IMKPeakOriented: "imk",
  IMKPinching: "imk",
  SelfCentering: "flag",
  BoucWen: "bouc-wen",
  Steel01: "bilinear",
  Hysteretic: "clough",
};
const SAME = [
  "postYieldRatio",
  "cappingDuctility",
  "postCappingRatio",
  "residualStrengthRatio",
  "ultimateDuctility",
  "energyCapacity",
  "pinchForce",
  "pinchDisplacement",
];

function parametersOf(row) {
  const model = MODELS[row.model];
  const own = { sharpness: row.n, [model === "flag" ? "flagHeight" : "unloadingExponent"]: row.beta };
  const rest = { stabilityCoefficient: row.theta, dampingModel: row.damping, period: row.T_s, damping: row.h };
  const entries = Object.entries({
    model,
    ...Object.fromEntries(SAME.map((name) => [name, row[name]])),
    ...own,
    ...rest,
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== null && value !== undefined));
}

describeShared("more rules", () => {
  test("every unmarked history has its verdict, and 99% their peak within 1%", () => {
    const rows = reference("sdof_history_more_rules.csv").filter(({ status }) => status === "ok");
    const results = [...groupBy(rows, (row) => row.record)].flatMap(([record, own]) => {
      const list = own.map((row) => ({
        ...parametersOf(row),
        yieldCoefficient: row.fy_m_s2 / GRAVITY,
        freeVibration: 0,
      }));
      return solve(constantStrength, list, referenceMotion(record)).map((outcome, i) => ({ ...outcome, row: own[i] }));
    });
    expect(results.filter(({ status, row }) => (status === "collapsed") !== (row.collapsed === 1))).toEqual([]);
    const errors = results.flatMap(({ values, row }) =>
      row.collapsed ? [] : error(values.peakDisplacement, row.u_peak_m),
    );
    expect(shareWithin(errors, 0.01)).toBeGreaterThanOrEqual(0.99);
  });

  test("98% of collapse capacities are within 1%", async () => {
    const errors = [];
    for (const [record, rows] of groupBy(reference("ida_collapse.csv"), (row) => row.record)) {
      const [motion] = await readRecords(shared("records/peer-63", `${record}.AT2`));
      const list = rows.map((row) => ({
        ...parametersOf(row),
        yieldCoefficient: 0.2,
        intensityMeasure: "psa",
        freeVibration: 0,
      }));
      for (const [i, { values }] of solve(limitIntensity, list, motion).entries())
        errors.push(error(values.intensity / (0.2 * GRAVITY), rows[i].R_collapse));
    }
    expect([errors.length, shareWithin(errors, 0.01) >= 0.98]).toEqual([108, true]);
  });
});
