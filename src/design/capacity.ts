import * as z from "zod";
import { InputError } from "../common/errors.ts";
import { GRAVITY, logSpaced, significant } from "../common/numbers.ts";
import { parseWith } from "../common/parse.ts";
import { unknownOptions } from "../diagnostics/ignored-options.ts";
import * as schemas from "../dynamics/schemas.ts";
import type { Motion, Oscillator } from "../dynamics/sdof/oscillator.ts";
import { fitnessWarnings, steppedPeriods } from "../motion/processing/suitability.ts";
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

export interface CapacityDesign extends Capacity {
  readonly damping: number;
  readonly period: number;
  /** The ductility capacity. */
  readonly ductility: number;
  /** The paper's: safe if the capacity curve pierces the demand curve. */
  readonly verdict: "safe" | "unsafe";
  /** The crossing that is furthest along the capacity curve. */
  readonly crossing: DemandPoint | null;
  /** Every crossing, with those of the plateau carried on past its end. */
  readonly crossings: readonly DemandPoint[];
  /** The pier's own history. */
  readonly direct: Peak & { readonly verdict: "safe" | "unsafe" };
  readonly demand: readonly DemandPoint[];
  readonly warnings: readonly string[];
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

/** A crossing beyond the ultimate displacement is not on the capacity curve, but it casts doubt on one that is. */
function crossingWarnings(crossings: readonly DemandPoint[], ultimateDisplacement: number): string[] {
  const within = crossings.filter(({ displacement }) => displacement <= ultimateDisplacement).length;
  const warnings: string[] = [];
  if (within > 1) warnings.push(`The demand curve crosses the capacity curve ${within} times; the furthest is given.`);
  if (within > 0 && within < crossings.length)
    warnings.push(
      `The demand curve comes back to the pier's strength at ${significant(crossings[within].displacement, 3)} m, beyond the ultimate displacement. The verdict counts only the crossings before that displacement.`,
    );
  return warnings;
}

/** Holds a capacity curve against the demand curve of its own ductility (Iemura, Yanagawa and Iwata). */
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

  const oscillatorAt = (each: number): Oscillator => ({
    model: "bilinear",
    postYieldRatio: 0,
    damping,
    period: each,
  });
  // The demand curve meets the elastic line at T / √μ, so it starts below that.
  const periods = [
    ...logSpaced(Math.min(0.05, (0.5 * period) / Math.sqrt(ductility)), Math.max(5, 2 * period), 240),
    period,
  ].sort((a, b) => a - b);
  const demand = requiredCoefficients(
    motion,
    periods.map((each) => ({ oscillator: oscillatorAt(each), ductility })),
  ).map((coefficient, i) => ({
    period: periods[i],
    displacement: ductility * yieldDisplacementOf(periods[i], coefficient),
    coefficient,
  }));
  const crossings = crossingsOf(demand, capacity).sort((a, b) => a.displacement - b.displacement);
  const crossing = crossings.findLast((point) => point.displacement <= ultimateDisplacement) ?? null;
  const peak = peakAt(motion, oscillatorAt(period), yieldCoefficient);
  const [verdict, direct] = [crossing !== null, peak.displacement <= ultimateDisplacement].map((safe) =>
    safe ? "safe" : "unsafe",
  );
  const warnings = [
    ...unknownOptions(input, [...Object.keys(schema.shape), "envelope", "warnings"]),
    ...fitnessWarnings([motion], steppedPeriods(period)),
    ...(verdict === direct
      ? []
      : [
          `The verdicts differ: by the demand curve the pier is ${verdict}, and by its own history ${direct}. A crossing belongs to another period than the pier's.`,
        ]),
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
    warnings,
  };
}
