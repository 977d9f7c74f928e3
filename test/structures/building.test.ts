import { setTimeout } from "node:timers/promises";
import { expect, test } from "vitest";
import { shearBuilding } from "../../src/analyses/building/shear-building.ts";
import { constantStrength } from "../../src/analyses/oscillator/constant-strength.ts";
import { groupBy } from "../../src/common/collections.ts";
import { GRAVITY, sum } from "../../src/common/numbers.ts";
import { createSpring } from "../../src/dynamics/hysteresis/rules.ts";
import { elasticResponse } from "../../src/dynamics/sdof/elastic-response.ts";
import { impulsePushover, runStudy } from "../../src/index.ts";
import { buildingModes, buildingSchema } from "../../src/structures/building/building.ts";
import { srssEstimate } from "../../src/structures/building/srss.ts";
import { fromOpenSees, rule, solve } from "../support/oscillators.ts";
import { noise, scratch } from "../support/scratch.ts";
import { describeShared, error, reference, referenceMotion, worst } from "../support/shared.ts";

const NONE = { dt: 1, acceleration: new Float64Array() };
const two = {
  storeys: [
    { mass: 2000, stiffness: 3e6, yieldForce: 3e4, model: "takeda" },
    { mass: 1000, stiffness: 1e6, yieldForce: 9e3, postYieldRatio: 0.05 },
  ],
};
const one = { storeys: [{ mass: 1000, stiffness: 1e5, yieldForce: 1e3 }] };

test("three springs have their published eigenvalues, and participation vectors add up to one", () => {
  const modes = buildingModes(
    buildingSchema.parse({
      storeys: [
        [11.1, 30],
        [22.2, 20],
        [33.3, 10],
      ].map(([mass, stiffness]) => ({ mass, stiffness, yieldForce: 1 })),
    }),
  );
  expect(modes.map(({ period }) => ((2 * Math.PI) / period) ** 2)).toEqual(
    [0.139300647653736, 1.05865310768512, 4.9582024008173].map((value) => expect.closeTo(value, 11)),
  );
  for (const floor of [0, 1, 2]) expect(sum(modes.map((mode) => mode.participationVector[floor]))).toBeCloseTo(1, 12);
});

test.each(["impulse", "first-mode"])("one storey under %s loading gives equal energy, μ = (R² + 1) / 2", (loading) => {
  for (const R of [1.5, 3, 5]) {
    const [{ values }] = solve(shearBuilding, [{ loading, initialVelocity: 0.2 * R, reduction: 0.5 }], NONE, one);
    expect(error(values.ductility1, (R * R + 1) / 2)).toBeLessThan(1e-3);
  }
});

test("V0 can be a record's Sv, or its input energy", () => {
  const { sv, inputEnergy } = elasticResponse(noise(1), Math.PI / 5, 0.02);
  const outcomes = solve(
    shearBuilding,
    ["sv", "energy"].map((initialVelocity) => ({ initialVelocity })),
    noise(1),
    one,
  );
  expect(outcomes.map(({ values }) => values.velocity)).toEqual([
    expect.closeTo(sv, 9),
    expect.closeTo(Math.sqrt(2 * inputEnergy), 9),
  ]);
});

test("an impulse's energy is conserved, as motion and the springs' work", async () => {
  const instants = [];
  await impulsePushover(two, { velocity: 1, step: 1e-4, observe: (instant) => instants.push(instant) });
  let work = 0;
  const errors = instants.slice(1).map((now, i) => {
    work += sum(
      now.drifts.map((drift, n) => ((now.shears[n] + instants[i].shears[n]) * (drift - instants[i].drifts[n])) / 2),
    );
    return error(work + (now.kineticEnergy + instants[i].kineticEnergy) / 2, 1500);
  });
  expect([worst(errors) < 1e-4, work > 1000]).toEqual([true, true]);
});

test("a delayed specimen gives the same result as the built-in spring", async () => {
  const spring = createSpring(rule("takeda", { unloadingExponent: 0.4 }), 3e6, 3e4);
  const specimen = { storeys: [1], impose: ([drift]) => setTimeout(1, [spring.move(drift)]) };
  const elastic = { storeys: [{ ...two.storeys[0], model: "elastic" }, two.storeys[1]] };
  expect(await impulsePushover(elastic, { velocity: 1, cycles: 2, specimen })).toEqual(
    await impulsePushover(two, { velocity: 1, cycles: 2 }),
  );
  await expect(
    impulsePushover(two, { velocity: 1, specimen: { storeys: [2], impose: async () => [] } }),
  ).rejects.toThrow(/gave undefined as the shear of storey 2/);
});

test("each design point lies on the ellipse, and its margin takes it to the collapse plane", () => {
  const { designPoints, modalPeaks, planes, margins } = srssEstimate(buildingSchema.parse(two), 0.1);
  designPoints.forEach((point, storey) => {
    expect(sum(point.map((load, i) => (load / modalPeaks[i]) ** 2))).toBeCloseTo(1, 12);
    expect(sum(point.map((load, i) => load * planes[storey][i])) * margins[storey]).toBeCloseTo(
      two.storeys[storey].yieldForce,
      6,
    );
  });
});

test("the preset's impulse finds the weak top storey that first-mode loading misses, and breaks the brace only at 1 m/s", async () => {
  const { tables } = await runStudy("impulse-pushover", { out: scratch(), report: false });
  const row = (velocity, loading) =>
    tables.loadings.rows.find((each) => each.initialVelocity === velocity && each.loading === loading);
  expect(row(0.5, "impulse")).toMatchObject({ topStorey: row(0.5, "impulse").mean, brokenBraces: 0 });
  expect([
    row(0.5, "impulse").topStorey > 1,
    row(1, "first-mode").topStorey < 1,
    row(1, "impulse").brokenBraces,
  ]).toEqual([true, true, 1]);
});

test("a zero mass, an unstable step and a missing record are named, and a collapse is flagged", async () => {
  const run = (structure, parameters) =>
    runStudy({ analysis: "shear-building", structure, parameters }, { out: scratch() });
  await expect(run({ storeys: [{ ...one.storeys[0], mass: 0 }] }, { initialVelocity: 1 })).rejects.toThrow(
    /storeys.0: mass 0 must be above zero, in kg/,
  );
  await expect(run(one, { initialVelocity: 1, step: 0.3 })).rejects.toThrow(
    /step 0.3 is unstable: central differences need less than 0.2 s/,
  );
  await expect(run(one, { loading: "earthquake" })).rejects.toThrow(/needs records/);
  const falling = { storeys: [{ ...one.storeys[0], postYieldRatio: -0.2 }] };
  expect(
    solve(
      shearBuilding,
      ["impulse", "first-mode"].map((loading) => ({ loading, initialVelocity: 1 })),
      NONE,
      falling,
    ).map(({ status }) => status),
  ).toEqual(["collapsed", "collapsed"]);
});

test("an impulse is followed to its peak after a brace has broken, and a stated length that is too short is flagged", () => {
  const brace = { stiffness: 2e8, yieldForce: 4e5, breakDrift: 0.01 };
  const braced = { storeys: [{ mass: 1e5, stiffness: 2e6, yieldForce: 1e5, brace }] };
  const given = [{}, { cycles: 3 }, { cycles: 30 }, { loading: "srss" }].map((each) => ({
    initialVelocity: 1,
    ...each,
  }));
  const [auto, short, long, srss] = solve(shearBuilding, given, NONE, braced);
  // 50,000 J is the brace's 3,600 J and the frame's 1e5 (d − 0.025).
  expect([error(auto.values.drift1, 0.489) < 1e-3, auto.values.margin1]).toEqual([true, 1]);
  expect([auto.reason, short.reason, long.reason]).toEqual([
    undefined,
    expect.stringMatching(/^cycles ends/),
    undefined,
  ]);
  // The brace breaks long before the frame yields, so the storey never has the sum of their strengths.
  expect(srss.values.margin1 * srss.values.shear1).toBeCloseTo(4.2e5, 3);
});

test.each(["bilinear", "takeda", "takeda-trilinear"])(
  "one %s storey is the oscillator with the same damping",
  (model) => {
    // The record is cut while it still shakes.
    const motion = { dt: 0.01, acceleration: noise(5).acceleration.slice(0, 70) };
    const storeys = [{ mass: 1000, stiffness: 1000 * Math.PI ** 2, yieldForce: 200, model }];
    const [oscillator] = solve(constantStrength, [{ model, period: 2, yieldCoefficient: 0.2 / GRAVITY }], motion);
    const [auto, none] = solve(
      shearBuilding,
      [{}, { freeVibration: 0 }].map((each) => ({ loading: "earthquake", damping: 0.05, ...each })),
      motion,
      { storeys },
    );
    expect(error(auto.values.drift1, oscillator.values.peakDisplacement)).toBeLessThan(1e-3);
    expect([auto.reason, none.reason]).toEqual([undefined, expect.stringMatching(/^freeVibration may end/)]);
  },
);

test("a collapsed building exceeds any ductility in a table", async () => {
  const tables = Object.fromEntries(
    ["peakDuctility", "ductility1", "roofDisplacement"].map((name) => [name, { summarize: `${name} > 100` }]),
  );
  const structure = { storeys: [{ ...one.storeys[0], postYieldRatio: -0.2 }] };
  const run = await runStudy(
    { analysis: "shear-building", structure, parameters: { initialVelocity: [0.1, 1] }, tables },
    { out: scratch() },
  );
  for (const { rows } of Object.values(run.tables)) expect(rows).toMatchObject([{ mean: 0.5, excluded: 0 }]);
});

describeShared("a five-storey building", () => {
  test("has OpenSees's peak drifts to 1%", () => {
    const errors = [...groupBy(reference("shear_building.csv"), (row) => row.record + row.model).values()].flatMap(
      (rows) => {
        const storeys = rows.map((row) => ({
          mass: row.mass_kg,
          stiffness: row.k_N_m,
          yieldForce: row.fy_N,
          ...(row.model === "Elastic" ? { model: "elastic" } : fromOpenSees(row)),
        }));
        const [{ values }] = solve(shearBuilding, [{ loading: "earthquake" }], referenceMotion(rows[0].record), {
          storeys,
          rayleigh: { mass: 0.7, stiffness: 0.0025 },
        });
        return [
          ...rows.map((row) => error(values[`drift${row.storey}`], row.drift_peak_m)),
          error(values.roofDisplacement, rows[4].floor_u_peak_m),
        ];
      },
    );
    expect([errors.length, worst(errors) < 0.01]).toEqual([36, true]);
  });
});
