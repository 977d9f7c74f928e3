import { type Case, percent, type Row } from "../../support/case.ts";
import { type Cells, dataPath, readData } from "../../support/data.ts";
import { G } from "../../support/motions.ts";
import { IMK, springOf } from "../../support/springs.ts";
import { solve } from "../../support/study.ts";

const [PERIOD, DAMPING, YIELD_COEFFICIENT, STEP] = [0.7, 0.05, 0.2, 1e-4];

const RULES: Readonly<Record<string, Cells>> = {
  "clough with inner loops": { model: "clough", innerLoops: true },
  "takeda with inner loops": { model: "takeda", innerLoops: true },
  "takeda-trilinear": { model: "takeda-trilinear" },
  "takeda-trilinear with P–Δ": { model: "takeda-trilinear", stabilityCoefficient: 0.05 },
  "bilinear, tangent damping": { model: "bilinear", dampingModel: "tangent" },
  "takeda, tangent damping": { model: "takeda", dampingModel: "tangent" },
  "imk, tangent damping": { ...IMK, dampingModel: "tangent" },
  "bouc-wen, tangent damping": { model: "bouc-wen", sharpness: 2, dampingModel: "tangent" },
};

/** By the semi-implicit Euler method, at a step so small that its error is negligible. */
function integrate(parameters: Cells, ground: readonly number[]): { peak: number; residual: number } {
  const omega = (2 * Math.PI) / PERIOD;
  const spring = springOf(parameters, omega ** 2, YIELD_COEFFICIENT * G);
  const geometricStiffness = Number(parameters.stabilityCoefficient ?? 0) * omega ** 2;
  let [u, v, peak, residual] = [0, 0, 0, 0];
  // The motion lasts 20 s at steps of 0.01 s, and 10 s of free vibration follow. The residual is the last 4 s's mean.
  for (let step = 0; step < 300_000; step++) {
    const [sample, share] = [Math.floor(step / 100), (step % 100) / 100];
    const acceleration = (1 - share) * (ground[sample] ?? 0) + share * (ground[sample + 1] ?? 0);
    const force = spring.move(u) - geometricStiffness * u;
    const slope = parameters.dampingModel === "tangent" ? Math.max(0, spring.tangent) : omega ** 2;
    v -= STEP * (acceleration + ((2 * DAMPING) / omega) * slope * v + force);
    u += STEP * v;
    peak = Math.max(peak, Math.abs(u));
    if (step >= 260_000) residual += u / 40_000;
  }
  return { peak, residual };
}

export const secondIntegrator: Case = {
  name: "second-integrator",
  model: "Histories with inner loops, takeda-trilinear and tangent damping, on the two made-up motions, at T = 0.7 s.",
  source:
    "No outside value exists for these on made-up motions. A short integrator in this case drives quakesweep's own springs. So it checks the solvers, and not the rules.",
  async run() {
    const common = { period: PERIOD, damping: DAMPING, yieldCoefficient: YIELD_COEFFICIENT, postYieldRatio: 0.05 };
    const [peaks, residuals]: Row[][] = [[], []];
    for (const record of ["broadband.csv", "pulse.csv"]) {
      const ground = readData(record).map((row) => Number(row["acc (m/s2)"]));
      const list = Object.values(RULES).map((rule) => ({ ...rule, ...common, freeVibration: 10 }));
      const solved = await solve("constant-strength", list, { record: dataPath(record) });
      for (const [i, name] of Object.keys(RULES).entries()) {
        const [label, { peak, residual }] = [`${name}, ${record}`, integrate(list[i], ground)];
        peaks.push({ label, expected: peak, computed: solved[i].peakDisplacement });
        residuals.push({ label, expected: residual, computed: solved[i].residualDisplacement, scale: peak });
      }
    }
    return [
      { quantity: "Peak (m)", tolerance: percent(0.5), rows: peaks },
      { quantity: "Residual (m)", tolerance: percent(1, "the peak"), rows: residuals },
    ];
  },
};
