import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { frameTimeHistory } from "../../src/analyses/frame/history.ts";
import { frameModes } from "../../src/analyses/frame/modes.ts";
import { constantStrength } from "../../src/analyses/oscillator/constant-strength.ts";
import { GRAVITY } from "../../src/common/numbers.ts";
import { pushFrame, readRecords, runStudy } from "../../src/index.ts";
import { assemble } from "../../src/structures/frame/assemble.ts";
import { Equilibrium } from "../../src/structures/frame/equilibrium.ts";
import { readFrame } from "../../src/structures/frame/frame-file.ts";
import { fitRayleigh } from "../../src/structures/frame/history/damping.ts";
import { dynamicsOf } from "../../src/structures/frame/history/dynamics.ts";
import { plainHistory } from "../../src/structures/frame/history/histories.ts";
import { horizontalModes, subspaceIteration } from "../../src/structures/frame/modes.ts";
import { cliJson } from "../support/cli.ts";
import { column, frameOf, historyOf, VIADUCT } from "../support/frames.ts";
import { solve } from "../support/oscillators.ts";
import { noise, scratch } from "../support/scratch.ts";
import { describeShared, error, readCsv, reference, referenceMotion, shared } from "../support/shared.ts";

test("h = hG α + hE (1 − α) exactly for a column and a sway spring in series", () => {
  const model = column(
    {},
    { fix: ["y", "rotation"] },
    { springs: [{ node: "base", direction: "x", stiffness: 7.2e7 }] },
  );
  const outcomes = solve(
    frameModes,
    [1, 0.01, 100].map((soilFactor) => ({ soilFactor })),
    undefined,
    model,
  );
  expect(outcomes[0].values).toMatchObject({
    amplitudeRatio: expect.closeTo(0.25, 12),
    modalDamping: expect.closeTo(0.1125, 12),
    effectiveMassRatio: expect.closeTo(1, 12),
  });
  for (const { values } of outcomes) expect(values.shortcutError).toBeCloseTo(0, 12);
});

test("the footing's rotation is taken out of the amplitude ratio, and rigid zones are exact", () => {
  const springs = [
    { node: "base", direction: "x", stiffness: 2.4e7 },
    { node: "base", direction: "rotation", stiffness: 6e8 },
  ];
  const [{ values }] = solve(frameModes, [{}], undefined, column({}, { fix: ["y"] }, { springs }));
  expect(values).toMatchObject({
    amplitudeRatio: expect.closeTo(1 / 2, 10),
    amplitudeRatioWithRotation: expect.closeTo(1 / 3, 10),
  });
  const periodOf = (model) => subspaceIteration(frameOf(model), 1)[0].period;
  const stub = column({ from: "foot" }, undefined, { rigid: [["foot", "base"]] });
  stub.nodes.foot = { x: 0, y: 1 };
  for (const model of [stub, column({ rigidEnds: [1, 0] })])
    expect(periodOf(model)).toBeCloseTo(2 * Math.PI * Math.sqrt((1e5 * 64) / 3e9), 10);
});

test.each([
  ["bilinear", 0],
  ["bilinear", 0.05],
  ["clough", 0.05],
])("a column with a %s hinge at r = %f is the oscillator", (model, r) => {
  // The hinge is as flexible as the column, so together they have 12 MN/m.
  const structure = column({ hinge: { at: "from", model, yieldMoment: 6e5, stiffness: 6e8, postYieldRatio: r } });
  const [period, yieldCoefficient] = [2 * Math.PI * Math.sqrt(1e5 / 1.2e7), 1.2 / GRAVITY];
  expect(pushFrame(structure)).toMatchObject({
    period: expect.closeTo(period, 4),
    yieldCoefficient: expect.closeTo(yieldCoefficient, 5),
    yieldDisplacement: expect.closeTo(0.01, 6),
  });
  const [{ values }] = solve(
    constantStrength,
    [{ model, period, yieldCoefficient, postYieldRatio: (2 * r) / (1 + r), freeVibration: 0, stepsPerPeriod: 500 }],
    noise(3),
  );
  expect(values.achievedDuctility).toBeGreaterThan(2);
  expect(error(historyOf(structure, noise(3), { step: 0.001 }).peakDisplacement, values.peakDisplacement)).toBeLessThan(
    1e-3,
  );
});

test("a portal with nearly rigid hinges reaches its plastic collapse load, 4 Mp / H", () => {
  const section = { E: 2e11, A: 0.1, I: 1e-3 };
  const nodes = {
    a: { x: 0, y: 0, fix: true },
    b: { x: 0, y: 4, mass: 5e4 },
    c: { x: 6, y: 4, mass: 5e4 },
    d: { x: 6, y: 0, fix: true },
  };
  const members = [
    { from: "a", to: "b", ...section, hinge: { yieldMoment: 3e5 } },
    { from: "b", to: "c", ...section },
    { from: "d", to: "c", ...section, hinge: { yieldMoment: 3e5 } },
  ];
  expect(pushFrame({ nodes, members, top: "b" }).curve.at(-1).coefficient * 1e5 * GRAVITY).toBeCloseTo(3e5, 0);
  expect(historyOf({ nodes, members, top: "b" }, noise(4)).peakHingeRotation).toBeGreaterThan(1e-4);
});

test("Rayleigh damping gives the first two horizontal modes their own", async () => {
  const frame = assemble(await readFrame(VIADUCT));
  const modes = horizontalModes(frame, 2);
  const { mass, stiffness } = fitRayleigh(frame, modes);
  for (const { period, modalDamping } of modes)
    expect(error((mass * period) / (4 * Math.PI) + (stiffness * Math.PI) / period, modalDamping)).toBeLessThan(0.03);
});

test("a mechanism, a missing node and a zero mass are named", () => {
  expect(() => pushFrame(column({}, { fix: ["x", "y"] }))).toThrow(/mechanism: nothing holds node \w+ in/);
  expect(() => pushFrame(column({ to: "tpo" }))).toThrow(/to "tpo" is not a node/);
  expect(() => pushFrame({ ...column(), nodes: { ...column().nodes, top: { x: 0, y: 5 } } })).toThrow(/zero mass/);
  expect(() => pushFrame(column())).toThrow(/never yields/);
});

test("a step that does not converge is subdivided, and then fails", () => {
  const peak = () => plainHistory(dynamicsOf(frameOf(column())), noise(3)).peakDisplacement;
  const wanted = peak();
  const solver = vi.spyOn(Equilibrium.prototype, "solve").mockReturnValueOnce(undefined).mockReturnValueOnce(undefined);
  expect(error(peak(), wanted)).toBeLessThan(1e-4);
  solver.mockReturnValue(undefined);
  expect(peak).toThrow(/the step at 0 s did not converge, even when divided by 256/);
  solver.mockRestore();
});

test("the matrix grows with the bandwidth, however the nodes are numbered", () => {
  const tower = (count) => {
    const nodes = Object.fromEntries(
      Array.from({ length: count }, (_, i) => (i * 37) % count).map((n) => [
        `n${n}`,
        { x: 0, y: n, mass: 1, fix: n === 0 },
      ]),
    );
    const members = Array.from({ length: count - 1 }, (_, i) => (i * 41) % (count - 1)).map((n) => ({
      from: `n${n}`,
      to: `n${n + 1}`,
      E: 1,
      A: 1,
      I: 1,
    }));
    return frameOf({ nodes, members, top: "n1" }).stiffness.lower.length;
  };
  expect(tower(200) / tower(50)).toBeLessThan(4.3);
});

test("the preset solves five structures over 9 × 9 stiffnesses, and reports the shortcut's error", async () => {
  const { counts, tables, folder } = await runStudy("foundation-damping", { out: scratch(), report: false });
  expect([counts.ok, tables["shortcut-error"].rows.map((row) => row.count)]).toEqual([405, [81, 81, 81, 81, 81]]);
  expect(
    readCsv(join(folder, "cases.csv")).every(
      (row) => row.modalDamping > 0.05 && row.modalDamping < 0.3 && row.amplitudeRatio > 0,
    ),
  ).toBe(true);
});

describeShared("frames", () => {
  test("Bathe and Wilson's has OpenSees's peak under El Centro, in feet", () => {
    const nodes = reference("frame_bathe_wilson_nodes.csv").map(({ node, x, y, fixed }) => [
      node,
      { x, y, fix: fixed === 1 },
    ]);
    const members = reference("frame_bathe_wilson_elements.csv").map(
      ({ node_i, node_j, A, E, I, mass_per_length }) => ({
        from: node_i,
        to: node_j,
        A,
        E,
        I,
        massPerLength: mass_per_length,
      }),
    );
    const rayleigh = { mass: 0.0646026, stiffness: 0.0206584 };
    const model = { nodes: Object.fromEntries(nodes), members, top: 100, rayleigh };
    const { dt, acceleration } = referenceMotion("elcentro");
    const motion = { dt, acceleration: acceleration.map((value) => value / 0.3048) };
    expect(error(historyOf(model, motion, { step: 0.02 }).peakDisplacement, 1.911582743)).toBeLessThan(1e-6);
  });

  test("on Spectrum II G3 the first viaduct's corrected spectrum is nearer its history than the standard one", async () => {
    const wave = shared("records/railway/L2スペクトルⅡ(G3地盤).SPR");
    const [{ values }] = solve(frameTimeHistory, [{}], (await readRecords(wave))[0], await readFrame(VIADUCT));
    expect([
      error(values.correctedDisplacement, values.peakDisplacement) < 0.1,
      error(values.standardDisplacement, values.peakDisplacement) > 0.15,
    ]).toEqual([true, true]);
    expect((await cliJson(["design", "response", "--frame", VIADUCT, "--record", wave])).corrected.displacement).toBe(
      values.correctedDisplacement,
    );
    expect((await cliJson(["design", "capacity", "--frame", VIADUCT, "--record", wave])).ductility).toBeGreaterThan(3);
  });
});
