import { join } from "node:path";
import { expect, test } from "vitest";
import { readSpectrum } from "../../src/design/spectrum-file.ts";
import { designResponse, readRecords, runStudy } from "../../src/index.ts";
import { recordFolder, scratch } from "../support/scratch.ts";
import { describeShared, error, reference, shared, worst } from "../support/shared.ts";

const run = (preset, records, set = {}) => runStudy(preset, { records: [records], set, out: scratch(), report: false });
const three = recordFolder(3);
const publishedAt = ({ published }, key) =>
  published.rows.find((row) => Object.entries(key).every(([name, value]) => row[name] === value));

test("the presets' published relations have the values worked out by hand", async () => {
  const { factor } = (await run("elastic-damping", three)).tables;
  expect(factor.rows.find(({ damping }) => damping === 0.05)).toMatchObject({ mean: 1, eta: 1, cD: 1, Fh: 1 });
  expect(factor.rows.at(-1)).toMatchObject({ damping: 0.3, eta: 0.55, cD: expect.closeTo(8 / 13, 10), Fh: 0.375 });
  const { ratio } = (await run("displacement-ratio", three)).tables;
  expect(publishedAt(ratio, { period: 0.5, strengthRatio: 4 }).mean).toBe(1.2);
  const { reduction, amplification, coefficients } = (await run("strength-reduction", three)).tables;
  // At 1 s, c is a half plus b.
  for (const [postYieldRatio, c] of [
    [0, 0.92],
    [0.02, 0.87],
    [0.1, 0.79],
  ])
    expect(publishedAt(reduction, { postYieldRatio, period: 1, ductility: 4 }).mean).toBeCloseTo(
      (3 * c + 1) ** (1 / c),
      9,
    );
  expect(publishedAt(amplification, { period: 0.2, ductility: 4 }).mean).toBeCloseTo(1.5147, 3);
  expect(coefficients.rows.map(({ a, b }) => a > 0 && b > 0)).toEqual([true, true, true]);
});

test("a required-yield spectrum, whose damping varies, is not taken for one at 5%", async () => {
  const { folder } = await run("required-yield-spectrum", three, { period: [0.2, 1] });
  for (const name of ["required-yield.csv", "required-yield-wide.csv"])
    await expect(readSpectrum(join(folder, "tables", name))).rejects.toThrow(/damping is not one number/);
});

describeShared("the presets on real records", () => {
  test("required-yield-spectrum on Spectrum II G3 agrees with design response", async () => {
    const path = shared("records/railway/L2スペクトルⅡ(G3地盤).SPR");
    const [wave] = await readRecords(path);
    const { standard, spectrum } = designResponse(wave, {
      period: 0.85,
      yieldCoefficient: 0.45,
      amplitudeRatio: 0.553,
    });
    const ductility = [standard.ductility, ...spectrum.map((point) => point.ductility)];
    const { rows } = (await run("required-yield-spectrum", path, { period: 0.85, ductility })).tables["required-yield"];
    const meanAt = (wanted) => rows.find((row) => error(row.ductility, wanted) < 1e-9).mean;
    expect(worst(spectrum.map((point) => error(meanAt(point.ductility), point.standard)))).toBeLessThan(1e-9);
    expect([error(meanAt(standard.ductility), 0.45) < 0.002, error(standard.ductility, 5.16) < 0.005]).toEqual([
      true,
      true,
    ]);
    const whole = (await run("required-yield-spectrum", path)).tables["required-yield"].rows.filter(
      ({ period }) => period === 0.85,
    );
    expect(whole.findIndex(({ envelope }) => envelope < 0.45) + 1).toBe(6);
  });

  test("displacement-ratio gives the independent solver's means, and its a", async () => {
    const { ratio, coefficients } = (await run("displacement-ratio", shared("records/peer-63"))).tables;
    const errors = reference("displacement_ratio_peer63.csv").map(({ T_s, R, mean }) =>
      error(ratio.rows.find((row) => row.period === T_s && row.strengthRatio === R).mean, mean),
    );
    expect([errors.length, worst([...errors, error(coefficients.rows[0].a, 22.395)]) < 0.01]).toEqual([54, true]);
  });
});
