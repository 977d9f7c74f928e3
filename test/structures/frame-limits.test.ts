// Frames away from the regular ones: other shapes, default hinges, and limits that are passed.

import { join } from "node:path";
import { expect, test } from "vitest";
import { frameTimeHistory } from "../../src/analyses/frame/history.ts";
import { frameModes } from "../../src/analyses/frame/modes.ts";
import { framePushover } from "../../src/analyses/frame/pushover.ts";
import { constantStrength } from "../../src/analyses/oscillator/constant-strength.ts";
import { elasticSpectrum } from "../../src/analyses/oscillator/elastic-spectrum.ts";
import { GRAVITY } from "../../src/common/numbers.ts";
import { pushFrame } from "../../src/index.ts";
import { readFrame } from "../../src/structures/frame/frame-file.ts";
import { cliJson } from "../support/cli.ts";
import { column, historyOf } from "../support/frames.ts";
import { solve } from "../support/oscillators.ts";
import { asCsv, noise, scratch } from "../support/scratch.ts";
import { error, ROOT } from "../support/shared.ts";

const COLUMN_PERIOD = 2 * Math.PI * Math.sqrt(1e5 / 2.4e7);

test("an inverted L has its fundamental mode, though that moves more mass up and down", () => {
  const section = { E: 2.5e10, A: 1e4, I: 1.33 };
  const nodes = { base: { x: 0, y: 0, fix: true }, knee: { x: 0, y: 8 }, tip: { x: 5, y: 8, mass: 4e5 } };
  const members = [
    { from: "base", to: "knee", ...section },
    { from: "knee", to: "tip", ...section },
  ];
  // The tip's flexibilities, times EI, by virtual work.
  const [xx, xy, yy] = [512 / 3, 160, 200 + 125 / 3];
  const periods = [1, -1].map(
    (sign) => 2 * Math.PI * Math.sqrt((((xx + yy) / 2 + sign * Math.hypot((xx - yy) / 2, xy)) * 4e5) / (2.5e10 * 1.33)),
  );
  const outcomes = solve(frameModes, [{}, { mode: 2 }], undefined, { nodes, members, top: "tip" });
  expect(outcomes.map(({ values }) => values.period)).toEqual(periods.map((period) => expect.closeTo(period, 4)));
});

test("damping is fitted to the mode that moves the top, though light parts have longer ones", () => {
  const model = column();
  for (const [i, I] of [2e-5, 8e-5].entries()) {
    model.nodes[`foot${i}`] = { x: 9 + i, y: 0, fix: true };
    model.nodes[`mast${i}`] = { x: 9 + i, y: 5, massX: 2000 };
    model.members.push({ from: `foot${i}`, to: `mast${i}`, E: 1e10, A: 1, I });
  }
  const [{ values }] = solve(elasticSpectrum, [{ period: COLUMN_PERIOD }], noise(3));
  expect(error(historyOf(model, noise(3)).peakDisplacement, values.sd)).toBeLessThan(0.005);
});

test.each([
  ["bilinear", 0.05],
  ["bilinear", -0.02],
  ["clough", 0.1],
  ["takeda", 0],
  ["takeda-trilinear", 0.05],
])(
  "a cantilever with a default %s hinge at r = %f is the oscillator with that rule, to its rest",
  (model, postYieldRatio) => {
    const structure = column({ hinge: { at: "from", model, yieldMoment: 6e5, postYieldRatio } });
    // The hinge adds 0.3% to the flexibility. A trilinear one cracks, to 0.3 of the stiffness at yield.
    const period = COLUMN_PERIOD * Math.sqrt(1.003 / (model === "takeda-trilinear" ? 0.3 : 1));
    const [{ values }] = solve(
      constantStrength,
      [{ model, period, postYieldRatio, yieldCoefficient: 1.2 / GRAVITY, stepsPerPeriod: 500 }],
      noise(3),
    );
    const history = historyOf(structure, noise(3), { step: 0.001 });
    expect([values.achievedDuctility > 2, history.cutShort]).toEqual([true, undefined]);
    expect(error(history.peakDisplacement, values.peakDisplacement)).toBeLessThan(2e-3);
    expect(Math.abs(history.endDisplacement - values.residualDisplacement) / values.peakDisplacement).toBeLessThan(
      5e-3,
    );
    const [pushed] = solve(framePushover, [{}], undefined, structure);
    expect(pushed.values.peakCoefficient / pushed.values.yieldCoefficient).toBeCloseTo(
      1 + 9 * Math.max(0, postYieldRatio),
      2,
    );
  },
);

test("a hinge past its ultimate rotation, and a history that is cut short, are flagged", () => {
  const reasonOf = (ultimateRotation, parameters = {}, motion = noise(3)) =>
    solve(
      frameTimeHistory,
      [parameters],
      motion,
      column({ hinge: { at: "from", yieldMoment: 1.5e6, ultimateRotation } }),
    )[0].reason;
  expect(reasonOf(1e-4)).toMatch(/^the hinge at base .* passed its ultimateRotation [\d.]+ times over/);
  expect(reasonOf(1)).toBeUndefined();
  const kick = { dt: 0.01, acceleration: Float64Array.of(0, 30, 0) };
  expect([reasonOf(1, { freeVibration: 0 }, kick), reasonOf(1, {}, kick)]).toEqual([
    expect.stringMatching(/before the peak/),
    undefined,
  ]);
});

test("the shortcut takes the parts' own damping, and the soil's share where no footing is named", () => {
  const springs = [{ node: "base", direction: "x", stiffness: 7.2e7, damping: 0.2 }];
  const model = column(
    { damping: 0.01, hinge: { at: "from", yieldMoment: 6e5 } },
    { fix: ["y", "rotation"] },
    { springs },
  );
  expect(solve(frameModes, [{}], undefined, model)[0].values.shortcutError).toBeCloseTo(0, 10);
  const named = pushFrame(model);
  expect(named).toMatchObject({ soilDamping: 0.2, memberDamping: 0.01, warnings: [] });
  expect(pushFrame({ ...model, footing: undefined })).toMatchObject({
    amplitudeRatio: expect.closeTo(named.amplitudeRatio, 10),
    warnings: [expect.stringMatching(/names no footing/)],
    diagnostics: [{ code: "no-footing", severity: "warning" }],
  });
});

test("a frame at rest with a residual displacement still converges", async () => {
  const viaduct = await readFrame(join(ROOT, "examples/viaduct.yaml"));
  const kick = { dt: 0.01, acceleration: Float64Array.of(0, 150, 0) };
  const [auto, long] = solve(frameTimeHistory, [{}, { freeVibration: 40 }], kick, viaduct);
  expect(error(long.values.endDisplacement, auto.values.endDisplacement)).toBeLessThan(0.01);
});

test.each([
  [["rotation"], 1],
  [false, 1],
  [["rotation"], 100],
])("a long pile whose head has fix %j, in soil times %i, is as stiff as Chang's closed form", (fix, soilFactor) => {
  const pile = { head: "head", length: 40, E: 2e11, A: 0.018, I: 5.5e-4, lateralStiffness: 3e7, tipStiffness: 2e8 };
  const model = { top: "head", nodes: { head: { x: 0, y: 0, massX: 1e4, fix } }, piles: [pile] };
  const soil = soilFactor * pile.lateralStiffness;
  const stiffness = soil / (soil / (4 * pile.E * pile.I)) ** 0.25 / (fix ? 1 : 2);
  const [{ values }] = solve(frameModes, [{ soilFactor }], undefined, model);
  expect(error(1e4 * (2 * Math.PI * values.frequency) ** 2, stiffness)).toBeLessThan(0.025);
});

test("a cantilever's hinge is the same at both ends as at its base", () => {
  const [both, base] = [{}, { at: "from" }].map(
    (at) =>
      pushFrame(column({ hinge: { yieldMoment: 6e5, postYieldRatio: 0.1, ...at } }), 0.05).curve.at(-1).coefficient,
  );
  expect(error(both, base)).toBeLessThan(0.002);
});

test("the design commands warn when a softening frame's own history exceeds their result", async () => {
  const hinge = { at: "from", yieldMoment: 4e5, postYieldRatio: -0.15, ultimateRotation: 1 };
  const cwd = scratch({ "f.json": JSON.stringify(column({ hinge })), "w.csv": asCsv(noise(4)) });
  expect(
    (await cliJson(["design", "response", "--frame", "f.json", "--record", "w.csv"], { cwd })).warnings,
  ).toContainEqual(expect.stringMatching(/In its own history the frame collapses/));
  const capacity = ["design", "capacity", "--frame", "f.json", "--record", "w.csv", "--ultimate-displacement", 0.3];
  expect((await cliJson(capacity, { cwd })).warnings.join()).toMatch(
    /--ultimate-displacement has no effect: the force falls.*falls over most of its length/,
  );
});

test("the modes of forty piers whose periods are nearly equal converge", () => {
  const piers = Array.from({ length: 40 }, (_, i) => ({
    node: `n${i}`,
    direction: "x",
    stiffness: 4e6 * (1 + 1e-4 * i),
  }));
  const nodes = Object.fromEntries(piers.map(({ node }, x) => [node, { x, y: 0, massX: 1e5, fix: ["y", "rotation"] }]));
  const [{ values }] = solve(frameModes, [{}], undefined, { nodes, springs: piers, top: "n0" });
  expect(values.period).toBeCloseTo((2 * Math.PI) / Math.sqrt(40), 9);
});
