import * as z from "zod";
import type { Rule } from "./rule.ts";
import { type Backbone, type Branch, type RuleSpring, setBranch } from "./spring.ts";

const parameters = {
  flagHeight: z
    .number()
    .min(0)
    .max(1, "is a share of the yield force, and over 1 the spring would not centre itself; give at most 1")
    .describe("The height of the flag divided by the yield force. The force drops by this much on unloading"),
};

type Values = z.output<z.ZodObject<typeof parameters>>;

/** The flag-shaped, self-centring rule. The slope is k between two lines of slope r k. */
class Flag implements RuleSpring {
  tangent = 0;
  readonly unloadingStiffness: number = 0;
  private readonly hardening: number = 0;
  /** The intercepts of the two lines. */
  private readonly upper: number = 0;
  private readonly lower: number = 0;
  private displacement = 0;
  private force = 0;
  /** Whether the spring is on the upper line. */
  private isOpening = false;

  constructor({ stiffness, yieldForce, postYieldRatio }: Backbone, { flagHeight }: Values) {
    this.tangent = stiffness;
    this.unloadingStiffness = stiffness;
    this.hardening = postYieldRatio * stiffness;
    this.upper = (1 - postYieldRatio) * yieldForce;
    this.lower = (1 - flagHeight) * this.upper;
  }

  /** The elastic energy, and the work returned along the lower line as the slip closes. */
  get storedEnergy(): number {
    const { unloadingStiffness: stiffness, hardening, force } = this;
    const slip = Math.abs(this.displacement - force / stiffness);
    return (
      (force * force) / (2 * stiffness) + (slip * (this.lower + (hardening * slip) / 2)) / (1 - hardening / stiffness)
    );
  }

  move(displacement: number): number {
    const stiffness = this.unloadingStiffness;
    const sign = displacement < 0 ? -1 : 1;
    const size = sign * displacement;
    const elastic = sign * (this.force + stiffness * (displacement - this.displacement));
    const clamped = Math.min(Math.max(elastic, this.lower + this.hardening * size), this.upper + this.hardening * size);
    const isElastic = clamped >= stiffness * size;
    this.tangent = isElastic || clamped === elastic ? stiffness : this.hardening;
    this.isOpening = clamped < elastic;
    this.displacement = displacement;
    this.force = isElastic ? stiffness * displacement : sign * clamped;
    return this.force;
  }

  describe(branch: Branch): void {
    const { hardening, upper, lower, unloadingStiffness: stiffness, displacement, force } = this;
    const sign = displacement < 0 ? -1 : 1;
    const gap = stiffness - hardening;
    const offset = sign * (force - stiffness * displacement);
    if (offset === 0) setBranch(branch, 1, -upper / gap, upper / gap, stiffness, 0);
    else if (this.tangent === stiffness)
      setBranch(branch, sign, (lower - offset) / gap, (upper - offset) / gap, stiffness, offset);
    else if (this.isOpening) setBranch(branch, sign, -Infinity, Infinity, hardening, upper);
    else setBranch(branch, -sign, -Infinity, -lower / gap, hardening, -lower);
  }
}

export const flag: Rule<Values> = {
  description: "A flag-shaped, self-centring spring. It returns to zero displacement when it is unloaded.",
  parameters,
  defaults: {},
  properties: { backbone: "bilinear", loops: "self-centring" },
  // A falling lower line would pull the spring outwards.
  isPassive: ({ postYieldRatio }) => postYieldRatio >= 0,
  leavesKnownResidual: () => false,
  surrogate: ({ flagHeight }) => ({ rule: "flag", values: [flagHeight] }),
  spring: (backbone, values) => new Flag(backbone, values),
};
