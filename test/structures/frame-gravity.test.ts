import { expect, test } from "vitest";
import { frameTimeHistory } from "../../src/analyses/frame/history.ts";
import { frameModes } from "../../src/analyses/frame/modes.ts";
import { framePushover } from "../../src/analyses/frame/pushover.ts";
import { constantStrength } from "../../src/analyses/oscillator/constant-strength.ts";
import { GRAVITY } from "../../src/common/numbers.ts";
import { pushFrame } from "../../src/index.ts";
import { valueAt } from "../../src/structures/frame/linear-form.ts";
import { BRIDGES } from "../../verification/support/bridges.ts";
import { storeyFrame } from "../../verification/support/frames.ts";
import { column, frameOf } from "../support/frames.ts";
import { solve } from "../support/oscillators.ts";
import { noise } from "../support/scratch.ts";
import { error } from "../support/shared.ts";

const periodOf = (model) => solve(frameModes, [{}], undefined, model)[0].values.period;
const ROCKING = [{ node: "base", direction: "rotation", stiffness: 1e8 }];
const weighted = (model, weight) => ({
  ...model,
  gravity: true,
  nodes: { ...model.nodes, top: { ...model.nodes.top, weight } },
});

test.each([
  ["a stiff member", { E: 1e16 }, {}],
  ["rigid ends", { E: 1e16, rigidEnds: [3, 1] }, {}],
  ["a rigid body", {}, { members: [], rigid: [["base", "top"]] }],
])("a weight W at the height h on %s takes W h from the rocking stiffness", (_, member, more) => {
  const model = weighted(column(member, { fix: ["x", "y"] }, { springs: ROCKING, ...more }), 8e6);
  expect(error(periodOf(model), 2 * Math.PI * Math.sqrt((1e5 * 25) / (1e8 - 8e6 * 5)))).toBeLessThan(1e-6);
  expect(error(periodOf({ ...model, pDelta: false }), 2 * Math.PI * Math.sqrt((1e5 * 25) / 1e8))).toBeLessThan(1e-6);
});

test("a rigid pier has P–Δ from the weight that a girder or a bearing puts on it", () => {
  const pier = column(
    {},
    { fix: ["x", "y"] },
    { springs: ROCKING, members: [], rigid: [["base", "top"]], gravity: true },
  );
  const deck = { x: 0, y: 5, weight: 8e6, fix: ["x", "rotation"] };
  const bearing = { from: "top", to: "deck", direction: "y", stiffness: 1e10 };
  const onBearing = { ...pier, nodes: { ...pier.nodes, deck }, links: [bearing] };
  // The girder's far end slides, and its stiffness is too small to hold the pier. So the pier carries 5/8 of its load.
  const girder = { from: "top", to: "far", E: 1, A: 1e9, I: 1e3, weightPerLength: 8e6 / (5 / 8) / 20 };
  const far = { x: 20, y: 5, fix: ["y"] };
  const underGirder = { ...pier, nodes: { ...pier.nodes, far }, members: [girder] };
  const wanted = 2 * Math.PI * Math.sqrt((1e5 * 25) / (1e8 - 8e6 * 5));
  for (const model of [onBearing, underGirder]) expect(error(periodOf(model), wanted)).toBeLessThan(1e-4);
});

test("mass and massPerLength have weight, massX has none, and a stated weight replaces theirs", () => {
  const sinking = (top, member) => {
    const model = column(member, undefined, { gravity: true });
    const frame = frameOf({ ...model, nodes: { ...model.nodes, top: { ...model.nodes.top, ...top } } });
    return (-valueAt(frame.nodes.get("top")[1], frame.rest) * 1e10) / 5;
  };
  expect([
    sinking({}),
    sinking({ mass: 1000 }),
    sinking({ mass: 1000, weight: 50 }),
    sinking({}, { massPerLength: 400 }),
    sinking({}, { massPerLength: 400, weightPerLength: 20 }),
  ]).toEqual([0, 1000 * GRAVITY, 50, 1000 * GRAVITY, 50].map((load) => expect.closeTo(load, 6)));
});

test.each([
  ["left to right", "a", "b", -1],
  ["right to left", "b", "a", 1],
])("a fixed beam that is drawn %s has the moment w L² / 12 at both ends, with its sign", (_, from, to, sign) => {
  const model = column({}, undefined, { gravity: true });
  const beam = { from, to, E: 1e10, A: 1, I: 0.01, weightPerLength: 1e4, rigidEnds: [1, 1] };
  const ends = { a: { x: 9, y: 0, fix: true }, b: { x: 17, y: 0, fix: true } };
  const hinge = { yieldMoment: 1e6, stiffness: 1e14 };
  const { parts, rest } = frameOf({
    ...model,
    nodes: { ...model.nodes, ...ends },
    members: [...model.members, { ...beam, hinge }],
  });
  const moments = parts.filter(({ kind }) => kind === "hinge").map((part) => 1e14 * valueAt(part.deformation, rest));
  expect(moments).toEqual([0, 1].map(() => expect.closeTo(sign * 3e4, 1)));
});

test("a pier with P–Δ stands and falls as the oscillator does", () => {
  const oscillator = {
    period: 0.9944045,
    yieldCoefficient: 0.2039432,
    postYieldRatio: 0.01648903,
    damping: 0.04747932,
    stabilityCoefficient: 0.02456332,
  };
  const intensities = [3, 150].map((intensity) => ({ intensity }));
  const wanted = solve(
    constantStrength,
    intensities.map((each) => ({ ...oscillator, ...each })),
    noise(3),
  );
  const [stands, falls] = solve(frameTimeHistory, intensities, noise(3), BRIDGES.a1);
  expect(wanted.map(({ status }) => status)).toEqual(["ok", "collapsed"]);
  expect(error(stands.values.peakDisplacement, wanted[0].values.peakDisplacement)).toBeLessThan(2e-3);
  expect(falls).toMatchObject({
    values: { peakHingeRotation: Infinity },
    status: "collapsed",
    reason: "the member hinge fell over by P–Δ",
  });
});

test("a fall is a collapse even if it ends after the stated free vibration, or if what falls has no mass", () => {
  const pier = weighted(column({ name: "pier", hinge: { at: "from", yieldMoment: 6e5 } }), 4e6);
  const [slow] = solve(
    frameTimeHistory,
    [{ intensity: 1, freeVibration: 0 }],
    { dt: 0.01, acceleration: Float64Array.of(0, 100, 0) },
    pier,
  );
  const deck = { x: 0, y: 5, massX: 1e5, fix: ["y", "rotation"] };
  const massless = {
    ...pier,
    nodes: { ...pier.nodes, top: { x: 0, y: 5, weight: 4e6 }, deck },
    links: [{ from: "top", to: "deck", direction: "x", stiffness: 5e5 }],
    top: "deck",
  };
  const [sudden] = solve(frameTimeHistory, [{ intensity: 20 }], noise(3), massless);
  for (const { status, reason } of [slow, sudden])
    expect([status, reason]).toEqual(["collapsed", "the member pier fell over by P–Δ"]);
});

test("a pushover follows the falling branch that P–Δ gives, in a pier and in a frame", () => {
  const { curve, softens } = pushFrame(weighted(column({ hinge: { at: "from", yieldMoment: 6e5 } }), 1e6), 0.3);
  expect([softens, curve.at(-1).coefficient * 1e5 * GRAVITY]).toEqual([true, expect.closeTo((6e5 - 1e6 * 0.3) / 5, 3)]);
  const frame = storeyFrame(4);
  for (const node of Object.values(frame.nodes)) node.weight = 1e6;
  const [{ status, reason }] = solve(framePushover, [{}], undefined, { ...frame, gravity: true });
  expect([status, reason, pushFrame({ ...frame, gravity: true }, 1).softens]).toEqual(["ok", undefined, true]);
});

test("a pushover that P–Δ ends before the ultimate rotation says so", () => {
  const pier = weighted(column({ hinge: { at: "from", yieldMoment: 6e5, ultimateRotation: 0.1 } }), 4e6);
  // The force is zero where W δ = My, at 0.15 m.
  expect(solve(framePushover, [{}], undefined, pier)[0].reason).toMatch(/no strength left at 0\.15\d* m/);
  expect(pushFrame(pier).warnings).toEqual([expect.stringMatching(/no strength left at 0\.15\d* m/)]);
});

test("a frame that buckles or yields under its own weight is refused, and the part is named", () => {
  const twoColumns = weighted(column({ name: "strong" }), 1e7);
  twoColumns.nodes = { ...twoColumns.nodes, foot: { x: 9, y: 0, fix: true }, head: { x: 9, y: 5, weight: 2e6 } };
  twoColumns.members.push({ name: "slender", from: "foot", to: "head", E: 1e10, A: 1, I: 1e-3 });
  expect(() => frameOf(twoColumns)).toThrow(/buckles under its own weight, at the member slender/);
  const portal = structuredClone(BRIDGES.b1);
  portal.members[2].hinge.yieldMoment = [5e5, 1.6e5];
  expect(() => frameOf(portal)).toThrow(
    /the hinge at (left|right) of the member beam yields under the frame's own weight/,
  );
  portal.members[2].hinge.yieldMoment = [1.6e5, 5e5];
  expect(frameOf(portal).geometric.length).toBe(3);
});
