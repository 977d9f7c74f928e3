// Every formula of a study is checked against the descriptions of the columns that it reads.

import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { descriptionIn, FURTHER_COLUMNS, RECORD_COLUMNS } from "../../src/analyses/columns.ts";
import { builtInAnalyses, domainWith } from "../../src/analyses/domain.ts";
import { hasCode, isWarning, textOf } from "../../src/diagnostics/diagnostic.ts";
import { measure } from "../../src/motion/measures/measures.ts";
import { measureOptional } from "../../src/motion/measures/optional-measures.ts";
import { loadStudy } from "../../src/study/load/load.ts";
import { prepare } from "../../src/study/prepare.ts";
import { solve } from "../support/oscillators.ts";
import { noise, recordFolder, scratch } from "../support/scratch.ts";

const records = [{ path: recordFolder(1) }];
const inventory = join(
  scratch({
    "piers.csv":
      "id,period (s),siteSa (g),limit (m/s2),faultDistance (km),capacity (mm),strength (kN),own,sitePga (gal)\nA,0.5,1.5,3,30,50,900,2,400\n",
  }),
  "piers.csv",
);

async function warningsOf(rest, parameters = {}) {
  const study = {
    records,
    inventory,
    analysis: "constant-strength",
    parameters: { yieldCoefficient: 0.2, damping: [0.02, 0.05], intensityMeasure: "pga", intensity: 3, ...parameters },
    ...rest,
  };
  const { notices } = await prepare(await loadStudy(study), domainWith());
  return notices
    .map(textOf)
    .filter((notice) =>
      /has a sign|before scaling|nothing converts|not their conv|convert it twice|go together|a quotient/.test(notice),
    );
}

const table = (t, more) => ({ tables: { ...more, t } });
const figure = (keys) => ({ figures: [{ title: "", table: "cases", x: "period", y: "peakDisplacement", ...keys }] });
const RATIOS = { ratio: "peakDisplacement", baseline: { damping: 0.05 } };

/** Each place where a formula can stand. */
const PLACES = {
  summarize: (x) => table({ summarize: x }),
  where: (x) => table({ summarize: "period", where: x }),
  with: (x) => table({ with: { a: x, b: "2 * a" }, summarize: "b" }),
  by: (x) => table({ with: { a: x }, summarize: "period", by: ["a"] }),
  ratio: (x) => table({ ...RATIOS, ratio: x }),
  fit: (x) => table({ fit: x, terms: { a: 1 } }),
  terms: (x) => table({ fit: "period", terms: { a: x } }),
  model: (x) => table({ fit: "period", model: `a * (${x})`, start: { a: 1 }, by: ["record"] }),
  fragility: (x) => table({ fragility: x }),
  intensity: (x) => table({ fragility: "achievedDuctility > 2", intensity: x }),
  columns: (x) => table({ ...RATIOS, columns: { a: x } }),
  "a later table": (x) => table({ from: "r", summarize: x }, { r: RATIOS }),
  "a figure's y": (x) => figure({ y: x }),
  "a figure's where": (x) => figure({ where: x }),
  "a figure's series": (x) => figure({ series: x }),
  "a figure's behind": (x) => figure({ behind: x }),
};

describe.each(Object.entries(PLACES))("under %s", (_, place) => {
  test("a sign and an unscaled measure are warned of, and unlike units are refused", async () => {
    expect(await warningsOf(place("residualDisplacement > 0.02"))).toEqual([expect.stringMatching(/abs\(residualD/)]);
    expect(await warningsOf(place("cav > 2"))).toEqual([expect.stringMatching(/use scaleFactor \* cav/)]);
    await expect(warningsOf(place("intensity < siteSa"))).rejects.toThrow(/write siteSa \* 9.80665/);
  });

  test("the suggested fixes draw no warning", async () => {
    const mended = "abs(residualDisplacement) > 0.02 && scaleFactor * cav > 2 && intensity < siteSa * 9.80665";
    expect(await warningsOf(place(mended))).toEqual([]);
  });
});

test.each([
  "residualDisplacement^2",
  "residualDisplacement > 0.02 || residualDisplacement < -0.02",
  "max(residualDisplacement, -residualDisplacement)",
  "residualDisplacement < 0 ? -residualDisplacement : residualDisplacement",
  "residualDisplacement > 0",
  "scaleFactor^2 * arias",
  "jmaIntensity + 2 * log10(scaleFactor) > 5",
  "pgv / pga",
  "duration",
  "intensity / 9.80665 < siteSa",
  "intensity / (siteSa * 9.8)",
  "distance * 1000 <= faultDistance",
  "yieldCoefficient < siteSa",
  "peakDisplacement > capacity",
  "peakDisplacement > own",
  "exp(ln(peakDisplacement)) > capacity",
  "1 + 0.1 / period",
  "intensity < own * siteSa * 9.8",
  "yieldCoefficient > own * sitePga / 9.8",
  "-capacity < residualDisplacement < capacity",
  "ln(pgv) + ln(scaleFactor)",
  "ln(peakDisplacement) - ln(intensity)",
  "1000 * peakDisplacement < 1000 * capacity",
  "100 * peakDisplacement / capacity",
  "peakDisplacement > capacity / 100",
])("%s is right as it stands", async (summarize) => {
  expect(await warningsOf(table({ summarize }))).toEqual([]);
});

test.each([
  ["residualDisplacement", /has a sign/],
  ['id == "A" && residualDisplacement > 0.02', /has a sign/],
  ["ln(residualDisplacement)", /has a sign/],
  ["scaleFactor * arias", /use scaleFactor\^2 \* arias/],
  ["scaleFactor * jmaIntensity", /use jmaIntensity \+ 2/],
  ["intensity / siteSa", /a quotient is in .* over 9.80665/],
  ["1.2 * intensity < siteSa", /not their conversion/],
  ["intensity < own * siteSa", /not their conversion/],
  ["yieldCoefficient > sitePga / 980", /factor 981 may convert it twice/],
  ["intensity < siteSa * 980", /not their conversion/],
  ["ln(intensity) - ln(siteSa)", /a quotient/],
  ["peakDisplacement * 1000 > capacity", /"capacity \(mm\)" was converted to m .* 1000 may convert it twice/],
  ["peakDisplacement > capacity * 0.001", /convert it twice/],
  ["1000 * abs(residualDisplacement) / capacity", /convert it twice/],
])("%s draws a warning", async (summarize, wanted) => {
  expect(await warningsOf(table({ summarize }))).toEqual([expect.stringMatching(wanted)]);
});

test.each([
  [table({ summarize: "distance <= faultDistance" }), /write faultDistance \/ 1000/],
  [table({ summarize: "peakDisplacement > strength" }), /is in m, and strength is in N/],
  [table({ summarize: "achievedDuctility > capacity" }), /has no unit, and capacity is in m/],
  [table({ summarize: "min(limit, siteSa)" }), /nothing converts/],
  [table({ summarize: "ln(intensity) < ln(siteSa)" }), /a quotient/],
  [table({ summarize: "intensity / siteSa > 1" }), /a quotient/],
  [table({ summarize: "intensity", by: ["siteSa"], columns: { ok: "mean > siteSa" } }), /write siteSa \*/],
  [
    table({ summarize: "100 * peakDisplacement", unit: "cm", by: ["capacity"], columns: { ok: "mean < capacity" } }),
    /capacity \* 100/,
  ],
  [table({ summarize: "intensity", by: ["siteSa"], published: { formulas: { mean: "siteSa" } } }), /write siteSa \*/],
  [{ parameters: { yieldCoefficient: "= siteSa > limit ? 0.3 : 0.2" } }, /write limit \/ 9.80665/],
])("unlike units are refused in %j", async (rest, wanted) => {
  await expect(warningsOf(rest)).rejects.toThrow(wanted);
});

test("a conversion factor is checked in a parameter, and through a table's mean", async () => {
  const inMillimetres = (ok) => table({ summarize: "1000 * peakDisplacement", by: ["capacity"], columns: { ok } });
  expect(await warningsOf(inMillimetres("mean < capacity"))).toEqual([expect.stringMatching(/convert it twice/)]);
  expect(await warningsOf(inMillimetres("mean < 1000 * capacity"))).toEqual([]);
  expect(await warningsOf({}, { yieldCoefficient: "= strength * 1000 / 4e9" })).toEqual([
    expect.stringMatching(/twice/),
  ]);
  const demand = table({ with: { demand: "own * siteSa" }, summarize: "intensity < demand" });
  expect(await warningsOf(demand)).toEqual([expect.stringMatching(/not their conv/)]);
  expect(await warningsOf({}, { intensity: "= own * siteSa" })).toEqual([expect.stringMatching(/not their conv/)]);
  expect(await warningsOf({}, { intensity: "= 1.2 * siteSa" })).toEqual([expect.stringMatching(/not their conv/)]);
  expect(await warningsOf({}, { intensity: "= 1.2 * 9.8 * siteSa", yieldCoefficient: "= siteSa / 4" })).toEqual([]);
});

test("a plain intensity is the factor, and a record that is not scaled has its own measures", async () => {
  expect(await warningsOf(table({ summarize: "intensity * pga" }), { intensityMeasure: "scale" })).toEqual([]);
  expect(await warningsOf({ ...table({ summarize: "pga" }), parameters: { yieldCoefficient: 0.2 } })).toEqual([]);
});

test("a warning says that JMA's intensity, unlike the other measures, ignores a source's scale", async () => {
  const scaled = { records: [{ ...records[0], scale: 2 }], parameters: { yieldCoefficient: 0.2 } };
  const study = { ...scaled, inventory, analysis: "constant-strength", ...table({ summarize: "jmaIntensity" }) };
  const { notices } = await prepare(await loadStudy(study), domainWith());
  const found = notices.find((each) => hasCode(each, "jma-intensity-unscaled"));
  expect([isWarning(found), textOf(found)]).toEqual([true, expect.stringMatching(/before its source's scale/)]);
});

test("each measure grows with its record as its description says", () => {
  const [weak, strong] = [1, 3].map((factor) => {
    const motion = { dt: 0.01, acceleration: noise(1).acceleration.map((value) => factor * value) };
    return { ...measure(motion), ...measureOptional(motion, ["cav", "si"]) };
  });
  for (const name of Object.keys(weak)) {
    const { scaling } = { ...RECORD_COLUMNS, ...FURTHER_COLUMNS }[name];
    expect(strong[name] / weak[name], name).toBeCloseTo({ unchanged: 1, linear: 3, squared: 9 }[scaling], 9);
  }
});

const FALLING = { postYieldRatio: -0.2 };
const FRAME = {
  top: "t",
  nodes: { b: { x: 0, y: 0, fix: true }, t: { x: 0, y: 8, mass: 4e5 } },
  members: [
    { name: "pier", from: "b", to: "t", E: 2.5e10, A: 4, I: 0.4, hinge: { at: "from", yieldMoment: 1e6, ...FALLING } },
  ],
};
const BUILDING = { storeys: [1e5, 5e4].map((yieldForce) => ({ mass: 1e5, stiffness: 2e7, yieldForce, ...FALLING })) };

test.each([
  ["constant-strength", { period: 0.5, yieldCoefficient: 0.1, ...FALLING }, { intensity: 0.15 }, { intensity: 30 }],
  ["constant-strength-ratio", { period: 0.5, ...FALLING }, { strengthRatio: 1.5 }, { strengthRatio: 50 }],
  ["constant-ductility", { period: 0.5, ...FALLING }, { ductility: 2 }, { ductility: 50 }],
  ["shear-building", { loading: "earthquake" }, { intensity: 0.05 }, { intensity: 30 }, BUILDING],
  ["frame-history", {}, { intensity: 0.05 }, { intensity: 30 }, FRAME],
])(
  "each output of %s has the sign, and the value in a collapse, that its description says",
  (name, shared, mild, severe, structure) => {
    const analysis = builtInAnalyses.find((each) => each.name === name);
    const reversed = { dt: 0.01, acceleration: noise(1).acceleration.map((value) => -value) };
    const [[stood, fell], [mirrored]] = [noise(1), reversed].map((motion) =>
      solve(
        analysis,
        [mild, severe].map((own) => ({ ...shared, ...own })),
        motion,
        structure,
      ),
    );
    expect([stood.status, fell.status]).toEqual(["ok", "collapsed"]);
    for (const output of Object.keys(analysis.outputs.of?.(analysis.structure.parse(structure)) ?? analysis.outputs)) {
      const { sign, ifCollapsed } = descriptionIn(analysis.columns, output);
      const [value, last] = [stood.values[output] ?? 0, fell.values[output]];
      expect(mirrored.values[output] ?? 0, output).toBeCloseTo(sign === "direction" ? -value : value, 6);
      if (ifCollapsed === "blank") expect(last, output).toBeUndefined();
      else if (ifCollapsed !== "kept") expect(last ?? Infinity, output).toBe(Infinity);
      else if (stood.values[output] !== undefined) expect(Number.isFinite(last), output).toBe(true);
    }
  },
);
