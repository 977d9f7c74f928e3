import * as z from "zod";
import { InputError } from "../common/errors.ts";
import { GRAVITY, logSpaced, significant } from "../common/numbers.ts";
import { parseWith } from "../common/parse.ts";
import { type Diagnostic, type Warned, warned, warning } from "../diagnostics/diagnostic.ts";
import { unknownOptions } from "../diagnostics/ignored-options.ts";
import * as schemas from "../dynamics/schemas.ts";
import type { Motion } from "../dynamics/sdof/oscillator.ts";
import { steppedPeriods, suitabilityWarnings } from "../motion/processing/suitability.ts";
import type { Capacity, CurvePoint } from "./idealise.ts";
import { type Peak, peakAt, requiredCoefficients, yieldDisplacementOf } from "./oscillator-queries.ts";

const schema = z.object({
  yieldDisplacement: schemas.pierDisplacement,
  yieldCoefficient: schemas.yieldCoefficient,
  ultimateDisplacement: schemas.pierDisplacement,
  damping: schemas.dampingRatio.default(0.05),
});

export type CapacityInput = z.input<typeof schema>;

export interface DemandPoint extends CurvePoint {
  readonly period: number;
}

export interface CapacityDesign extends Capacity, Warned {
  readonly damping: number;
  readonly period: number;
  /** The ductility capacity. */
  readonly ductility: number;
  /** The paper's criterion: safe if the capacity curve crosses the demand curve. */
  readonly verdict: "safe" | "unsafe";
  /** The crossing that is furthest along the capacity curve. */
  readonly crossing: DemandPoint | null;
  /** Every crossing, with the capacity curve extended past its ultimate displacement. */
  readonly crossings: readonly DemandPoint[];
  /** The pier's own history. */
  readonly direct: Peak & { readonly verdict: "safe" | "unsafe" };
  readonly demand: readonly DemandPoint[];
}

function crossingsOf(demand: readonly DemandPoint[], { yieldDisplacement, yieldCoefficient }: Capacity): DemandPoint[] {
  const above = (point: CurvePoint): number =>
    point.coefficient - yieldCoefficient * Math.min(1, point.displacement / yieldDisplacement);
  return demand.slice(1).flatMap((to, i) => {
    const from = demand[i];
    if (above(from) > 0 === above(to) > 0) return [];
    const along = (key: keyof DemandPoint): number =>
      from[key] + ((to[key] - from[key]) * above(from)) / (above(from) - above(to));
    return { period: along("period"), displacement: along("displacement"), coefficient: along("coefficient") };
  });
}

/** A crossing beyond the ultimate displacement is not on the capacity curve, but it makes a safe verdict uncertain. */
function crossingWarnings(crossings: readonly DemandPoint[], ultimateDisplacement: number): Diagnostic[] {
  const within = crossings.filter(({ displacement }) => displacement <= ultimateDisplacement).length;
  const warnings: Diagnostic[] = [];
  if (within > 1) warnings.push(warning("several-crossings", { count: within }));
  if (within > 0 && within < crossings.length)
    warnings.push(
      warning("crossing-beyond-ultimate", { displacement: significant(crossings[within].displacement, 3) }),
    );
  return warnings;
}

/** Compares a capacity curve with the demand curve for its ductility (Iemura, Yanagawa and Iwata). */
export function designCapacity(motion: Motion, input: CapacityInput): CapacityDesign {
  const { damping, ...capacity } = parseWith(schema, input);
  const { yieldDisplacement, yieldCoefficient, ultimateDisplacement } = capacity;
  const ductility = ultimateDisplacement / yieldDisplacement;
  if (ductility <= 1)
    throw new InputError(
      `the curve never yields: ultimateDisplacement ${ultimateDisplacement} is not beyond yieldDisplacement ${yieldDisplacement}`,
    );
  const period = 2 * Math.PI * Math.sqrt(yieldDisplacement / (yieldCoefficient * GRAVITY));
  if (period < 0.02 || period > 20)
    throw new InputError(
      `these values give a period of ${significant(period, 3)} s, which is no pier's; check the units and the mass`,
    );

  const spring = { model: "bilinear", postYieldRatio: 0, damping } as const;
  // The demand curve meets the elastic line at T / √μ, so it starts below that.
  const periods = [
    ...logSpaced(Math.min(0.05, (0.5 * period) / Math.sqrt(ductility)), Math.max(5, 2 * period), 240),
    period,
  ].sort((a, b) => a - b);
  const targets = periods.map((each) => ({ oscillator: { ...spring, period: each }, ductility }));
  const demand = requiredCoefficients(motion, targets).map((coefficient, i) => ({
    period: periods[i],
    displacement: ductility * yieldDisplacementOf(periods[i], coefficient),
    coefficient,
  }));
  const crossings = crossingsOf(demand, capacity).sort((a, b) => a.displacement - b.displacement);
  const crossing = crossings.findLast((point) => point.displacement <= ultimateDisplacement) ?? null;
  const peak = peakAt(motion, { ...spring, period }, yieldCoefficient);
  const verdict = crossing ? "safe" : "unsafe";
  const direct = peak.displacement <= ultimateDisplacement ? "safe" : "unsafe";
  const warnings = [
    // The input may be a result of `idealise`.
    ...unknownOptions({ ...input, diagnostics: undefined }, [...Object.keys(schema.shape), "envelope", "warnings"]),
    ...suitabilityWarnings([motion], steppedPeriods(period)),
    ...(verdict === direct ? [] : [warning("verdicts-differ", { isSafe: verdict === "safe" })]),
    ...crossingWarnings(crossings, ultimateDisplacement),
  ];
  return {
    ...capacity,
    damping,
    period,
    ductility,
    verdict,
    crossing,
    crossings,
    direct: { ...peak, verdict: direct },
    demand,
    ...warned(warnings),
  };
}
