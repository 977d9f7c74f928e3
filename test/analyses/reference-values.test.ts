import { expect, test } from "vitest";
import { constantDuctility } from "../../src/analyses/oscillator/constant-ductility.ts";
import { constantStrength } from "../../src/analyses/oscillator/constant-strength.ts";
import { elasticSpectrum } from "../../src/analyses/oscillator/elastic-spectrum.ts";
import { mapByGroup } from "../../src/common/collections.ts";
import { GRAVITY } from "../../src/common/numbers.ts";
import { CoarseSolver } from "../../src/dynamics/fast/coarse/coarse-solver.ts";
import { ExactSolver } from "../../src/dynamics/fast/exact-solver.ts";
import { stiffnessOf, substepsFor, timelineOf } from "../../src/dynamics/sdof/oscillator.ts";
import { CoarseCurve } from "../../src/dynamics/search/coarse-curve.ts";
import { loadRecords } from "../../src/motion/collection/collect.ts";
import { fromOpenSees, rule, solve } from "../support/oscillators.ts";
import { describeShared, error, reference, referenceMotion, shared, shareWithin, worst } from "../support/shared.ts";

/** Each row of a reference file, with our outcome beside it. */
function beside(file, analysis, parametersOf) {
  const solveAll = (rows) =>
    solve(
      analysis,
      rows.map((row) => ({ freeVibration: 0, period: row.T_s, ...parametersOf(row) })),
      referenceMotion(rows[0].record),
    );
  return mapByGroup(
    reference(file),
    (row) => row.record,
    (rows) => solveAll(rows).map((outcome, i) => ({ row: rows[i], ...outcome })),
  );
}

const strengthOf = (row) => ({ damping: row.h, yieldCoefficient: row.fy_m_s2 / GRAVITY });
const strengthErrors = (cases) => cases.map(({ row, values }) => error(values.yieldCoefficient * GRAVITY, row.fy_m_s2));

describeShared("the oscillator at default settings", () => {
  test("matches OpenSees's peaks and input energies to 1%, and flags its collapses", () => {
    const cases = beside("sdof_history.csv", constantStrength, (row) => ({ ...fromOpenSees(row), ...strengthOf(row) }));
    const ok = cases.filter(({ row }) => row.status === "ok");
    expect(ok).toHaveLength(542);
    const standing = cases.filter(({ row }) => row.status !== "collapse");
    expect(standing).toHaveLength(605);
    expect(worst(standing.map(({ row, values }) => error(values.peakDisplacement, row.u_peak_m)))).toBeLessThan(0.01);
    expect(
      shareWithin(
        ok.map(({ row, values }) => error(values.inputEnergy, row.E_input)),
        0.01,
      ),
    ).toBeGreaterThan(0.99);
    expect(
      shareWithin(
        ok.map(({ row, values }) => Math.abs(values.residualDisplacement - row.u_residual_m) / row.u_peak_m),
        0.01,
      ),
    ).toBeGreaterThan(0.98);
    expect(cases.map(({ status }) => status === "collapsed")).toEqual(
      cases.map(({ row }) => row.status === "collapse"),
    );
  });

  test("matches asva's trilinear peaks to 2%", () => {
    const cases = beside("sdof_history_takeda.csv", constantStrength, (row) => ({
      model: "takeda-trilinear",
      postYieldRatio: row.r,
      period: row.T_yield_s,
      ...strengthOf(row),
    }));
    expect(worst(cases.map(({ row, values }) => error(values.peakDisplacement, row.u_peak_m)))).toBeLessThan(0.02);
  });

  test("finds 99.5% of the largest roots to 1%", () => {
    const cases = beside("ductility_largest_root.csv", constantDuctility, (row) => ({
      postYieldRatio: 0.02,
      ductility: row.mu,
    }));
    expect(shareWithin(strengthErrors(cases), 0.01)).toBeGreaterThanOrEqual(0.995);
  });

  test("finds 98% of OpenSees's strengths to 1%", () => {
    const cases = beside("ductility_opensees.csv", constantDuctility, (row) => ({
      ...fromOpenSees(row),
      ductility: row.mu,
    }));
    expect(shareWithin(strengthErrors(cases), 0.01)).toBeGreaterThanOrEqual(0.98);
  });
});

describeShared("a search history that ends early", () => {
  const SHARES = [0.97, 0.7, 0.4, 0.15];
  test.each(["records/formats/jma/AA06EA01.csv", "records/peer-63/RSN100*"])("keeps its peak on %s", async (path) => {
    for (const motion of (await loadRecords({ path: shared(path) })).records) {
      for (const period of [0.1, 0.4, 3]) {
        const oscillators = [0, 0.02, 0.2].flatMap((damping) =>
          [false, true].map((innerLoops) => rule("takeda", { period, damping, innerLoops, unloadingExponent: 0.5 })),
        );
        const timeline = timelineOf(motion, substepsFor(oscillators[0], motion.dt), 0);
        const [solver, coarse] = [new ExactSolver(timeline), new CoarseSolver(timeline, { earlyStop: true })];
        const trials = solver.elasticPeaks(oscillators).flatMap((peak, i) =>
          SHARES.map((share) => ({
            oscillator: oscillators[i],
            yieldForce: share * peak * stiffnessOf(period),
          })),
        );
        const whole = solver.responses(trials);
        const curves = oscillators.map(
          (oscillator, i) => new CoarseCurve(coarse, oscillator, trials[4 * i].yieldForce / 0.97),
        );
        const stopped = trials.map((trial, i) => {
          const curve = curves[i >> 2];
          return {
            ...trial,
            stopStep: curve.trialAt((curve.resolution.intervalSteps * Math.log(SHARES[i % 4])) / -0.09).stopStep,
          };
        });
        expect(stopped.every(({ stopStep }) => stopStep >= 0)).toBe(true);
        expect(worst(solver.peaks(stopped).map((peak, i) => error(peak, whole[i].peakDisplacement)))).toBeLessThan(
          1e-9,
        );
      }
    }
  });
});

describeShared("elastic spectra", () => {
  test.each([
    ["sd", "Sd_fine_m"],
    ["sv", "Sv_fine_m_s"],
    ["sa", "Sa_fine_m_s2"],
  ])("give eqsig's true %s to 0.5%", (output, column) => {
    const cases = beside("elastic_spectra.csv", elasticSpectrum, (row) => ({ damping: row.h }));
    expect(worst(cases.map(({ row, values }) => error(values[output], row[column])))).toBeLessThan(0.005);
  });

  test("give PEER's own pseudo-accelerations to 0.5% with peaks at the samples, as PEER takes them", async () => {
    const { records } = await loadRecords({ path: shared("reference/records/*.AT2") });
    const ratios = (peaksAt) =>
      reference("peer_nga_psa.csv").map((row) => {
        const [{ values }] = solve(
          elasticSpectrum,
          [{ period: row.T_s, peaksAt }],
          records.find((record) => record.id === row.file),
        );
        return values.psa / GRAVITY / row.psa_peer_g;
      });
    expect(worst(ratios("samples").map((ratio) => error(ratio, 1)))).toBeLessThan(0.005);
    // A true peak cannot be lower than a sampled one.
    expect(Math.min(...ratios("any-time"))).toBeGreaterThan(0.9995);
  });

  test("give Chopra's El Centro displacements, which he took at the samples, to their last digit", () => {
    const rows = reference("benchmarks.csv").filter((row) => row.case === "chopra_elcentro");
    const differences = rows.map((row) => {
      const [, period, damping] = /T(.+)_h(.+)/.exec(row.quantity).map(Number);
      const inches =
        solve(elasticSpectrum, [{ period, damping, peaksAt: "samples" }], referenceMotion("elcentro"))[0].values.sd /
        0.0254;
      expect(error(inches, row.computed_here)).toBeLessThan(1e-6);
      return Math.abs(inches - row.published);
    });
    expect(worst(differences)).toBeLessThan(0.01);
  });
});
