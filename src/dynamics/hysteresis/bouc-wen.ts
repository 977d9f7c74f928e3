import * as z from "zod";
import { power } from "../../common/numbers.ts";
import type { Rule } from "./rule.ts";
import type { Backbone, Spring } from "./spring.ts";

const parameters = {
  sharpness: z.number().min(1).max(100).describe("the exponent n, from 1 for a round corner to 100 for a sharp one"),
};

type Own = z.output<z.ZodObject<typeof parameters>>;

/** Runge and Kutta's step is this over the sharpness, in yield displacements, which keeps z within a millionth. */
const STEP = 0.1;
const SATURATED = 1 - 1e-12;

/** dz/du on loading, in yield displacements. A whole exponent needs no logarithm. */
function rateAt(z: number, sharpness: number): number {
  if (!Number.isInteger(sharpness)) return z > 0 ? 1 - power(z, sharpness) : 1;
  let product = 1;
  for (let base = z, bits = sharpness; bits > 0; bits >>= 1, base *= base) if (bits & 1) product *= base;
  return 1 - product;
}

/** z after a move away from zero. Whole steps come first, so that it is continuous in the distance. */
function loaded(from: number, distance: number, sharpness: number): number {
  let z = from;
  for (let left = distance; left > 0 && z < SATURATED; left -= STEP / sharpness) {
    const step = Math.min(left, STEP / sharpness);
    const first = rateAt(z, sharpness);
    const second = rateAt(z + (step * first) / 2, sharpness);
    const third = rateAt(z + (step * second) / 2, sharpness);
    z += (step * (first + 2 * (second + third) + rateAt(z + step * third, sharpness))) / 6;
  }
  return z;
}

/** f = r k u + (1 − r) fy z, where z follows u / uy at the rate 1 − |z|^n away from zero, and 1 towards it. */
class BoucWen implements Spring {
  readonly unloadingStiffness: number = 0;
  private readonly hardening: number = 0;
  private readonly reach: number = 0;
  private readonly yieldDisplacement: number = 0;
  private readonly sharpness: number = 1;
  private displacement = 0;
  private z = 0;
  private isLoading = false;

  constructor({ stiffness, yieldForce, postYieldRatio }: Backbone, { sharpness }: Own) {
    this.unloadingStiffness = stiffness;
    this.hardening = postYieldRatio * stiffness;
    this.reach = (1 - postYieldRatio) * yieldForce;
    this.yieldDisplacement = yieldForce / stiffness;
    this.sharpness = sharpness;
  }

  get tangent(): number {
    if (!this.isLoading) return this.unloadingStiffness;
    return this.hardening + (this.reach / this.yieldDisplacement) * rateAt(Math.abs(this.z), this.sharpness);
  }

  move(displacement: number): number {
    const change = (displacement - this.displacement) / this.yieldDisplacement;
    if (change !== 0) {
      const sign = Math.sign(change);
      const [from, to] = [sign * this.z, sign * (this.z + change)];
      this.isLoading = to > 0;
      this.z = sign * (to > 0 ? loaded(Math.max(from, 0), from < 0 ? to : sign * change, this.sharpness) : to);
      this.displacement = displacement;
    }
    return this.hardening * displacement + this.reach * this.z;
  }
}

export const boucWen: Rule<Own> = {
  parameters,
  defaults: {},
  isSmooth: true,
  ownBackbone: true,
  leavesKnownResidual: () => false,
  collapse({ postYieldRatio, sharpness }, stability) {
    if (postYieldRatio >= stability) return Infinity;
    // The root of μ = z(μ) times the bilinear one, from above.
    const bilinear = (1 - postYieldRatio) / (stability - postYieldRatio);
    let ductility = bilinear;
    for (let last = Infinity, i = 0; last - ductility > 1e-9 && i < 1000; i++)
      [last, ductility] = [ductility, bilinear * loaded(0, ductility, sharpness)];
    return ductility;
  },
  spring: (backbone, own) => new BoucWen(backbone, own),
};
