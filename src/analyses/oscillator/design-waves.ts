import * as z from "zod";
import { sum } from "../../common/numbers.ts";
import type { Check } from "../../design/checks.ts";
import { provenanceOf, type RunTables } from "../../design/coefficients.ts";
import { residualTable } from "../../design/residual.ts";
import { warning } from "../../diagnostics/diagnostic.ts";
import type { Motion } from "../../dynamics/sdof/oscillator.ts";
import { spanOf, steppedPeriods, suitabilityWarnings } from "../../motion/processing/suitability.ts";
import { constantDuctility, ductilityShape } from "./constant-ductility.ts";

const PAPER = { periods: [0.1, 0.15, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3], damping: 0.02, freeVibration: 20 };

export interface WaveRow {
  readonly postYieldRatio: number;
  readonly ductility: number;
  /** Each wave's residual ratio, averaged over the periods. */
  readonly waves: readonly number[];
  readonly mean: number;
  readonly suiteMean: number;
  readonly suiteSd: number;
  readonly withinSigma: boolean;
}

/** The residual ratios of a few design waves, beside a suite's mean ± σ (Hoshikuma, Nagaya and Unjoh, section 6). */
export function checkDesignWaves(motions: readonly Motion[], run?: RunTables): Check<WaveRow> {
  const { rows, rule, warnings } = residualTable(run);
  const schema = z.object(ductilityShape);
  if (motions.length !== 3) warnings.push(warning("not-three-waves", { count: motions.length }));
  warnings.push(...suitabilityWarnings(motions, spanOf(PAPER.periods.map((period) => steppedPeriods(period)))));
  const mean = (values: readonly number[]): number => sum(values) / values.length;
  const checked = rows.flatMap((row) => {
    const { postYieldRatio, ductility, mean: suiteMean, sd: suiteSd } = row as Record<string, number>;
    const cases = PAPER.periods.map((period) => ({
      parameters: schema.parse({
        damping: PAPER.damping,
        freeVibration: PAPER.freeVibration,
        ...run?.fixed,
        ...rule,
        period,
        postYieldRatio,
        ductility,
      }),
      structure: undefined,
    }));
    const ratios = motions.map((motion) =>
      constantDuctility.solve(cases, motion).flatMap(({ values }) => values?.residualRatio ?? []),
    );
    if (ratios.some((each) => each.length < cases.length))
      warnings.push(warning("wave-cases-left-out", { postYieldRatio, ductility }));
    if (typeof suiteSd !== "number") warnings.push(warning("wave-row-without-sd", { postYieldRatio, ductility }));
    if (typeof suiteSd !== "number" || ratios.some((each) => each.length === 0)) return [];
    const waves = ratios.map(mean);
    return {
      postYieldRatio,
      ductility,
      waves,
      mean: mean(waves),
      suiteMean,
      suiteSd,
      withinSigma: Math.abs(mean(waves) - suiteMean) <= suiteSd,
    };
  });
  return { rows: checked, ...provenanceOf(run, warnings) };
}
