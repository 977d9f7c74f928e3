import { expect, test } from "vitest";
import { shearBuilding } from "../../src/analyses/building/shear-building.ts";
import { constantStrength } from "../../src/analyses/oscillator/constant-strength.ts";
import { parseWith } from "../../src/common/parse.ts";
import { reasonsIn } from "../../src/diagnostics/stored.ts";
import { impulsePushover } from "../../src/index.ts";
import { buildingSchema } from "../../src/structures/building/building.ts";
import { collapseDrifts } from "../../src/structures/building/collapse.ts";
import { NEEDED, solve } from "../support/oscillators.ts";
import { noise } from "../support/scratch.ts";
import { error } from "../support/shared.ts";

const G = 9.80665;
const NONE = { dt: 1, acceleration: new Float64Array() };
const codesOf = ({ reason }) => reasonsIn(reason ?? "").map(({ code }) => code);

/** ω = 10 rad/s, a yield drift of 0.01 m, and a geometric stiffness of θ × 1e5 N/m. */
const oneStorey = (theta, more = {}) => ({
  gravity: true,
  storeys: [{ mass: 1000, stiffness: 1e5, yieldForce: 1e3, height: G / (100 * theta), ...more }],
});
const struck = (structure, initialVelocity, loading = "impulse") =>
  solve(shearBuilding, [{ loading, initialVelocity }], NONE, structure)[0];

const TWO = [
  { mass: 2000, stiffness: 4e5, yieldForce: 4000, postYieldRatio: 0.1, height: 1 },
  { mass: 1000, stiffness: 1e5, yieldForce: 1500, postYieldRatio: 0.05, height: 2.5 },
];
const GEOMETRIC = [3000 * G, (1000 * G) / 2.5];

/** The modes of TWO with these storey stiffnesses, from the characteristic equation. */
function modesOfTwo([k1, k2]) {
  const [m1, m2] = TWO.map(({ mass }) => mass);
  const half = ((k1 + k2) / m1 + k2 / m2) / 2;
  return [-1, 1].map((sign) => {
    const squared = half + sign * Math.sqrt(half ** 2 - (k1 * k2) / (m1 * m2));
    const lower = 1 - (squared * m2) / k2;
    const participation = (m1 * lower + m2) / (m1 * lower ** 2 + m2);
    return { omega: Math.sqrt(squared), vector: [participation * lower, participation] };
  });
}

/** The peaks of TWO by Newmark's average acceleration method, in floor coordinates, with fixed-point iteration. */
function newmark({ dt: recordStep, acceleration: record }, geometric, rayleigh, velocity = 0) {
  const [parts, peaks] = [20, {}];
  const dt = recordStep / parts;
  const storeyOf = (floors, i) => floors[i] - (floors[i - 1] ?? 0);
  let now = { u: [0, 0], v: [velocity, velocity], a: [0, 0], shears: [0, 0] };
  for (let step = 1; step <= (record.length - 1) * parts; step++) {
    const sample = Math.floor(step / parts);
    const ground = record[sample] + ((record[sample + 1] ?? 0) - record[sample]) * (step / parts - sample);
    let next = now;
    for (let pass = 0; pass < 4; pass++) {
      const v = now.v.map((each, i) => each + (dt * (now.a[i] + next.a[i])) / 2);
      const u = now.u.map((each, i) => each + (dt * (now.v[i] + v[i])) / 2);
      const shears = TWO.map(({ stiffness, yieldForce, postYieldRatio: r }, i) => {
        const elastic = now.shears[i] + stiffness * (storeyOf(u, i) - storeyOf(now.u, i));
        const [centre, reach] = [r * stiffness * storeyOf(u, i), (1 - r) * yieldForce];
        return Math.max(centre - reach, Math.min(centre + reach, elastic));
      });
      const forces = TWO.map(
        ({ stiffness }, i) =>
          shears[i] - geometric[i] * storeyOf(u, i) + rayleigh.stiffness * stiffness * storeyOf(v, i),
      );
      const a = TWO.map(({ mass }, i) => ((forces[i + 1] ?? 0) - forces[i]) / mass - rayleigh.mass * v[i] - ground);
      next = { u, v, a, shears };
    }
    now = next;
    for (const i of [0, 1]) {
      const values = { drift: storeyOf(now.u, i), shear: now.shears[i], acceleration: now.a[i] + ground };
      for (const name in values) peaks[name + (i + 1)] = Math.max(peaks[name + (i + 1)] ?? 0, Math.abs(values[name]));
    }
  }
  return peaks;
}

function expectClose(values, expected, tolerance) {
  for (const name in expected) expect(error(values[name], expected[name]), name).toBeLessThan(tolerance);
}

test.each([true, false])("two yielding storeys follow Newmark's method in an earthquake (gravity: %s)", (gravity) => {
  const motion = noise(3, 300);
  const [first, second] = modesOfTwo([4e5, 1e5]).map(({ omega }) => omega);
  const rayleigh = { mass: (0.1 * first * second) / (first + second), stiffness: 0.1 / (first + second) };
  const expected = newmark(motion, gravity ? GEOMETRIC : [0, 0], rayleigh);
  for (const own of [{}, { rayleigh }]) {
    const parameters = { loading: "earthquake", damping: 0.05, freeVibration: 0, step: 5e-4 };
    const [{ values }] = solve(shearBuilding, [parameters], motion, { gravity, storeys: TWO, ...own });
    expectClose(values, expected, 1e-3);
    expect(Math.min(values.ductility1, values.ductility2)).toBeGreaterThan(1);
  }
});

test("and after an impulse, with or without a specimen", async () => {
  const building = { gravity: true, storeys: TWO };
  const still = { dt: 0.01, acceleration: new Float64Array(200) };
  const expected = newmark(still, GEOMETRIC, { mass: 0, stiffness: 0 }, 0.3);
  const cycles = 1.99 / struck(building, 0.3, "srss").values.period1;
  const [{ values }] = solve(shearBuilding, [{ initialVelocity: 0.3, cycles, step: 2e-4 }], NONE, building);
  expectClose(values, expected, 1e-3);

  const specimen = { storeys: [1], impose: async ([drift]) => [1e5 * drift] };
  const tested = await impulsePushover(oneStorey(0.36), { velocity: 0.04, cycles: 1, specimen });
  expect(error(tested.drifts[0], 0.04 / 8)).toBeLessThan(1e-3);
});

test("periods, SRSS and an elastic pushover follow the modes with P–Δ", () => {
  const modes = modesOfTwo(TWO.map(({ stiffness }, i) => stiffness - GEOMETRIC[i]));
  const expectedOf = (used) => {
    const combined = (peakOf) => 0.01 * Math.hypot(...used.map(peakOf));
    const drift2 = combined(({ omega, vector }) => (vector[1] - vector[0]) / omega);
    return {
      period1: (2 * Math.PI) / modes[0].omega,
      period2: (2 * Math.PI) / modes[1].omega,
      drift1: combined(({ omega, vector }) => vector[0] / omega),
      drift2,
      shear2: 1e5 * drift2,
      margin2: 1500 / (1e5 * drift2),
      acceleration1: combined(({ omega, vector }) => vector[0] * omega),
      acceleration2: combined(({ omega, vector }) => vector[1] * omega),
    };
  };
  const building = { gravity: true, storeys: TWO };
  expectClose(struck(building, 0.01, "srss").values, expectedOf(modes), 1e-12);
  expectClose(struck(building, 0.01, "first-mode").values, expectedOf(modes.slice(0, 1)), 1e-6);
});

test.each(["elastic", "bilinear", "clough", "takeda", "takeda-trilinear", "imk", "flag", "bouc-wen"])(
  "one %s storey is the oscillator with stabilityCoefficient, up to its collapse",
  (model) => {
    const rule = { model, ...NEEDED[model], postYieldRatio: 0.02 };
    const oscillator = { ...rule, period: Math.PI / 5, yieldCoefficient: 1 / G, stabilityCoefficient: 0.08 };
    const scales = [0.5, 20].map((intensity) => ({ intensity, damping: 0.05 }));
    const expected = solve(
      constantStrength,
      scales.map((each) => ({ ...each, ...oscillator, stepsPerPeriod: 620 })),
      noise(5),
    );
    const [stood, fell] = solve(
      shearBuilding,
      scales.map((each) => ({ ...each, loading: "earthquake", step: 0.001 })),
      noise(5),
      oneStorey(0.08, rule),
    );
    expect(error(stood.values.drift1, expected[0].values.peakDisplacement)).toBeLessThan(1e-3);
    expect([stood.values.ductility1 > 1, fell.status]).toEqual([true, model === "elastic" ? "ok" : "collapsed"]);
    expect(fell.status).toBe(expected[1].status);
  },
);

const BRACE = { stiffness: 1e5, yieldForce: 500 };
const CAPPED = { model: "imk", cappingDuctility: 2, postCappingRatio: -0.1, residualStrengthRatio: 0.2 };

test.each([
  ["a frame alone", 0.1, {}, 0.1],
  ["hardening above P–Δ", 0.1, { postYieldRatio: 0.11 }, Infinity],
  ["a brace that never breaks", 0.1, { brace: BRACE }, 0.15],
  ["a brace that breaks early", 0.1, { brace: { ...BRACE, breakDrift: 0.05 } }, 0.1],
  ["a brace that holds the storey up until it breaks", 0.1, { brace: { ...BRACE, breakDrift: 0.12 } }, 0.12],
  ["a brace that would break too late", 0.1, { brace: { ...BRACE, breakDrift: 0.2 } }, 0.15],
  ["an elastic brace", 0.1, { brace: { ...BRACE, model: "elastic" } }, Infinity],
  ["a frame that cannot stand alone", 1.2, { model: "elastic", brace: BRACE }, 0.025],
  ["a frame that stands only until it cracks", 2, { model: "takeda-trilinear" }, 0.007 / 3.4],
  ["a falling backbone", 0.1, { ...CAPPED, ultimateDuctility: 20 }, 0.06],
  ["a frame that fails first", 0.1, { ...CAPPED, ultimateDuctility: 4, brace: BRACE }, 0.04],
])("the collapse drift of %s", (_, theta, more, expected) => {
  expect(collapseDrifts(buildingSchema.parse(oneStorey(theta, more)))).toEqual([expect.closeTo(expected, 12)]);
});

test.each(["impulse", "first-mode"])(
  "%s collapses a storey when its energy passes the net backbone's area",
  (loading) => {
    // The area is the springs' work, less that of P–Δ, up to the collapse drift.
    const areas = [
      [{}, 95 - 50],
      [{ brace: { ...BRACE, breakDrift: 0.12 } }, 115 + 58.75 - 72],
    ];
    for (const [more, area] of areas) {
      const [stood, fell] = [0.999, 1.001].map((share) =>
        struck(oneStorey(0.1, more), share * Math.sqrt(area / 500), loading),
      );
      expect([stood.status, fell.status, codesOf(fell)]).toEqual(["ok", "collapsed", ["storey-p-delta-collapse"]]);
    }
  },
);

test("a collapse names its storey and its cause, and SRSS says when it is past one", () => {
  const weakTop = { gravity: true, storeys: [{ ...TWO[0], model: "elastic" }, oneStorey(0.1).storeys[0]] };
  for (const loading of ["impulse", "first-mode"]) {
    expect(struck(weakTop, 1, loading).values).toMatchObject({ criticalStorey: 2, drift2: Infinity });
    const brittle = oneStorey(0.1, { ...CAPPED, ultimateDuctility: 4 });
    expect(codesOf(struck(brittle, 1, loading))).toEqual(["storey-collapsed"]);
  }
  expect(codesOf(struck(oneStorey(0.1), 1, "srss"))).toEqual(["srss-past-collapse"]);
});

test("a storey that needs its brace collapses as soon as the brace runs out of energy", async () => {
  const brace = { ...BRACE, ...CAPPED, stiffness: 1e6, yieldForce: 5e3, ultimateDuctility: 20, energyCapacity: 0.5 };
  const peaks = await impulsePushover(oneStorey(1.2, { model: "elastic", brace }), { velocity: 0.25 });
  expect(peaks).toMatchObject({ collapsed: 1, byPDelta: true, brokenBraces: [1] });
  expect(peaks.drifts[0]).toBeLessThan(0.01);
});

test("a smooth storey that may ratchet is flagged, unless it hardens or is damped", () => {
  const flagged = (postYieldRatio, parameters) => {
    const building = oneStorey(0.05, { model: "bouc-wen", sharpness: 2, postYieldRatio });
    const [outcome] = solve(shearBuilding, [{ intensity: 0.1, ...parameters }], noise(1, 200), building);
    return codesOf(outcome).includes("storey-ratchets");
  };
  const quake = { loading: "earthquake" };
  expect([flagged(0, {}), flagged(0, { ...quake, damping: 0.01 })]).toEqual([true, true]);
  expect([flagged(0.1, {}), flagged(0, quake)]).toEqual([false, false]);
});

test.each([
  [{ gravity: true, storeys: [TWO[0], { ...TWO[1], height: undefined }] }, /^height of storey 2 is missing/],
  [{ storeys: TWO }, /^height 1 of storey 1 has no effect without gravity/],
  [{ gravity: true, storeys: [{ ...TWO[0], height: 0.07 }, TWO[1]] }, /of storey 1 .* buckles .* 420300 N\/m/],
  [{ gravity: true, storeys: [{ ...TWO[0], height: 350 }] }, /is in metres/],
  [{ gravity: true, storeys: [{ ...TWO[0], model: "bouc-wen" }] }, /needs sharpness/],
])("a building that cannot be analysed is refused: %#", (building, message) => {
  expect(() => parseWith(buildingSchema, building)).toThrow(message);
});
