import { readFileSync } from "node:fs";
import { join } from "node:path";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { correctionFactor } from "../../src/design/damping-formulas.ts";
import { PUBLISHED_DAMPING_CASES } from "../../src/design/published.ts";
import { readSpectrum } from "../../src/design/spectrum-file.ts";
import * as quakesweep from "../../src/index.ts";
import { cli, cliJson } from "../support/cli.ts";
import { noise, recordFolder, scratch } from "../support/scratch.ts";
import { describeShared, error, readCsv, shared } from "../support/shared.ts";

const { designResidual, designCorrection, designResponse, designCapacity, idealise, readCurve, runStudy } = quakesweep;
const curveOf = (...pairs) => pairs.map(([displacement, coefficient]) => ({ displacement, coefficient }));

test("design residual interpolates the paper's table, and warns outside it and at its suspect cell", () => {
  const design = (ductility, postYieldRatio) => designResidual({ ductility, postYieldRatio, yieldDisplacement: 0.05 });
  expect(design(4, 0)).toMatchObject({
    largestResidual: expect.closeTo(0.1, 12),
    mean: expect.closeTo(0.018, 12),
    meanPlusSigma: expect.closeTo(0.0295, 12),
    warnings: [],
  });
  expect(design(3, -0.025).ratio.mean).toBeCloseTo((0.249 + 0.253 + 0.218 + 0.18) / 4, 12);
  expect(design(8, 0)).toMatchObject({
    ratio: { mean: 0.181 },
    warnings: [expect.stringMatching(/ductility 8 is outside the fitted range, 2 to 6/)],
  });
  expect(design(6, 0.05).warnings).toEqual([expect.stringMatching(/misprint/)]);
});

test("design correction follows its formula, with the published σ", () => {
  const at = (damping, more) =>
    designCorrection({ damping, ordinates: [{ period: 0.4, ductility: 2, yieldCoefficient: 0.5 }], ...more });
  const factors = [0.01, 0.05, 0.1, 0.2].map((damping) => at(damping).ordinates[0].factor);
  expect([factors[1], factors]).toEqual([1, factors.toSorted((a, b) => b - a)]);
  const [{ factor, sd, correctedPlusSigma }] = at(0.01).ordinates;
  expect([sd, correctedPlusSigma]).toEqual([expect.closeTo(0.12, 12), expect.closeTo(0.5 * (factor + 0.12), 12)]);
  expect(at(0.05, { fromDamping: 0.01 }).ordinates[0].factor).toBeCloseTo(1 / factor, 12);
  expect(at(0.3).warnings).toEqual([expect.stringMatching(/damping 0.3 is outside/)]);
  // With no damping F is √(0.424 + ln 1.78), and at x = 4π h τ = 1 it is √((1 − 1/e)(0.424 + ln 2.78)).
  const elastic = correctionFactor(PUBLISHED_DAMPING_CASES[0], {
    from: 0,
    to: 0.05,
    period: 1,
    ductility: 1,
    duration: 5 / Math.PI,
  });
  expect(elastic).toBeCloseTo(Math.sqrt(((1 - 1 / Math.E) * (0.424 + Math.log(2.78))) / (0.424 + Math.log(1.78))), 12);
});

test("a whole spectrum file is corrected, ordinate by ordinate", async () => {
  const cwd = scratch({ "s.csv": "Required spectrum\nperiod (s);mu=2;mu=4\n0,4;0,9;0,6\n3;0,2;0,1\n" });
  const { stderr } = await cli(["design", "correction", "--spectrum", "s.csv", "--damping", 0.02, "--out", "out.csv"], {
    cwd,
  });
  expect(stderr).toMatch(/period 3 is outside/);
  const { corrected } = designCorrection({
    damping: 0.02,
    ordinates: [{ period: 0.4, ductility: 4, yieldCoefficient: 0.6 }],
  }).ordinates[0];
  expect(readCsv(join(cwd, "out.csv"))).toMatchObject([
    { period: 0.4, ductility: 2 },
    { period: 3 },
    { ductility: 4, corrected },
    { yieldCoefficient: 0.1 },
  ]);
});

test("designs can use a run's own coefficients, and two runs compare", async () => {
  const run = (preset, records, set) =>
    runStudy(preset, { records: [records], set, out: scratch(), report: false, jobs: 1 });
  const [residual, other] = [
    await run("residual-displacement", recordFolder(4), { period: 1 }),
    await run("residual-displacement", recordFolder(4, 9), { period: 1 }),
  ];
  const cell = (result) =>
    result.tables["residual-ratio"].rows.find((row) => row.ductility === 4 && row.postYieldRatio === 0);
  const designed = await cliJson([
    "design",
    "residual",
    "--ductility",
    4,
    "--yield-displacement",
    0.05,
    "--coefficients",
    residual.folder,
  ]);
  expect(designed.mean).toBeCloseTo(0.1 * cell(residual).mean, 12);
  const change = (await quakesweep.compareRuns(residual.folder, other.folder)).tables["residual-ratio"].find(
    ({ key }) => key.ductility === 4 && key.postYieldRatio === 0,
  );
  // Welch's interval for two samples of four has from three to six degrees of freedom.
  const widest = Math.hypot(...[residual, other].map((result) => cell(result).meanHigh - cell(result).mean));
  expect(change.interval / widest).toBeGreaterThan((0.95 * 2.447) / 3.182);
  expect(change.interval).toBeLessThan(widest);
  expect(change).toMatchObject({
    coefficient: "mean",
    change: cell(residual).mean - cell(other).mean,
    exceeds: Math.abs(change.change) > change.interval,
  });

  const damping = await run("damping-correction", recordFolder(4), {
    period: [0.4, 1],
    damping: [0.02, 0.05, 0.1],
    ductility: [2, 5],
  });
  const row = damping.tables.correction.rows.find((each) => each.case === 2 && each.damping === 0.1);
  const [ordinate] = designCorrection(
    { damping: 0.1, case: 2, ordinates: [{ period: row.period, ductility: row.ductility }] },
    damping,
  ).ordinates;
  expect([ordinate.factor, ordinate.sd]).toEqual([expect.closeTo(row.formula, 9), expect.closeTo(row.sd, 9)]);
  expect(() => designResidual({ ductility: 4, yieldDisplacement: 0.05 }, damping)).toThrow(/no table residual-ratio/);
});

test("a strong structure's response is elastic, and its capacity is safe both ways", () => {
  const { standard, corrected, direct, damping } = designResponse(noise(1), {
    period: 0.5,
    yieldCoefficient: 5,
    amplitudeRatio: 0.2,
  });
  expect([damping, standard.ductility, corrected.ductility]).toEqual([
    expect.closeTo(0.1, 12),
    expect.closeTo(direct.ductility, 9),
    expect.closeTo(direct.ductility, 9),
  ]);
  expect(
    designCapacity(noise(1), { yieldDisplacement: 0.2, yieldCoefficient: 3, ultimateDisplacement: 0.8 }),
  ).toMatchObject({ verdict: "safe", direct: { verdict: "safe" } });
});

test("the other damping formulas have their papers' values", () => {
  const [row] = quakesweep.compareDampingFormulas({ ductilities: [4] }).rows;
  const wanted = {
    fitted: 0.05 + (1.53 * 0.05 + 0.028 * Math.LN2 + 0.177) / 2,
    resonant: 0.5275,
    shibata: 0.15,
    hwang: 0.1977,
    iwan: 0.1382,
  };
  expect(row).toMatchObject(
    Object.fromEntries(Object.entries(wanted).map(([name, value]) => [name, expect.closeTo(value, 4)])),
  );
});

describe("a capacity curve", () => {
  test("is idealised with equal energy, from the weaker side's envelope, as far as 80% of its peak", () => {
    expect(idealise(curveOf([0.1, 0.5], [0.4, 0.5]))).toMatchObject({
      yieldDisplacement: expect.closeTo(0.1, 12),
      yieldCoefficient: expect.closeTo(0.5, 12),
      ultimateDisplacement: 0.4,
    });
    const cyclic = curveOf([0.1, 0.6], [-0.1, -0.5], [0.5, 0.6], [0, -0.1], [-0.3, -0.5], [-0.5, -0.3], [0, 0]);
    expect(idealise(cyclic)).toMatchObject({
      ultimateDisplacement: expect.closeTo(0.4, 12),
      yieldDisplacement: expect.closeTo(0.4 - Math.sqrt(0.16 - 2 * 0.034), 12),
    });
  });

  test("that never yields is refused", () => {
    expect(() => idealise(curveOf([0.1, 0.2], [0.2, 0.4]))).toThrow(/never yields/);
    expect(() =>
      designCapacity(noise(1), { yieldDisplacement: 0.1, yieldCoefficient: 0.5, ultimateDisplacement: 0.1 }),
    ).toThrow(/never yields/);
  });

  test("reads however it was saved, and its units are never guessed", async () => {
    const files = {
      a: "d (m),F (N)\n0,0\n0.0125,1500\n",
      b: iconv.encode("試験結果\r\n荷重(kN)\t変位(mm)\r\n0\t0\r\n１．５\t１２．５\r\n", "cp932"),
      c: "0;0\n1,25;1,5\n",
      d: "displacement mm,force k N\n0,0\n1,2\n",
    };
    const folder = scratch(files);
    const read = (name, more) => readCurve(join(folder, name), { mass: 1000, ...more });
    expect([await read("b"), await read("c", { lengthUnit: "cm", forceUnit: "kN" })]).toEqual([
      await read("a"),
      await read("a"),
    ]);
    await expect(read("d")).rejects.toThrow(/--force-unit/);
    await expect(read("c")).rejects.toThrow(/--length-unit/);
  });
});

describeShared("the papers' examples", () => {
  const wave = shared("records/railway/L2スペクトルⅡ(G3地盤).SPR");

  test("Ishikawa's viaduct", async () => {
    const result = await cliJson([
      "design",
      "response",
      "--record",
      wave,
      "--period",
      0.85,
      "--yield-coefficient",
      0.45,
      "--amplitude-ratio",
      0.553,
    ]);
    expect(result.damping).toBeCloseTo(0.188, 3);
    for (const [name, ductility] of Object.entries({ standard: 5.16, corrected: 4.21, direct: 3.91 }))
      expect(error(result[name].ductility, ductility)).toBeLessThan(0.02);
  });

  test.each([
    [0.05, 0.371, "unsafe"],
    [0.1, 0.313, "safe"],
  ])("Iemura's pier at damping %f", async (damping, peak, verdict) => {
    const result = await cliJson([
      "design",
      "capacity",
      "--record",
      wave,
      "--yield-displacement",
      0.0977,
      "--yield-coefficient",
      8.42 / 9.80665,
      "--ultimate-displacement",
      0.339,
      "--damping",
      damping,
    ]);
    expect(result).toMatchObject({
      ductility: expect.closeTo(3.47, 2),
      period: expect.closeTo(0.677, 3),
      direct: { verdict },
    });
    expect(error(result.direct.displacement, peak)).toBeLessThan(0.01);
  });

  test("a real column test, as CSV", async () => {
    const { data, AxLoad } = JSON.parse(readFileSync(shared("records/column-test/test_369.json"), "utf8"));
    const cwd = scratch({
      "test.csv": `disp (mm),force (kN)\n${data.disp.map((each, i) => `${each},${data.force[i]}`).join("\n")}`,
    });
    const result = await cliJson(
      [
        "design",
        "capacity",
        "--record",
        wave,
        "--curve",
        "test.csv",
        "--mass",
        (1000 * AxLoad) / 9.80665,
        "--plot",
        "plot.svg",
      ],
      { cwd },
    );
    const peak = Math.max(...data.force.map(Math.abs)) / AxLoad;
    expect([
      result.yieldCoefficient / peak > 0.8,
      result.yieldCoefficient < peak,
      result.ductility > 4 && result.ductility < 12,
    ]).toEqual([true, true, true]);
    expect(readFileSync(join(cwd, "plot.svg"), "utf8")).toContain("Envelope");
  });

  test("the equivalent linear oscillator follows the nonlinear one, and the design waves lie within the suite's σ", async () => {
    const linear = await cliJson(["design", "linearization", "--record", wave, "--periods", "0.5,1"]);
    expect(linear.rows.map((row) => row.nonlinear).slice(0, 3)).toEqual(
      [1.5, 2, 3].map((value) => expect.closeTo(value, 2)),
    );
    expect(Math.abs(linear.meanRatio - 1)).toBeLessThan(0.25);
    const waves = await cliJson(["design", "waves", "--records", shared("records/railway")]);
    expect(waves.rows.filter((row) => row.withinSigma && row.waves.length === 4)).toHaveLength(12);
  });
});

test.each(["period,ductility,value\ns,-,-", "period [s],ductility [-],value [-]", "周期(s),塑性率(-),震度(-)"])(
  "a dash for no unit leaves a column its name, in %j",
  async (heading) => {
    const folder = scratch({ "spectrum.csv": `${heading}\n0.3,2,0.85\n0.5,4,0.6\n` });
    expect(await readSpectrum(join(folder, "spectrum.csv"))).toEqual([
      { period: 0.3, ductility: 2, yieldCoefficient: 0.85 },
      { period: 0.5, ductility: 4, yieldCoefficient: 0.6 },
    ]);
  },
);
