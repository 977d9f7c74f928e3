import * as z from "zod";
import type { Surrogate } from "../fast/coarse/surrogate.ts";

const share = z.number().min(0).max(1);

export const imkParameters = {
  cappingDuctility: z
    .number()
    .min(
      1,
      "puts the cap below yield; give the displacement at the peak strength over the yield displacement, 1 or more",
    )
    .max(1000)
    .describe("The ductility at the peak strength"),
  postCappingRatio: z
    .number()
    .max(0, "is the falling slope over the elastic one, and so zero or less; write it with a minus sign")
    .min(-10, "is a ratio to the elastic slope; for -10% write -0.1")
    .describe("The slope after the peak strength divided by the elastic stiffness, such as -0.1"),
  residualStrengthRatio: z
    .number()
    .min(0)
    .lt(1, "is a share of the yield force, and must be below 1; for 20% write 0.2")
    .describe("The residual strength divided by the yield force"),
  ultimateDuctility: z
    .number()
    .gt(1, "must be past yield, and so above 1")
    .max(10_000)
    .describe("The ductility at which the spring fails"),
  energyCapacity: z
    .number()
    .positive()
    .optional()
    .describe(
      "The energy that the spring can dissipate, divided by yield force × yield displacement. Without it, there is no cyclic deterioration",
    ),
  pinchForce: share
    .optional()
    .describe(
      "The fraction of the target's force at which reloading aims first. Give it together with pinchDisplacement",
    ),
  pinchDisplacement: share
    .optional()
    .describe(
      "How early the pinch ends. It ends at (1 − pinchDisplacement) times the displacement that unloading from the target leaves",
    ),
};

export type ImkParameters = z.output<z.ZodObject<typeof imkParameters>>;

type WithSlope = ImkParameters & { readonly postYieldRatio: number };

/** The peak strength over the yield force. */
const cappingForce = ({
  postYieldRatio,
  cappingDuctility,
}: Pick<WithSlope, "postYieldRatio" | "cappingDuctility">): number => 1 + postYieldRatio * (cappingDuctility - 1);

/** The intercept of the falling branch, over the yield force. */
export const capIntercept = ({ cappingDuctility, postCappingRatio }: ImkParameters, postYieldRatio: number): number =>
  cappingForce({ cappingDuctility, postYieldRatio }) - postCappingRatio * cappingDuctility;

export function imkProblem(values: WithSlope): string | undefined {
  const { cappingDuctility, ultimateDuctility, postCappingRatio, postYieldRatio, residualStrengthRatio } = values;
  if (ultimateDuctility < cappingDuctility)
    return `ultimateDuctility ${ultimateDuctility} is below cappingDuctility ${cappingDuctility}; raise the one, or lower the other`;
  if (postCappingRatio > postYieldRatio)
    return `postCappingRatio ${postCappingRatio} is above postYieldRatio ${postYieldRatio}, so there is no cap; lower it`;
  if (cappingForce(values) <= residualStrengthRatio)
    return `with postYieldRatio ${postYieldRatio} the backbone is down to its residual strength before cappingDuctility ${cappingDuctility}; lower that`;
  if ((values.pinchForce === undefined) !== (values.pinchDisplacement === undefined))
    return "pinchForce and pinchDisplacement go together; give both, or neither";
  return undefined;
}

/** The ductility at which a line through a point, less P–Δ, has zero force. */
const zeroOf = (ductility: number, force: number, slope: number, stability: number): number =>
  slope < stability ? (force - slope * ductility) / (stability - slope) : Infinity;

export function imkCollapse(values: WithSlope, stability: number): number {
  const falling = Math.min(
    zeroOf(1, 1, values.postYieldRatio, stability),
    zeroOf(values.cappingDuctility, cappingForce(values), values.postCappingRatio, stability),
  );
  const residual = values.residualStrengthRatio > 0 ? zeroOf(0, values.residualStrengthRatio, 0, stability) : 0;
  return Math.min(values.ultimateDuctility, Math.max(falling, residual));
}

/** A spring that deteriorates has none, since it can fail at any ductility. */
export function imkSurrogate(values: WithSlope): Surrogate | undefined {
  if (values.energyCapacity !== undefined) return undefined;
  const { postYieldRatio, postCappingRatio, residualStrengthRatio, pinchForce = 1, pinchDisplacement } = values;
  const pinchShare = pinchDisplacement === undefined ? -1 : 1 - pinchDisplacement;
  const cap = capIntercept(values, postYieldRatio);
  return { rule: "imk", values: [cap, postCappingRatio, residualStrengthRatio, pinchForce, pinchShare] };
}
