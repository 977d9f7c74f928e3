import * as z from "zod";
import { power } from "../../common/numbers.ts";
import type { Rule } from "./rule.ts";
import type { Backbone, Spring } from "./spring.ts";

export const unloadingParameters = {
  innerLoops: z.boolean().describe("For clough and takeda, false by default. takeda-trilinear always has them"),
  unloadingExponent: z.number().min(0).max(1),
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

/** What one side remembers. */
export interface Side {
  readonly peak: Point;
  readonly unloadingStiffness: number;
  /** Whether the path has ever followed the backbone here. */
  readonly reached: boolean;
  readonly inner: InnerPoint | undefined;
}

/**
 * Clough's and Takeda's rule, as docs/methods.md states it. The path is followed on the side whose sign the force
 * has (`near`), and the sides swap where the force passes zero, so one rule serves both directions.
 */
export class PeakOriented implements Spring {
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
  private reversal: Point | undefined = undefined;

  constructor(backbone: Backbone, unloading: Unloading, firstCorner: Point = yieldPoint(backbone)) {
    this.backbone = backbone;
    this.unloading = unloading;
    const unloadingStiffness = firstCorner.force / firstCorner.displacement;
    this.near = { peak: firstCorner, unloadingStiffness, reached: false, inner: undefined };
    this.far = this.near;
    this.aim({ displacement: 0, force: 0 }, firstCorner);
    this.tangent = this.slope;
  }

  get unloadingStiffness(): number {
    return this.onBackbone && !this.reversal ? this.stiffnessFrom(this.here()) : this.near.unloadingStiffness;
  }

  move(displacement: number): number {
    for (;;) {
      const x = this.sign * displacement;
      const { reversal } = this;
      if (reversal === undefined) {
        if (x < this.displacement) this.reverse();
        else if (x > this.end) this.passCorner();
        else return this.settle(x, this.intercept + this.slope * x, this.slope);
      } else if (x > reversal.displacement) {
        this.displacement = reversal.displacement;
        this.reversal = undefined;
      } else {
        const stiffness = this.near.unloadingStiffness;
        const force = reversal.force + stiffness * (x - reversal.displacement);
        if (force >= -this.overshoot()) return this.settle(x, force, stiffness);
        this.changeSide(reversal);
      }
    }
  }

  /** The unloading slope for a side whose peak is at this point: k μ^−β, and never below the secant. */
  protected stiffnessFrom(peak: Point): number {
    const { stiffness, yieldForce } = this.backbone;
    const { unloadingExponent } = this.unloading;
    const ductility = (peak.displacement * stiffness) / yieldForce;
    return Math.max(stiffness * power(ductility, -unloadingExponent), peak.force / peak.displacement);
  }

  /** How far past zero force the unloading line runs. */
  protected overshoot(): number {
    return 0;
  }

  /** The side that is being left, with the point of its last reversal added. */
  protected remember(side: Side, reversal: Point): Side {
    return { ...side, inner: { ...reversal, older: side.inner } };
  }

  /** The far side, once an inner point on the near one has been passed. */
  protected closeLoop(far: Side): Side {
    return far;
  }

  /** The side that is being entered. */
  protected enter(side: Side, _from: Side): Side {
    return side;
  }

  private here(): Point {
    return { displacement: this.displacement, force: this.force };
  }

  private settle(displacement: number, force: number, tangent: number): number {
    this.displacement = displacement;
    this.force = force;
    this.tangent = tangent;
    return this.sign * force;
  }

  private reverse(): void {
    this.reversal = this.here();
    if (!this.onBackbone) return;
    const unloadingStiffness = this.stiffnessFrom(this.reversal);
    this.near = { peak: this.reversal, unloadingStiffness, reached: true, inner: undefined };
  }

  private changeSide(reversal: Point): void {
    const force = this.overshoot();
    const displacement = (reversal.force + force) / this.near.unloadingStiffness - reversal.displacement;
    const left = this.unloading.innerLoops && !this.onBackbone ? this.remember(this.near, reversal) : this.near;
    this.near = this.enter(this.far, left);
    this.far = left;
    this.sign = -this.sign;
    this.reversal = undefined;
    this.onBackbone = false;
    this.reload({ displacement, force });
  }

  /** Aims at the latest inner point that lies ahead, or else at the peak. */
  private reload(from: Point): void {
    let { inner } = this.near;
    while (inner && inner.displacement <= from.displacement) inner = inner.older;
    if (inner !== this.near.inner) this.near = { ...this.near, inner };
    this.aim(from, inner ?? this.near.peak);
  }

  private passCorner(): void {
    const corner = { displacement: this.end, force: this.intercept + this.slope * this.end };
    if (this.near.inner && this.end < this.near.peak.displacement) {
      this.far = this.closeLoop(this.far);
      this.reload(corner);
      return;
    }
    // Reaching the backbone closes every inner loop.
    if (this.far.inner) this.far = { ...this.far, inner: undefined };
    this.onBackbone = true;
    const { stiffness, yieldForce, postYieldRatio } = this.backbone;
    const yielding = yieldPoint(this.backbone);
    if (this.end < yielding.displacement) {
      this.aim(corner, yielding);
      return;
    }
    this.slope = postYieldRatio * stiffness;
    this.intercept = (1 - postYieldRatio) * yieldForce;
    this.end = Number.POSITIVE_INFINITY;
  }

  private aim(from: Point, to: Point): void {
    this.slope = (to.force - from.force) / (to.displacement - from.displacement);
    this.intercept = from.force - this.slope * from.displacement;
    this.end = to.displacement;
    this.displacement = from.displacement;
    this.force = from.force;
  }
}

export function yieldPoint({ stiffness, yieldForce }: Backbone): Point {
  return { displacement: yieldForce / stiffness, force: yieldForce };
}

const peakOriented = (unloadingExponent: number): Rule<Unloading> => ({
  parameters: unloadingParameters,
  defaults: { innerLoops: false, unloadingExponent },
  kernel: "peak-oriented",
  spring: (backbone, own) => new PeakOriented(backbone, own),
});

export const clough = peakOriented(0);
export const takeda = peakOriented(0.4);
