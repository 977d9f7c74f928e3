// Storeys, hinges and soil springs of the rules imk, flag and bouc-wen, and structures under scaled records.

import { describe, expect, test } from "vitest";
import { shearBuilding } from "../../src/analyses/building/shear-building.ts";
import { frameTimeHistory } from "../../src/analyses/frame/history.ts";
import { framePushover } from "../../src/analyses/frame/pushover.ts";
import { constantStrength } from "../../src/analyses/oscillator/constant-strength.ts";
import { elasticSpectrum } from "../../src/analyses/oscillator/elastic-spectrum.ts";
import { GRAVITY } from "../../src/common/numbers.ts";
import { column } from "../support/frames.ts";
import { NEEDED, solve } from "../support/oscillators.ts";
import { noise } from "../support/scratch.ts";
import { error } from "../support/shared.ts";

const [mass, stiffness, yieldForce] = [1e5, 2.4e7, 3e5];
const period = 2 * Math.PI * Math.sqrt(mass / stiffness);
const rayleigh = { mass: (4 * Math.PI * 0.05) / period, stiffness: 0 };
const motion = noise(5);

/** One storey, a cantilever with a hinge, and a mass on a soil spring, each of which is the oscillator. */
function twinsOf(rule, parameters) {
  const first = (...args) => solve(args[0], [{ ...parameters, ...args[1] }], motion, args[2])[0];
  const soil = {
    nodes: { top: { x: 0, y: 0, massX: mass, fix: ["y", "rotation"] } },
    springs: [{ node: "top", direction: "x", stiffness, yieldForce, ...rule }],
    top: "top",
    rayleigh,
  };
  const hinged = column({ hinge: { at: "from", yieldMoment: 5 * yieldForce, ...rule } }, undefined, { rayleigh });
  return [
    first(constantStrength, { ...rule, period, yieldCoefficient: yieldForce / mass / GRAVITY, stepsPerPeriod: 400 }),
    first(
      shearBuilding,
      { loading: "earthquake", damping: 0.05 },
      { storeys: [{ mass, stiffness, yieldForce, ...rule }] },
    ),
    ...[hinged, soil].map((frame) => first(frameTimeHistory, { step: 0.001 }, frame)),
  ];
}

describe.each(Object.keys(NEEDED))("%s", (model) => {
  const rule = { model, postYieldRatio: 0.05, ...NEEDED[model] };

  test.each([0.7, 1.5])("a storey, a hinge and a soil spring are the oscillator, at %f times a record", (intensity) => {
    const [{ values: wanted }, ...others] = twinsOf(rule, { intensity });
    expect(wanted.achievedDuctility).toBeGreaterThan(intensity + 0.3);
    for (const { values, reason } of others)
      expect(error(values?.peakDisplacement ?? values?.roofDisplacement, wanted.peakDisplacement), reason).toBeLessThan(
        0.01,
      );
    expect(others[1].reason).toContain(`the railway standard's loop in place of ${model}`);
  });

  test("a hinge's pushover yields at the oscillator's yield displacement", () => {
    const [{ values }] = solve(
      framePushover,
      [{}],
      undefined,
      column({ hinge: { at: "from", yieldMoment: 5 * yieldForce, ...rule } }),
    );
    expect(error(values.yieldDisplacement, yieldForce / stiffness)).toBeLessThan(0.005);
  });
});

const IMK = { model: "imk", ...NEEDED.imk };

test.each([
  ["its energy", { energyCapacity: 3, ultimateDuctility: 1000, postCappingRatio: 0 }],
  ["its ultimate ductility", { cappingDuctility: 2, ultimateDuctility: 2 }],
])("each collapses when the spring has used up %s", (_, more) => {
  expect(twinsOf({ ...IMK, ...more }, { intensity: 1.5 }).map(({ status }) => status)).toEqual(
    new Array(4).fill("collapsed"),
  );
});

test.each([
  ["earthquake", { energyCapacity: 2, ultimateDuctility: 1000, postCappingRatio: 0 }],
  ["earthquake", { cappingDuctility: 2, ultimateDuctility: 2 }],
  ["first-mode", { cappingDuctility: 2, ultimateDuctility: 2 }],
])("under %s a brace that fails is counted as broken, and the storey stands", (loading, more) => {
  const storeys = [{ mass, stiffness, yieldForce, brace: { stiffness, yieldForce: 5e4, ...IMK, ...more } }];
  const [{ status, values }] = solve(shearBuilding, [{ loading, initialVelocity: 0.5 }], motion, { storeys });
  expect([status, values.brokenBraces]).toEqual(["ok", 1]);
});

test.each([
  [shearBuilding, { loading: "earthquake" }, { storeys: [{ mass, stiffness, yieldForce }] }],
  [shearBuilding, { initialVelocity: "sv" }, { storeys: [{ mass, stiffness, yieldForce }] }],
  [shearBuilding, { initialVelocity: "energy", loading: "srss" }, { storeys: [{ mass, stiffness, yieldForce }] }],
  [frameTimeHistory, {}, column({ hinge: { at: "from", yieldMoment: 5 * yieldForce } })],
])("a structure at an intensity gives every output of the scaled record: %#", (analysis, parameters, structure) => {
  const [{ values: own }] = solve(elasticSpectrum, [{ period }], motion);
  const [{ values }] = solve(analysis, [{ ...parameters, intensityMeasure: "psa", intensity: 12 }], motion, structure);
  expect(error(values.scaleFactor, 12 / own.psa)).toBeLessThan(0.005);
  const scaled = { ...motion, acceleration: motion.acceleration.map((value) => value * values.scaleFactor) };
  const [{ values: wanted }] = solve(analysis, [parameters], scaled, structure);
  for (const [name, value] of Object.entries(wanted))
    if (name !== "scaleFactor")
      expect(values[name], name).toEqual(value && expect.closeTo(value, 5 - Math.log10(Math.abs(value))));
});
