import { expect, test, vi } from "vitest";
import { frameTimeHistory } from "../../src/analyses/frame/history.ts";
import { sum } from "../../src/common/numbers.ts";
import { Lane } from "../../src/structures/frame/fast/lane.ts";
import { dynamicsOf } from "../../src/structures/frame/history/dynamics.ts";
import { fastHistories, plainHistory } from "../../src/structures/frame/history/histories.ts";
import { forceIn } from "../../src/structures/frame/history/monitor.ts";
import { valueAt } from "../../src/structures/frame/linear-form.ts";
import { BRIDGES } from "../../verification/support/bridges.ts";
import { frameOf } from "../support/frames.ts";
import { solve } from "../support/oscillators.ts";
import { randomBridge } from "../support/random-bridges.ts";
import { noise } from "../support/scratch.ts";
import { error } from "../support/shared.ts";

const SEEDS = Array.from({ length: 12 }, (_, i) => i);
const MOTION = noise(3, 300);
const STEP = 0.01;

// In 43 and 203 every hinge of a joint yields at once, while P–Δ acts on the rigid ends.
test.each([...SEEDS, 43, 203])("on random bridge %i the fast solver gives the plain one's results", (seed) => {
  const [dynamics, options] = [dynamicsOf(frameOf(randomBridge(seed))), { step: STEP, scale: 1 + (seed % 3) }];
  const [[fast], plain] = [fastHistories(dynamics, MOTION, [options]), plainHistory(dynamics, MOTION, options)];
  expect([fast.collapse?.name, fast.cutShort]).toEqual([plain.collapse?.name, plain.cutShort]);
  if (plain.collapse) return;
  const differences = [
    ...["peakDisplacement", "peakHingeRotation", "soilDuctility"].map((key) => error(fast[key], plain[key])),
    (fast.endDisplacement - plain.endDisplacement) / plain.peakDisplacement,
    ...[...plain.parts].flatMap(([name, { peak, force, residual }]) => {
      const own = fast.parts.get(name);
      return [error(own.peak, peak), (own.force - force) / (force || 1), (own.residual - residual) / peak];
    }),
  ];
  expect(plain.parts.get("bearing").ductility).toBeGreaterThan(1);
  expect(Math.max(...differences.map(Math.abs))).toBeLessThan(1e-4);
});

test.each(SEEDS)("on random bridge %i the ground's work equals the energy that is stored and lost", (seed) => {
  const dynamics = dynamicsOf(frameOf(randomBridge(seed)));
  const { frame, damping, tracked } = dynamics;
  const read = (state, ground) => ({
    ground,
    displacements: frame.rest.map((_, i) => state.at({ indices: [i], weights: [1] })),
    forces: tracked.map((_, row) => forceIn(state, row)),
    kinetic: sum(frame.masses.map(({ mass }, i) => (mass * state.velocity(i) ** 2) / 2)),
  });
  let [last, input, absorbed, imbalance, largest] = [undefined, 0, 0, 0, 0];
  const observe = (_time, ground, state) => {
    const now = read(state, ground);
    last ??= now;
    const change = (form) => valueAt(form, now.displacements) - valueAt(form, last.displacements);
    const mean = (form) => (valueAt(form, now.displacements) + valueAt(form, last.displacements)) / 2;
    for (const [i, part] of frame.parts.entries()) {
      const [row, moved] = [tracked.indexOf(part), change(part.deformation)];
      const ofSpring = row < 0 ? part.stiffness * mean(part.deformation) : (now.forces[row] + last.forces[row]) / 2;
      absorbed += ((part.damper ? now.forces[row] : ofSpring) + (damping.dashpots[i] * moved) / STEP) * moved;
    }
    for (const { rotation, stiffness } of frame.geometric) absorbed += stiffness * mean(rotation) * change(rotation);
    for (const { movement, mass, direction } of frame.masses) {
      absorbed += (damping.mass * mass * change(movement) ** 2) / STEP;
      if (direction === "x") input -= (mass * (now.ground + last.ground) * change(movement)) / 2;
    }
    absorbed += now.kinetic - last.kinetic;
    absorbed -= sum(frame.weights.map((weight, i) => weight * (now.displacements[i] - last.displacements[i])));
    [last, imbalance, largest] = [now, Math.max(imbalance, Math.abs(absorbed - input)), Math.max(largest, input)];
  };
  fastHistories(dynamics, MOTION, [{ step: STEP, scale: 2, freeVibration: 0, observe }]);
  expect(largest).toBeGreaterThan(1e3);
  expect(imbalance / largest).toBeLessThan(1e-6);
});

test.each([1, 2, 5])("a case of random bridge %i has the same bits in either lane, beside any other case", (seed) => {
  const structure = randomBridge(seed);
  const outcomesOf = (...intensities) =>
    solve(
      frameTimeHistory,
      intensities.map((intensity) => ({ intensity, step: STEP })),
      MOTION,
      structure,
    );
  const [[weak], [strong]] = [outcomesOf(0.7), outcomesOf(2)];
  const [, afterExtreme, ...others] = outcomesOf(1000, 2, 2, 0.7, 0.7);
  expect([afterExtreme, ...others]).toEqual([strong, strong, weak, weak]);
  expect(weak.values.peakDisplacement).toBeLessThan(strong.values.peakDisplacement ?? Infinity);
});

test("a history that the fast solver gives up goes to the plain one, with a reason, and its neighbour is unchanged", () => {
  const outcomes = () => solve(frameTimeHistory, [{ intensity: 3 }, { intensity: 2 }], MOTION, BRIDGES.c2);
  const wanted = outcomes();
  const accept = vi.spyOn(Lane.prototype, "acceptCorrection").mockImplementationOnce(function () {
    this.hasFailed = true;
    return false;
  });
  const [first, second] = outcomes();
  accept.mockRestore();
  expect([wanted[0].reason, first.reason, second]).toEqual([
    undefined,
    expect.stringMatching(/plain solver/),
    wanted[1],
  ]);
  expect(error(first.values.peak_bearing, wanted[0].values.peak_bearing)).toBeLessThan(1e-7);
});
