import { join } from "node:path";
import { expect, test } from "vitest";
import { restWarnings } from "../../src/analyses/frame/advice.ts";
import { frameTimeHistory } from "../../src/analyses/frame/history.ts";
import { frameModes } from "../../src/analyses/frame/modes.ts";
import { framePushover } from "../../src/analyses/frame/pushover.ts";
import { elasticSpectrum } from "../../src/analyses/oscillator/elastic-spectrum.ts";
import { pushFrameFile } from "../../src/cli/design-frame.ts";
import { groupBy } from "../../src/common/collections.ts";
import { GRAVITY } from "../../src/common/numbers.ts";
import { textOf } from "../../src/diagnostics/diagnostic.ts";
import { pushFrame, readRecords, runStudy } from "../../src/index.ts";
import { subspaceIteration } from "../../src/structures/frame/modes.ts";
import { Pusher } from "../../src/structures/frame/pusher.ts";
import { compareHistory } from "../../verification/support/bridge-histories.ts";
import { BRIDGES } from "../../verification/support/bridges.ts";
import { column, frameOf } from "../support/frames.ts";
import { solve } from "../support/oscillators.ts";
import { noise, scratch } from "../support/scratch.ts";
import { describeShared, error, ROOT, readCsv, reference, shared } from "../support/shared.ts";

/** 100 t that moves only sideways. On 4 MN/m its period is 0.9935 s. */
const deck = (links, more = {}) => ({
  nodes: { ground: { x: 0, y: 0, fix: true }, deck: { x: 0, y: 0, massX: 1e5, fix: ["y", "rotation"] } },
  links: links.map((link) => ({ from: "ground", to: "deck", direction: "x", ...link })),
  top: "deck",
  ...more,
});
const [STIFFNESS, OMEGA] = [4e6, Math.sqrt(40)];
const DASHPOT = 2 * 0.1 * 1e5 * OMEGA;
const SOIL = { node: "deck", direction: "x", stiffness: STIFFNESS };

test.each([
  ["a link's damping ratio", deck([{ stiffness: STIFFNESS, damping: 0.1 }])],
  [
    "a link's dashpot, beside Rayleigh damping",
    deck([{ stiffness: STIFFNESS, dashpot: DASHPOT }], { rayleigh: { mass: 0, stiffness: 0.5 } }),
  ],
  ["a damper of its own", deck([{ stiffness: STIFFNESS }, { dashpot: DASHPOT }])],
  [
    "a damper in series with a very stiff spring",
    deck([{ stiffness: STIFFNESS }, { dashpot: DASHPOT, stiffness: 1e12, inSeries: true }]),
  ],
  ["a soil spring's dashpot", deck([], { springs: [{ ...SOIL, dashpot: DASHPOT }] })],
  [
    "each part's own ratio",
    deck([{ stiffness: STIFFNESS / 2, damping: 0.05 }], {
      springs: [{ ...SOIL, stiffness: STIFFNESS / 2, damping: 0.15 }],
      rayleigh: "by-part",
    }),
  ],
])("%s gives the oscillator with 10%% damping, and nothing else damps it", (_, structure) => {
  const [wanted] = solve(elasticSpectrum, [{ period: (2 * Math.PI) / OMEGA, damping: 0.1 }], noise(3));
  const [{ values }] = solve(frameTimeHistory, [{ step: 0.002 }], noise(3), structure);
  expect(error(values.peakDisplacement, wanted.values.sd)).toBeLessThan(3e-4);
});

test("modalDamping counts a linear dashpot, wherever it stands", () => {
  const models = [
    deck([{ stiffness: STIFFNESS, dashpot: DASHPOT }]),
    deck([{ stiffness: STIFFNESS }, { dashpot: DASHPOT }]),
    deck([], { springs: [{ ...SOIL, dashpot: DASHPOT }] }),
  ];
  for (const model of models)
    expect(solve(frameModes, [{}], undefined, model)[0].values.modalDamping).toBeCloseTo(0.1, 12);
});

test("a restrainer that yields has more slack afterwards, and never pushes", () => {
  const restrainer = { name: "cable", stiffness: 1e7, yieldForce: 1e5, gap: 0.02 };
  const pushoverPath = [0.025, 0.06, 0.055, 0.04, -0.1, 0.052];
  const [{ values }] = solve(framePushover, [{}], undefined, deck([{ stiffness: 1e5 }, restrainer], { pushoverPath }));
  const forces = pushoverPath.map((top, i) => values[`coefficient${i + 1}`] * 1e5 * GRAVITY - 1e5 * top);
  expect(forces).toEqual([5e4, 1e5, 5e4, 0, 0, 2e4].map((force) => expect.closeTo(force, 3)));
  expect(values).toMatchObject({ peak_cable: expect.closeTo(0.1, 9), ductility_cable: expect.closeTo(4, 9) });
});

test("a link with no `to` ends at the ground, so its contact stops a deck that moves forwards", () => {
  const abutment = { from: "deck", to: undefined, stiffness: 1e7, gap: -0.02 };
  const bearing = { stiffness: 1e6, yieldForce: 1e6 };
  const { curve } = pushFrame(deck([bearing, abutment], { pushoverPath: [0.03, -0.03] }));
  const forces = [curve[100], curve[200]].map(({ coefficient }) => coefficient * 1e5 * GRAVITY);
  expect(forces).toEqual([expect.closeTo(1.3e5, 3), expect.closeTo(-3e4, 3)]);
});

test("the default step resolves a contact that is far shorter than the period", () => {
  const structure = deck([
    { stiffness: STIFFNESS, damping: 0.05 },
    { name: "stop", stiffness: 4e9, gap: 0.05 },
  ]);
  const [{ values }] = solve(
    frameTimeHistory,
    [{}],
    { dt: 0.01, acceleration: Float64Array.of(0, -100, 0) },
    {
      ...structure,
      links: structure.links.map((link) => ({ ...link, damping: undefined })),
      rayleigh: { mass: 0.01, stiffness: 0 },
    },
  );
  // The kinetic energy of 1 m/s goes into both springs.
  const [a, b, c] = [(STIFFNESS + 4e9) / 2, STIFFNESS * 0.05, (STIFFNESS * 0.05 ** 2 - 1e5) / 2];
  expect(error(values.force_stop, (4e9 * (Math.sqrt(b * b - 4 * a * c) - b)) / (2 * a))).toBeLessThan(2e-3);
});

test("the ductility of a nearly rigid hinge is that of its whole member, on the side where it is largest", () => {
  const hinge = { at: "from", model: "clough", yieldMoment: [3e5, 6e5], postYieldRatio: 0.05 };
  // Sway to the right turns the base hinge negatively. The tip then yields at 5.015 mm, and to the left at half that.
  const ductilityAt = (...pushoverPath) =>
    solve(framePushover, [{}], undefined, column({ name: "pier", hinge }, undefined, { pushoverPath }))[0].values
      .ductility_pier;
  expect([ductilityAt(0.002), ductilityAt(0.02), ductilityAt(0.02, -0.015)]).toEqual(
    [0.002, 0.02, 0.03].map((top) => expect.closeTo(top / 0.005015, 6)),
  );
});

test("a member's ductility and force are the larger of its two hinges', though the other turns more", () => {
  const portal = structuredClone(BRIDGES.b3);
  portal.members[2].hinge.yieldMoment = [5e4, 8e5];
  const { yieldDisplacement } = pushFrame(portal);
  const [{ values }] = solve(framePushover, [{}], undefined, { ...portal, pushoverPath: [1.02 * yieldDisplacement] });
  // The hogging end is elastic and turns most. The sagging end has just yielded.
  expect(values.force_beam / values.peak_beam).toBeCloseTo(5e8, 0);
  expect([values.force_beam < 8e5, values.ductility_beam > 1]).toEqual([true, true]);
});

test("an isolated bridge is warned of a short pushover, of the fitted damping, of a reversed gap, and of the design methods", async () => {
  const structure = { ...BRIDGES.c1, rayleigh: undefined };
  const strong = structuredClone(structure);
  strong.members[0].hinge.yieldMoment = 5e8;
  const reasons = [strong, structure].map((model) => solve(framePushover, [{}], undefined, model)[0].reason);
  expect(reasons).toEqual([expect.stringMatching(/ends at 1 m, before any hinge yields/), undefined]);
  const warningsOf = (model) =>
    frameTimeHistory.advice
      .warnings([{ structure: frameTimeHistory.structure.parse(model), parameters: {}, given: [] }], 20)
      .map(({ code }) => code);
  const onSoil = { ...structure, springs: structure.springs.map(({ dashpot, ...spring }) => spring) };
  expect([onSoil, { ...onSoil, rayleigh: "by-part" }].map(warningsOf)).toEqual([["fit-with-yielding-links"], []]);
  const swapped = BRIDGES.d1.links.map((link) => ({ ...link, from: link.to, to: link.from }));
  expect([BRIDGES.d2, { ...BRIDGES.d1, links: swapped }].map(warningsOf)).toEqual([[], ["gap-reversed"]]);
  const pushed = await pushFrameFile(join(scratch({ "f.json": JSON.stringify(structure) }), "f.json"));
  expect(pushed.modelWarnings.map(textOf)).toEqual([expect.stringMatching(/cannot represent its links/)]);
});

/** A 1,000 t deck of 2.6 s, on a pier with a 200 t head of 0.16 s. */
const softOnStiff = (bearing, rayleigh) => ({
  nodes: {
    ...column().nodes,
    top: { x: 0, y: 5, massX: 2e5 },
    deck: { x: 0, y: 5, massX: 1e6, fix: ["y", "rotation"] },
  },
  members: column({ name: "pier", I: 1.25, hinge: { at: "from", yieldMoment: 2e7, ultimateRotation: 0.03 } }).members,
  links: [{ from: "top", to: "deck", direction: "x", ...bearing }],
  top: "deck",
  rayleigh,
});

test.each([
  ["a rubber bearing", { stiffness: 6e6 }],
  ["a bearing that slides", { stiffness: 1e10, yieldForce: 3e5 }],
])("the default step resolves the pier's own mode under %s", (_, bearing) => {
  const structure = softOnStiff(bearing, { mass: 0, stiffness: 0.001 });
  const [usual, fine] = solve(
    frameTimeHistory,
    [{}, { step: 0.0002 }].map((each) => ({ ...each, freeVibration: 0 })),
    noise(5, 300, 0.02),
    structure,
  );
  expect(error(usual.values.force_pier, fine.values.force_pier)).toBeLessThan(0.01);
});

test("by-part is flagged where it overdamps the mode that loads a pier, and its advice gives that mode its own damping", () => {
  const [{ reason }] = solve(frameTimeHistory, [{}], noise(3, 100), softOnStiff({ stiffness: 6e6 }, "by-part"));
  expect(reason).toMatch(
    /mode of 0.16\d s loads the hinge at base of the member pier.* 0.79, not its own 0.049.*stiffness 0.0025/,
  );
});

test("overdamping is also flagged after a bearing yields, on a named spring, and on a link's own ratio", () => {
  const reasonOf = (structure) => solve(frameTimeHistory, [{}], noise(3, 100), structure)[0].reason;
  expect(reasonOf(softOnStiff({ stiffness: 1e8, yieldForce: 5e5, postYieldRatio: 0.05 }, "by-part"))).toMatch(
    /loads the hinge/,
  );
  expect(reasonOf(softOnStiff({ stiffness: 1e12, yieldForce: 5e5 }, "by-part"))).toMatch(
    /mode of 0.16\d s loads the hinge/,
  );
  const elastic = {
    ...softOnStiff({ stiffness: 6e6 }, "by-part"),
    members: column({ I: 1.25 }).members,
    footing: "top",
  };
  expect(reasonOf(elastic)).toMatch(/loads the footing/);
  const bearing = { from: "head", stiffness: 1e6, yieldForce: 1e9 };
  const { nodes } = deck([]);
  const withHead = { nodes: { ...nodes, head: { ...nodes.deck, massX: 5e4 } }, rayleigh: "by-part" };
  const pier = { name: "pier", direction: "x", stiffness: 1e8, damping: 0.05 };
  expect(reasonOf(deck([bearing], { ...withHead, springs: [{ ...pier, node: "head" }] }))).toMatch(
    /loads the spring pier/,
  );
  const stated = { ...withHead, rayleigh: { mass: 0, stiffness: 0 } };
  // 2 h √(k m) is 220,000 N s/m.
  expect(
    reasonOf(
      deck(
        [
          { ...bearing, damping: 0.05 },
          { ...pier, to: "head" },
        ],
        stated,
      ),
    ),
  ).toMatch(/loads the link pier.*dashpot of 220000/);
});

test("a pushover reaches the pier's ultimate rotation, however stiff a sliding bearing beside it is", () => {
  const ultimates = [1e8, 1e11].map((stiffness) => {
    const structure = softOnStiff({ stiffness: 1e10 });
    structure.links.push({ from: "base", to: "deck", direction: "x", stiffness, yieldForce: 1e5 });
    return solve(framePushover, [{}], undefined, structure)[0].values.ultimateDisplacement;
  });
  // The hinge turns by 0.03 over 5 m, the pier bends by 4 MN over 300 MN/m, and its bearing carries 3.3 MN.
  expect(ultimates).toEqual([0, 1].map(() => expect.closeTo(0.15 + 4e6 / 3e8 + 3.3e6 / 1e10, 4)));
});

test("a collapse is unbounded only for the parts of its own frame, and a name has one unit", async () => {
  const [{ values }] = solve(frameTimeHistory, [{ intensity: 150 }], noise(3), BRIDGES.a1);
  expect(values).toEqual({
    peak_hinge: Infinity,
    ductility_hinge: Infinity,
    peakHingeRotation: Infinity,
    scaleFactor: 150,
  });
  expect(frameTimeHistory.columns.peak_NAME.ifCollapsed).toBe("infiniteIfCause");
  const other = deck([{ name: "hinge", stiffness: 1e6, yieldForce: 1e4 }]);
  const variants = [BRIDGES.a1, other].map((structure, i) => ({ case: i, structure }));
  await expect(runStudy({ analysis: "frame-pushover", variants }, { out: scratch() })).rejects.toThrow(
    /peak_hinge is in m here, and in rad in an earlier variant/,
  );
});

test("a bearing whose stiffness is in kN/m sags under the weights, and is warned of", () => {
  const warningsAt = (stiffness) => {
    const model = { ...deck([{ stiffness: 1e6 }, { name: "seat", direction: "y", stiffness }]), gravity: true };
    model.nodes.deck = { x: 0, y: 0, mass: 1e5, fix: ["rotation"] };
    return restWarnings(frameModes.structure.parse(model)).map(textOf);
  };
  const thin = { ...column({ A: 1e-4 }), gravity: true };
  thin.nodes.top.weight = 1e5;
  expect(restWarnings(frameModes.structure.parse(thin)).map(textOf)).toEqual([
    expect.stringMatching(/top moves by 0.5 m/),
  ]);
  expect([2e9, 2e6].map(warningsAt)).toEqual([[], [expect.stringMatching(/the link seat deforms by 0.49 m/)]]);
});

test.each([
  [{}, /the link odd can carry nothing; give it a stiffness or a dashpot/],
  [{ dashpot: 1, inSeries: true }, /the link odd can carry nothing; inSeries needs both/],
  [
    { stiffness: 1, direction: "y" },
    /the link odd can carry nothing, because its ends are fixed or move together in y/,
  ],
  [{ stiffness: 1, from: "deck", to: "loose" }, /the link odd can carry nothing, because node loose in x has no mass/],
  [{ dashpot: 1, gap: 0.1 }, /the link odd has a gap but no spring/],
  [{ stiffness: 1, dashpot: 1, gap: 0.1 }, /the link odd has a gap, and a dashpot/],
  [{ stiffness: 1, gap: -80 }, /gap -80 is in metres/],
  [{ stiffness: 1, gap: 0 }, /gap 0 has no sign/],
  [{ stiffness: 1, dashpot: 1, damping: 0.1 }, /damping.* cannot stand beside dashpot/],
  [{ stiffness: 1, yieldForce: [1, -2] }, /yieldForce -2 must be above zero.*size of a negative strength/],
  [
    { stiffness: 1, yieldForce: [1, 2], model: "takeda-trilinear" },
    /two strengths, which the model takeda-trilinear cannot take; give one, or use bilinear, clough, takeda/,
  ],
  [{ stiffness: 1, name: "bearing" }, /name "bearing" is used twice/],
  [{ stiffness: 1, name: "P-1" }, /name "P-1" becomes part of a column's name/],
])("the link %j is refused", (link, message) => {
  const model = deck([
    { name: "bearing", stiffness: 1e6, yieldForce: 1e4 },
    { name: "odd", ...link },
  ]);
  if (link.to) model.nodes.loose = { x: 1, y: 0, fix: ["y", "rotation"] };
  expect(() => pushFrame(model)).toThrow(message);
});

test("a deck that has only a damper or an open gap is a mechanism", () => {
  for (const link of [{ dashpot: 1e5 }, { stiffness: 1e6, gap: 0.1 }])
    expect(() => pushFrame(deck([link]))).toThrow(
      /nothing holds node deck in x \(a damper or an open gap holds nothing\)/,
    );
});

test("tables use a named part's results, with their units, and an ordinary bridge draws no warning", async () => {
  const cwd = scratch();
  const structure = structuredClone(BRIDGES.c2);
  structure.links[0].name = "支承1";
  const study = {
    analysis: "frame-history",
    records: [{ path: join(ROOT, "verification/data/pulse.csv") }],
    parameters: { intensity: [1, 2] },
    structure,
    tables: { strain: { summarize: "peak_支承1 / 0.2" } },
  };
  const { folder, tables, diagnostics } = await runStudy(study, { out: join(cwd, "run"), report: false, jobs: 1 });
  const rows = readCsv(join(folder, "cases.csv"));
  expect(diagnostics.filter(({ severity }) => severity === "warning")).toEqual([]);
  expect(tables.strain.rows[0].mean).toBeCloseTo((rows[0].peak_支承1 + rows[1].peak_支承1) / 0.4, 8);
  for (const row of rows) {
    expect([row.peak_hinge, row.standardDisplacement]).toEqual([row.peakHingeRotation, undefined]);
    expect(error(row.ductility_支承1, row.peak_支承1 / 0.012)).toBeLessThan(1e-8);
    expect(error(row.force_支承1, 6e5 + 0.15 * 5e7 * (row.peak_支承1 - 0.012))).toBeLessThan(1e-8);
  }
  expect(frameTimeHistory.outputs.of(frameTimeHistory.structure.parse(structure))).toMatchObject({
    peak_hinge: "rad",
    force_hinge: "N m",
    residual_支承1: "m",
    force_支承1: "N",
  });
});

test.each(["c2", "d3", "e1"])(
  "the residuals that are estimated for %s are those after a long free vibration",
  (name) => {
    const [auto, long] = solve(
      frameTimeHistory,
      [{}, { freeVibration: 150 }].map((each) => ({ ...each, intensity: 4 })),
      noise(3),
      BRIDGES[name],
    );
    const names = Object.keys(auto.values).flatMap((key) => /^residual_(.+)/.exec(key)?.[1] ?? []);
    expect([names.length, auto.reason ?? ""]).toEqual([2, expect.not.stringMatching(/settle/)]);
    for (const part of names)
      expect(
        Math.abs(auto.values[`residual_${part}`] - long.values[`residual_${part}`]) / long.values[`peak_${part}`],
      ).toBeLessThan(3e-3);
  },
);

describeShared("bridges", () => {
  test("every period and every point of the pushovers is OpenSees's", () => {
    const periods = reference("bridges/periods.csv").map(({ case: name, mode, period_s }) => {
      const all = subspaceIteration(frameOf(BRIDGES[name]), 4);
      return error(all[mode - 1].period, period_s);
    });
    // In b1 and b2, OpenSees lets P–Δ follow the columns' changing axial forces. The verification compares those two.
    const points = ["a", "b", "c"]
      .flatMap((family) => reference(`bridges/pushover_${family}.csv`))
      .filter((row) => !["b1", "b2"].includes(row.case));
    const loads = [...groupBy(points, (row) => row.case)].flatMap(([name, [first, ...rows]]) => {
      const frame = frameOf(BRIDGES[name]);
      const [pusher, top] = [new Pusher(frame), "deck_x_m" in first ? "deck_x_m" : "top_x_m"];
      const peak = Math.max(...rows.map((row) => row.load_N));
      return rows.map((row) => {
        pusher.commit(pusher.tryAt(row[top] - first[top]));
        return Math.abs(pusher.last.coefficient * frame.mass * GRAVITY - row.load_N) / peak;
      });
    });
    expect(Math.max(...periods, ...loads)).toBeLessThan(1e-6);
  });

  test("every history is within 0.1% of OpenSees's peak at a step of 0.0005 s", async () => {
    const histories = [...groupBy(reference("bridges/peaks.csv"), (row) => `${row.case} ${row.record}`).values()];
    const differences = [];
    for (const rows of histories) {
      const [motion] = await readRecords(shared("records/peer-63", `${rows[0].record}.AT2`));
      for (const { expected, computed, scale } of compareHistory(rows, motion, 0.0005))
        differences.push(Math.abs(computed - expected) / scale);
    }
    expect([histories.length, Math.max(...differences) < 1e-3]).toEqual([28, true]);
  });
});

test("a damper of its own counts in the members' mean damping, as a dashpot beside a spring does", () => {
  const bearing = { stiffness: STIFFNESS, yieldForce: 1e5 };
  for (const links of [[{ ...bearing, dashpot: DASHPOT }], [bearing, { dashpot: DASHPOT }]]) {
    const model = deck(links, { footing: "ground" });
    expect(pushFrame(model).memberDamping).toBeCloseTo(0.1, 8);
    expect(solve(frameModes, [{}], undefined, model)[0].values.shortcutDamping).toBeCloseTo(0.1, 8);
  }
});

test("pushFrame also says when its push ends before any hinge yields, unless its caller chose the end", () => {
  const strong = structuredClone(BRIDGES.c1);
  strong.members[0].hinge.yieldMoment = 5e8;
  expect(pushFrame(strong).warnings).toEqual([expect.stringMatching(/ends at 1 m, before any hinge yields/)]);
  expect([pushFrame(strong, 0.5).warnings, pushFrame({ ...strong, pushoverPath: [0.1] }).warnings]).toEqual([[], []]);
});

test("pushFrame warns of its model, as a study does", () => {
  const unused = { ...BRIDGES.c1, gravity: false, pDelta: true };
  expect(pushFrame(unused).warnings).toEqual([expect.stringMatching(/pDelta/)]);
});
