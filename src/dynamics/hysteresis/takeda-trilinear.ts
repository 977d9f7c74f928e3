import * as z from "zod";
import { power } from "../../common/numbers.ts";
import { message } from "../../diagnostics/diagnostic.ts";
import { PeakOriented, type Point, type Side, unloadingParameters, yieldPoint } from "./peak-oriented.ts";
import type { Rule } from "./rule.ts";
import type { Backbone } from "./spring.ts";

const fraction = z.number().gt(0).lt(1);

const parameters = {
  ...unloadingParameters,
  crackingForceRatio: fraction.describe("The cracking force divided by the yield force"),
  crackingDisplacementRatio: fraction.describe("The cracking displacement divided by the yield displacement"),
};

type Values = z.output<z.ZodObject<typeof parameters>>;

function crackingPoint(backbone: Backbone, values: Values): Point {
  const { displacement, force } = yieldPoint(backbone);
  return { displacement: displacement * values.crackingDisplacementRatio, force: force * values.crackingForceRatio };
}

/** Takeda, Sozen and Nielsen (1970): the peak-oriented rule with a cracking point. */
class TakedaTrilinear extends PeakOriented {
  private readonly cracking: Point;
  private readonly yielding: Point;

  constructor(backbone: Backbone, values: Values) {
    super(backbone, values, crackingPoint(backbone, values));
    this.cracking = crackingPoint(backbone, values);
    this.yielding = yieldPoint(backbone);
  }

  /** Before yield, towards the opposite cracking point; after it, that slope at yield times μ^−β. */
  protected override stiffnessFrom(peak: Point): number {
    const ductility = peak.displacement / this.yielding.displacement;
    const from = ductility < 1 ? peak : this.yielding;
    const slope = (from.force + this.cracking.force) / (from.displacement + this.cracking.displacement);
    if (ductility <= 1) return slope;
    return Math.max(slope * power(ductility, -this.unloading.unloadingExponent), peak.force / peak.displacement);
  }

  /** From a yielded side, unloading runs on to the cracking force of a side that has not cracked. */
  protected override overshoot(): number {
    if (this.far.reached || !this.hasYielded(this.near)) return 0;
    // A line so flat that it would pass the yield point first ends at zero force instead.
    const { peak, unloadingStiffness } = this.near;
    const end = (peak.force + this.cracking.force) / unloadingStiffness - peak.displacement;
    return end < this.yielding.displacement / 2 ? this.cracking.force : 0;
  }

  /** Once one side has yielded, the other aims at its yield point at least. */
  protected override enter(): void {
    const { near, yielding } = this;
    if (!this.hasYielded(this.far) || near.peak.displacement >= yielding.displacement) return;
    near.peak = yielding;
    near.unloadingStiffness = this.stiffnessFrom(yielding);
    near.inner = undefined;
  }

  /** Inner points are kept only after yield, and only the outermost on each side. */
  protected override keepsReversal(): boolean {
    return !this.near.inner && (this.hasYielded(this.near) || this.hasYielded(this.far));
  }

  /** Passing an inner point closes its loop, so the other side's is forgotten too. */
  protected override closeLoop(): void {
    this.far.inner = undefined;
  }

  protected override createAtRest(): PeakOriented {
    return new TakedaTrilinear(this.backbone, this.unloading as Values);
  }

  private hasYielded(side: Side): boolean {
    return side.peak.displacement > this.yielding.displacement;
  }
}

export const takedaTrilinear: Rule<Values> = {
  description:
    "The rule of Takeda, Sozen and Nielsen. It is peak-oriented, and has a cracking point before the yield point.",
  parameters,
  defaults: { innerLoops: true, unloadingExponent: 0.4, crackingForceRatio: 1 / 3, crackingDisplacementRatio: 0.1 },
  fixed: { names: ["innerLoops"], explanation: message("always-inner-loops") },
  properties: { backbone: "cracking", loops: "peak-oriented" },
  initialStiffnessRatio: (values) => values.crackingForceRatio / values.crackingDisplacementRatio,
  problem: ({ crackingForceRatio: force, crackingDisplacementRatio: displacement }) =>
    force > displacement
      ? undefined
      : `crackingForceRatio ${force} must be above crackingDisplacementRatio ${displacement}, or cracking would stiffen the spring`,
  surrogate: ({ unloadingExponent, crackingDisplacementRatio, crackingForceRatio }) => ({
    rule: "inner-loops",
    values: [-unloadingExponent, crackingDisplacementRatio, crackingForceRatio],
    elasticLimit: crackingDisplacementRatio,
  }),
  spring: (backbone, values) => new TakedaTrilinear(backbone, values),
};
