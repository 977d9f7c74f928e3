// A drift that changes a result draws a warning, and the correction that the warning names works.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { textOf } from "../../src/diagnostics/diagnostic.ts";
import { exportRecords, history, listRecords, planStudy, readRecords, spectrum } from "../../src/index.ts";
import { measure } from "../../src/motion/measures/measures.ts";
import { processMotion } from "../../src/motion/processing/processing.ts";
import { SuitabilityCheck, spanOf, steppedPeriods } from "../../src/motion/processing/suitability.ts";
import { cli } from "../support/cli.ts";
import { asCsv, scratch } from "../support/scratch.ts";
import { describeShared, error, ROOT, shared, worst } from "../support/shared.ts";

// All three are made up.
const [oneGal, sixGal, short] = ["offset-1-gal", "offset-6-gal", "short"].map((name) =>
  join(ROOT, "test/fixtures/drift", `${name}.csv`),
);

/** `drift` is given the share of the record that has passed. */
const plus = (motion, drift) => ({
  ...motion,
  acceleration: motion.acceleration.map((value, i, all) => value + drift(i / (all.length - 1))),
});
const fileOf = (motion) => join(scratch({ "wave.csv": asCsv(motion) }), "wave.csv");
const clean = plus((await readRecords(oneGal))[0], () => -0.01);
const cleanPath = fileOf(clean);
const onDrift = (warnings) => warnings.filter((warning) => warning.includes("an offset or a drift"));
const warningsOf = async (study, options) => onDrift((await planStudy(study, options)).notices);
const pier = (source, parameters, rest) => ({
  analysis: "constant-strength",
  records: [source],
  parameters: { period: 0.5, yieldCoefficient: 0.3, ...parameters },
  ...rest,
});
const BY_PGV = { intensityMeasure: "pgv", intensity: 0.5 };

/** The processing after a study's warning is followed to the letter. */
function following(warning, given) {
  const highPass = Number(/highPass: ([\d.]+)/.exec(warning)?.[1]);
  return {
    ...given,
    ...(warning.includes("leave out trim") && { trim: undefined }),
    ...(warning.includes("baseline: linear") && { baseline: "linear" }),
    ...(highPass && { filter: { order: 4, phase: "zero", ...given.filter, highPass } }),
  };
}

describe("an offset of 1 gal, which is most of the PGV", () => {
  const records = [{ path: oneGal }];
  const frame = {
    top: "t",
    nodes: { b: { x: 0, y: 0, fix: true }, t: { x: 0, y: 8, mass: 4e5 } },
    members: [{ from: "b", to: "t", E: 2.5e10, A: 4, I: 0.4, hinge: { at: "from", yieldMoment: 3e6 } }],
  };
  const elastic = { analysis: "elastic-spectrum", parameters: { period: 0.5 } };

  test.each(
    Object.entries({
      "constant-strength": pier(records[0], BY_PGV),
      "one measure of several": pier(records[0], { ...BY_PGV, intensityMeasure: ["pga", "pgv", "psa"] }),
      "limit-intensity": {
        analysis: "limit-intensity",
        parameters: { period: 0.5, yieldCoefficient: 0.3, ductility: 4, intensityMeasure: "pgv" },
      },
      "shear-building": {
        analysis: "shear-building",
        parameters: { loading: "earthquake", ...BY_PGV },
        structure: { storeys: [{ mass: 1e5, stiffness: 4e6, yieldForce: 1e5 }] },
      },
      "frame-history": { analysis: "frame-history", parameters: BY_PGV, structure: frame },
      "a table": { ...elastic, tables: { t: { summarize: "sv / pgv" } } },
      "a figure": { ...elastic, figures: [{ title: "Sd", x: "pgv", y: "sd" }] },
    }),
  )("is reported by %s", async (_, study) => {
    expect(await warningsOf({ ...study, records })).toEqual([expect.stringContaining("its PGV 2.62 times")]);
  });

  test("is not reported by a study that it does not change", async () => {
    expect(await warningsOf({ ...elastic, records })).toEqual([]);
  });

  test("once corrected, gives an independent integrator's scale factor and ductility", async () => {
    const [warning] = await warningsOf(pier(records[0], BY_PGV));
    const processing = following(warning, {});
    const scale = 0.5 / (await listRecords([oneGal], processing)).records[0].pgv;
    const { outputs } = await history(oneGal, { period: 0.5, yieldCoefficient: 0.3, ...processing, scale });
    expect(worst([error(scale, 2.188), error(outputs.achievedDuctility, 2.765)])).toBeLessThan(0.01);
    expect(await warningsOf(pier({ path: oneGal, ...processing }, BY_PGV))).toEqual([]);
  });
});

describe("an offset of 2% of the PGA, under which a yielding spring ratchets", () => {
  const oscillator = { period: 0.3, yieldCoefficient: 0.15 };

  test("is reported by a study and by the commands that yield", async () => {
    const expected = [expect.stringContaining("a yielding spring at 0.3 s")];
    expect(await warningsOf(pier({ path: sixGal }, oscillator))).toEqual(expected);
    expect((await history(sixGal, oscillator)).warnings).toEqual(expected);
    expect((await spectrum(sixGal, { periods: [0.3], ductility: 4 })).warnings).toEqual(expected);
    expect((await spectrum(sixGal, { periods: [0.3] })).warnings).toEqual([]);
  });

  test("once corrected, gives an independent integrator's ductility", async () => {
    const { outputs, warnings } = await history(sixGal, { ...oscillator, baseline: "linear" });
    expect(error(outputs.achievedDuctility, 12.61)).toBeLessThan(0.02);
    expect(warnings).toEqual([]);
  });

  test("is reported by a design command, which takes the exported record without a warning", async () => {
    const design = (path) =>
      cli([..."design response --period 0.3 --yield-coefficient 0.15 --amplitude-ratio 0.2 --record".split(" "), path]);
    expect((await design(sixGal)).stderr).toContain("quakesweep records FILE --baseline linear --export DIR");
    const { files } = await exportRecords(sixGal, scratch(), { baseline: "linear" });
    expect(await design(files[0])).toMatchObject({ code: 0, stderr: expect.not.stringContaining("drift") });
  });
});

test("a small offset is reported only if the study's own spring is weak enough to feel it", async () => {
  const path = fileOf(plus(clean, () => 0.002));
  expect(await warningsOf(pier({ path }, { yieldCoefficient: 0.2 }))).toEqual([]);
  expect(await warningsOf(pier({ path }, { yieldCoefficient: 0.005 }))).toHaveLength(1);
});

describe("each kind of drift", () => {
  const filter = { highPass: 0.1, order: 4, phase: "zero" };
  const offset = plus(clean, () => 0.3);
  const velocities = [0];
  for (const value of clean.acceleration) velocities.push(velocities.at(-1) + value * clean.dt);
  const fastest = clean.dt * velocities.indexOf(Math.max(...velocities));
  const trim = { from: fastest };
  const studyOf = (path, processing) => pier({ path, ...processing }, { ...BY_PGV, period: [0.5, 2.5] });

  async function resultsOf(path, processing) {
    const [{ pgv }] = (await listRecords([path], processing)).records;
    const { rows } = await spectrum(path, { periods: [3, 5], ...processing });
    const { outputs } = await history(path, { period: 0.5, yieldCoefficient: 0.3, ...processing, scale: 0.5 / pgv });
    return [pgv, ...rows.map(({ sd }) => sd), outputs.achievedDuctility];
  }

  describe.each([
    ["an offset", offset, {}],
    ["a ramp", plus(clean, (share) => 0.2 * (share - 0.5)), {}],
    ["a trim into the shaking", clean, { trim }],
    ["an offset before a high-pass filter", offset, { filter }],
    ["an offset and a trim into the shaking", offset, { trim }],
  ])("%s", (_, motion, given) => {
    const path = fileOf(motion);
    const errorUnder = async (processing) => {
      const right = await resultsOf(cleanPath, { filter: given.filter });
      return worst((await resultsOf(path, processing)).map((value, i) => error(value, right[i])));
    };

    test("is reported, and the advice gives the clean record's results and ends the warning", async () => {
      const [warning] = await warningsOf(studyOf(path, given));
      expect(await errorUnder(given)).toBeGreaterThan(0.1);
      expect(await errorUnder(following(warning, given))).toBeLessThan(0.03);
      expect(await warningsOf(studyOf(path, following(warning, given)))).toEqual([]);
    });

    test.each([{ baseline: "mean" }, { baseline: "linear" }, { baseline: "quadratic" }, { filter }])(
      "is still told after %j, unless that works",
      async (attempt) => {
        const processing = { ...given, ...attempt };
        const isWarned = (await warningsOf(studyOf(path, processing))).length > 0;
        if (!isWarned) expect(await errorUnder(processing)).toBeLessThan(0.05);
      },
    );
  });

  test("a file that starts during the shaking is reported, whatever is done to it", async () => {
    const path = fileOf(processMotion(clean, { trim }));
    for (const processing of [{}, { baseline: "linear", filter }])
      expect(await warningsOf(studyOf(path, processing))).toEqual([expect.stringContaining("starts during the")]);
  });

  test("the advice suits every record that drifts, and not only the worst", async () => {
    const records = [{ path: fileOf(offset) }, { path: cleanPath, trim }];
    expect(await warningsOf(pier({}, BY_PGV, { records }))).toEqual([
      expect.stringMatching(/worst of 2 records.*leave out trim, and set baseline: linear/),
    ]);
  });

  test("spectrum reports an offset that a high-pass filter has turned into transients", async () => {
    const options = { periods: [3, 5], highPass: 0.1 };
    const path = fileOf(plus((await readRecords(short))[0], () => 0.1));
    expect((await spectrum(short, options)).warnings).toEqual([]);
    expect((await spectrum(path, options)).warnings).toEqual([expect.stringContaining("--baseline linear")]);
    const { rows, warnings } = await spectrum(path, { ...options, baseline: "linear" });
    expect(worst([0.05405, 0.03808].map((right, i) => error(rows[i].sd, right)))).toBeLessThan(0.03);
    expect(warnings).toEqual([]);
  });
});

describeShared("real records", () => {
  const peer = shared("records/peer-63");
  const periods = spanOf([0.3, 0.5].map((period) => steppedPeriods(period)));
  const warningOn = (asRead, processing, uses) => {
    const fitness = new SuitabilityCheck(uses, "study");
    fitness.examine(processMotion(asRead, processing), asRead, processing);
    return onDrift(fitness.warnings.map(textOf))[0];
  };

  test.each(["residual-displacement", "damping-correction", "collapse-fragility"])(
    "%s draws no such warning on the records of PEER",
    async (preset) => {
      expect(await warningsOf(preset, { records: [peer] })).toEqual([]);
    },
  );

  test("a trim from 3 s is reported wherever it moves the PGV by over 6%", async () => {
    const trim = { from: 3 };
    const moved = (await readRecords(peer)).filter(
      (record) => error(measure(processMotion(record, { trim })).pgv, record.pgv) > 0.06,
    );
    expect(moved.length).toBeGreaterThan(6);
    for (const record of moved) expect(warningOn(record, { trim }, { pgv: true })).toContain("leave out trim.");
  });

  test("an offset of 1% of the PGA is reported wherever it moves a bilinear spring's peak by over 10%", async () => {
    let moved = 0;
    for (const name of readdirSync(peer).filter((_, i) => i % 5 === 0)) {
      const [record] = await readRecords(join(peer, name));
      const drifting = plus(record, () => 0.01 * record.pga);
      const [{ psa }] = (await spectrum(join(peer, name), { periods: [0.3] })).rows;
      const peakUnder = async (motion) =>
        (await history(fileOf(motion), { period: 0.3, yieldCoefficient: psa / 9.80665 / 6 })).outputs.peakDisplacement;
      const right = await peakUnder(record);
      if (error(await peakUnder(drifting), right) <= 0.1) continue;
      moved++;
      const processing = following(warningOn(drifting, {}, { periods }), {});
      expect(error(await peakUnder(processMotion(drifting, processing)), right)).toBeLessThan(0.01);
      expect(warningOn(drifting, processing, { periods })).toBeUndefined();
    }
    expect(moved).toBeGreaterThan(5);
  });

  test("an uncorrected record is reported at 0.3 s, until the advice is followed", async () => {
    const source = { path: shared("records/more-formats/ACAC8903.101"), column: "N00E" };
    const study = (records) => ({
      analysis: "constant-ductility",
      records,
      parameters: { period: 0.3, ductility: [4, 8] },
    });
    const [warning] = await warningsOf(study([source]));
    expect(warning).toContain("a yielding spring at 0.3 s");
    expect(await warningsOf(study([following(warning, source)]))).toEqual([]);
  });
});
