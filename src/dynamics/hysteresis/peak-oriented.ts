import * as z from "zod";
import { power } from "../../common/numbers.ts";
import type { Rule } from "./rule.ts";
import { type Backbone, type Branch, type RuleSpring, type Spring, setBranch } from "./spring.ts";

export const unloadingParameters = {
  innerLoops: z.boolean().describe("Whether reloading aims first at the turning points of earlier, smaller loops"),
  unloadingExponent: z
    .number()
    .min(0)
    .max(1)
    .describe("The exponent β of the unloading stiffness, which is proportional to μ^−β at a ductility of μ"),
};

export type Unloading = z.output<z.ZodObject<typeof unloadingParameters>>;

/** Displacement and force, both positive towards the side that the point belongs to. */
export interface Point {
  readonly displacement: number;
  readonly force: number;
}

export interface InnerPoint extends Point {
  readonly older: InnerPoint | undefined;
}

/** The state of one side. */
export class Side {
  readonly yieldForce: number = 0.5;
  peak: Point;
  unloadingStiffness = 0.5;
  /** Whether the path has ever followed the backbone here. */
  reached = false;
  inner: InnerPoint | undefined = undefined;

  constructor(yieldForce: number, peak: Point, unloadingStiffness: number = peak.force / peak.displacement) {
    this.yieldForce = yieldForce;
    this.peak = peak;
    this.unloadingStiffness = unloadingStiffness;
  }

  copy(): Side {
    const copy = new Side(this.yieldForce, this.peak, this.unloadingStiffness);
    copy.reached = this.reached;
    copy.inner = this.inner;
    return copy;
  }
}

/**
 * Clough's and Takeda's peak-oriented rule, as docs/methods/hysteresis.md states it. The `near` side is the one whose sign the
 * force has. The sides swap at zero force, so the same code serves both directions.
 */
export class PeakOriented implements RuleSpring {
  tangent = 0;
  protected readonly backbone: Backbone;
  protected readonly unloading: Unloading;
  protected near: Side;
  protected far: Side;
  private sign = 1;
  private displacement = 0;
  private force = 0;
  /** The loading branch: force = intercept + slope × displacement, as far as `end`. */
  private slope = 0;
  private intercept = 0;
  private end = 0;
  private onBackbone = false;
  /** While unloading, the point at which the loading branch was left. */
  private isUnloading = false;
  private reversal = 0;
  private reversalForce = 0;

  constructor(backbone: Backbone, unloading: Unloading, firstCorner: Point = yieldPoint(backbone)) {
    this.backbone = backbone;
    this.unloading = unloading;
    const { stiffness, negativeYieldForce: force } = backbone;
    this.near = new Side(backbone.yieldForce, firstCorner);
    this.far = force === undefined ? this.near.copy() : new Side(force, { displacement: force / stiffness, force });
    this.aim(0, 0, firstCorner);
    this.tangent = this.slope;
  }

  get unloadingStiffness(): number {
    return this.onBackbone && !this.isUnloading ? this.stiffnessFrom(this.here()) : this.near.unloadingStiffness;
  }

  move(displacement: number): number {
    for (;;) {
      const x = this.sign * displacement;
      if (!this.isUnloading) {
        if (x < this.displacement) this.reverse();
        else if (x > this.end) this.passCorner();
        else return this.stopAt(x, this.intercept + this.slope * x, this.slope);
      } else if (x > this.reversal) {
        this.displacement = this.reversal;
        this.isUnloading = false;
      } else {
        const stiffness = this.near.unloadingStiffness;
        const force = this.reversalForce + stiffness * (x - this.reversal);
        if (force >= -this.overshoot()) return this.stopAt(x, force, stiffness);
        this.changeSide();
      }
    }
  }

  describe(branch: Branch): void {
    if (!this.isUnloading) {
      setBranch(branch, this.sign, -Infinity, this.end, this.slope, this.intercept);
      return;
    }
    const stiffness = this.near.unloadingStiffness;
    const intercept = this.reversalForce - stiffness * this.reversal;
    setBranch(branch, this.sign, (-this.overshoot() - intercept) / stiffness, this.reversal, stiffness, intercept);
  }

  copy(): Spring {
    const copy = this.createAtRest();
    copy.near = this.near.copy();
    copy.far = this.far.copy();
    copy.tangent = this.tangent;
    copy.sign = this.sign;
    copy.displacement = this.displacement;
    copy.force = this.force;
    copy.slope = this.slope;
    copy.intercept = this.intercept;
    copy.end = this.end;
    copy.onBackbone = this.onBackbone;
    copy.isUnloading = this.isUnloading;
    copy.reversal = this.reversal;
    copy.reversalForce = this.reversalForce;
    return copy;
  }

  protected createAtRest(): PeakOriented {
    return new PeakOriented(this.backbone, this.unloading);
  }

  /** The unloading slope for the near side, if its peak is at this point: k μ^−β, and never below the secant. */
  protected stiffnessFrom(peak: Point): number {
    const { stiffness } = this.backbone;
    const { unloadingExponent } = this.unloading;
    const ductility = (peak.displacement * stiffness) / this.near.yieldForce;
    return Math.max(stiffness * power(ductility, -unloadingExponent), peak.force / peak.displacement);
  }

  /** How far past zero force the unloading line runs. */
  protected overshoot(): number {
    return 0;
  }

  /** Whether the side that is being left stores its last reversal as an inner point. */
  protected keepsReversal(): boolean {
    return true;
  }

  /** An inner point on the near side has been passed. */
  protected closeLoop(): void {}

  /** The sides have just been swapped. */
  protected enter(): void {}

  private here(): Point {
    return { displacement: this.displacement, force: this.force };
  }

  private stopAt(displacement: number, force: number, tangent: number): number {
    this.displacement = displacement;
    this.force = force;
    this.tangent = tangent;
    return this.sign * force;
  }

  private reverse(): void {
    const { near } = this;
    this.isUnloading = true;
    this.reversal = this.displacement;
    this.reversalForce = this.force;
    if (!this.onBackbone) return;
    near.peak = this.here();
    near.unloadingStiffness = this.stiffnessFrom(near.peak);
    near.reached = true;
    near.inner = undefined;
  }

  private changeSide(): void {
    const { near: left, reversal, reversalForce } = this;
    const force = this.overshoot();
    if (this.unloading.innerLoops && !this.onBackbone && this.keepsReversal())
      left.inner = { displacement: reversal, force: reversalForce, older: left.inner };
    this.near = this.far;
    this.far = left;
    this.enter();
    this.sign = -this.sign;
    this.isUnloading = false;
    this.onBackbone = false;
    this.reload((reversalForce + force) / left.unloadingStiffness - reversal, force);
  }

  /** Aims at the latest inner point that lies ahead, or else at the peak. */
  private reload(displacement: number, force: number): void {
    const { near } = this;
    while (near.inner && near.inner.displacement <= displacement) near.inner = near.inner.older;
    this.aim(displacement, force, near.inner ?? near.peak);
  }

  private passCorner(): void {
    const { end } = this;
    const force = this.intercept + this.slope * end;
    if (this.near.inner && end < this.near.peak.displacement) {
      this.closeLoop();
      this.reload(end, force);
      return;
    }
    // Reaching the backbone closes every inner loop.
    this.far.inner = undefined;
    this.onBackbone = true;
    const { stiffness, postYieldRatio } = this.backbone;
    const { yieldForce } = this.near;
    if (end < yieldForce / stiffness) {
      this.aim(end, force, yieldPoint(this.backbone));
      return;
    }
    this.slope = postYieldRatio * stiffness;
    this.intercept = (1 - postYieldRatio) * yieldForce;
    this.end = Number.POSITIVE_INFINITY;
  }

  private aim(displacement: number, force: number, to: Point): void {
    this.slope = (to.force - force) / (to.displacement - displacement);
    this.intercept = force - this.slope * displacement;
    this.end = to.displacement;
    this.displacement = displacement;
    this.force = force;
  }
}

export function yieldPoint({ stiffness, yieldForce }: Backbone): Point {
  return { displacement: yieldForce / stiffness, force: yieldForce };
}

const peakOriented = (unloadingExponent: number, description: string): Rule<Unloading> => ({
  description,
  parameters: unloadingParameters,
  defaults: { innerLoops: false, unloadingExponent },
  properties: { backbone: "bilinear", loops: "peak-oriented", unequalStrengths: true },
  isPassive: () => true,
  kernel: "peak-oriented",
  surrogate: (values) => ({
    rule: values.innerLoops ? "inner-loops" : "takeda",
    values: [-values.unloadingExponent, 1, 1],
  }),
  spring: (backbone, values) => new PeakOriented(backbone, values),
});

export const clough = peakOriented(
  0,
  "A peak-oriented spring: it reloads towards the largest earlier point. By default it unloads at its elastic stiffness.",
);
export const takeda = peakOriented(
  0.4,
  "The same rule as clough, with another default: its unloading stiffness falls as the ductility grows.",
);
