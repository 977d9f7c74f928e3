// The strengths that the search finds, beside a scan in steps of 0.5% whose histories are exact and whole.

import { ExactSolver } from "../src/dynamics/fast/exact-solver.ts";
import { ductilityOf, type Oscillator, type Solver } from "../src/dynamics/sdof/oscillator.ts";
import { strengthRoots } from "../src/dynamics/search/roots.ts";
import { readRecords } from "../src/one-shot/records.ts";
import { report } from "./harness.ts";
import { EVERY_RULE, PEER, setUp } from "./rules.ts";

const FINE_RATIO = 0.995;
const PERIODS = [0.2, 0.5, 1, 2];

/** The middle of the first step that reaches each ductility, from a strength that is sure to reach none. */
function fineScan(solver: Solver, oscillator: Oscillator, ductilities: readonly number[], from: number): number[] {
  const found: number[] = [];
  for (let first = 0; found.length < ductilities.length; first += 12) {
    const trials = Array.from({ length: 12 }, (_, i) => ({ oscillator, yieldForce: from * FINE_RATIO ** (first + i) }));
    for (const [i, peak] of solver.peaks(trials).entries())
      while (ductilityOf(trials[i], peak) >= (ductilities[found.length] ?? Number.NaN))
        found.push(trials[i].yieldForce / Math.sqrt(FINE_RATIO));
  }
  return found;
}

/** A strength above the scan's is one that the scan stepped over, since a whole history reaches the target there. */
async function compare(what: string, grid: readonly object[], ductilities: readonly number[]): Promise<void> {
  if (!PEER) return report(what, "skipped, since it needs ../shared");
  const ratios: number[] = [];
  for (const motion of await readRecords(PEER))
    for (const { oscillator, timeline } of grid.map((each) => setUp({ damping: 0.02, ...each }, motion))) {
      const targets = ductilities.map((ductility) => ({ oscillator, ductility }));
      const tuned = strengthRoots(timeline, targets).map(({ trial }) => trial.yieldForce);
      const fine = fineScan(new ExactSolver(timeline), oscillator, ductilities, 2 * tuned[0]);
      ratios.push(...tuned.map((each, i) => each / fine[i]));
    }
  const [below, above] = [ratios.filter((each) => each < 0.99), ratios.filter((each) => each > 1.01)];
  const share = 100 - (100 * (below.length + above.length)) / ratios.length;
  const worst = (100 * (1 - Math.min(...ratios))).toFixed(1);
  report(
    `${what}, ${ratios.length} strengths on real records`,
    `${share.toFixed(2)}% within 1% of a fine scan; ${below.length} below it, by ${worst}% at worst, and ${above.length} above`,
    "99.7%",
    share >= 99.7,
  );
}

export async function search(): Promise<void> {
  for (const { name, parameters } of EVERY_RULE) {
    const grid = PERIODS.flatMap((period) =>
      [-0.05, 0, 0.1].map((postYieldRatio) => ({ period, postYieldRatio, ...parameters })),
    );
    await compare(name, grid, [2, 4, 6]);
  }
}
