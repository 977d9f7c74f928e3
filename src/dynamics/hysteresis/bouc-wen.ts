import * as z from "zod";
import { power } from "../../common/numbers.ts";
import { NEARLY_LINEAR } from "../search/coarse-tuning.ts";
import { type LoadingCurve, loadingCurve, rateAt } from "./loading-curve.ts";
import type { Rule } from "./rule.ts";
import { type Backbone, type Branch, type RuleSpring, setBranch } from "./spring.ts";

const parameters = {
  sharpness: z.number().min(1).max(100).describe("The exponent n, from 1 for a round corner to 100 for a sharp one"),
};

type Values = z.output<z.ZodObject<typeof parameters>>;

/**
 * The Bouc–Wen model (Wen 1976): f = r k u + (1 − r) fy z.
 * z follows u / uy at the rate 1 − |z|^n away from zero, and at the rate 1 towards zero.
 */
class BoucWen implements RuleSpring {
  readonly unloadingStiffness: number = 0;
  private readonly hardening: number = 0;
  private readonly characteristicStrength: number = 0;
  /** One over the yield displacement. */
  private readonly perYield: number = 0;
  private readonly curve: LoadingCurve;
  private displacement = 0;
  private z = 0;
  /** While loading, the sign of z and its position on the curve. While unloading, the sign is 0. */
  private loading = 0;
  private position = 0;

  constructor({ stiffness, yieldForce, postYieldRatio }: Backbone, { sharpness }: Values) {
    this.unloadingStiffness = stiffness;
    this.hardening = postYieldRatio * stiffness;
    this.characteristicStrength = (1 - postYieldRatio) * yieldForce;
    this.perYield = stiffness / yieldForce;
    this.curve = loadingCurve(sharpness);
  }

  get tangent(): number {
    if (this.loading === 0) return this.unloadingStiffness;
    return (
      this.hardening + this.characteristicStrength * this.perYield * rateAt(Math.abs(this.z), this.curve.sharpness)
    );
  }

  move(displacement: number): number {
    const change = (displacement - this.displacement) * this.perYield;
    this.displacement = displacement;
    if (this.loading * change > 0) this.load(this.position + Math.abs(change) * this.curve.density);
    else if (this.z * change < 0 && Math.abs(change) <= Math.abs(this.z)) {
      this.z += change;
      this.loading = 0;
    } else if (change !== 0) this.startLoading(change);
    return this.hardening * displacement + this.characteristicStrength * this.z;
  }

  describe(branch: Branch): void {
    const { loading, z, displacement, curve, hardening, unloadingStiffness: stiffness } = this;
    if (loading === 0) {
      const sign = z > 0 ? -1 : 1;
      const intercept = this.characteristicStrength * z - (stiffness - hardening) * displacement;
      setBranch(branch, sign, -Infinity, sign * (displacement - z / this.perYield), stiffness, sign * intercept);
      return;
    }
    const rate = loading * this.perYield * curve.density;
    setBranch(branch, loading, -Infinity, Infinity, hardening, 0);
    branch.curved = {
      curve,
      amplitude: loading * this.characteristicStrength,
      origin: this.position - rate * displacement,
      rate,
    };
  }

  private load(position: number): void {
    this.position = position;
    this.z = this.loading * this.curve.at(position);
  }

  /** Loading starts after a partial unloading, or where z passes zero. */
  private startLoading(change: number): void {
    const { curve, z } = this;
    this.loading = change < 0 ? -1 : 1;
    this.load(
      z * change > 0
        ? curve.positionOf(Math.abs(z)) + Math.abs(change) * curve.density
        : Math.abs(z + change) * curve.density,
    );
  }
}

export const boucWen: Rule<Values> = {
  description: "The smooth rule of Bouc and Wen. It has no elastic range.",
  parameters,
  defaults: {},
  properties: { backbone: "smooth", loops: "smooth" },
  leavesKnownResidual: () => false,
  collapse({ postYieldRatio, sharpness }, stability) {
    if (postYieldRatio >= stability) return Infinity;
    // Solves μ = z(μ) × the bilinear rule's ductility of collapse, by fixed-point iteration from above.
    const bilinear = (1 - postYieldRatio) / (stability - postYieldRatio);
    const curve = loadingCurve(sharpness);
    let ductility = bilinear;
    for (let last = Infinity, i = 0; last - ductility > 1e-9 && i < 1000; i++)
      [last, ductility] = [ductility, bilinear * curve.at(ductility * curve.density)];
    return ductility;
  },
  surrogate: ({ sharpness }) => ({
    rule: "bouc-wen",
    values: [],
    elasticLimit: power(NEARLY_LINEAR, 1 / sharpness),
    curve: loadingCurve(sharpness),
  }),
  spring: (backbone, values) => new BoucWen(backbone, values),
};
