import { significant, square } from "../../common/numbers.ts";
import { noEffect } from "../../common/unused.ts";
import { idleRuleKeys } from "../../dynamics/schemas.ts";
import { periodsOf } from "../../motion/fitness.ts";
import { assemble, cracks, endStiffnessFactor, type FrameOptions } from "../../structures/frame/assemble.ts";
import { defaultStep } from "../../structures/frame/history.ts";
import { dampingOf, leadingModes } from "../../structures/frame/rayleigh.ts";
import type { FrameModel } from "../../structures/frame/schema.ts";
import type { Case } from "../../sweep/analysis.ts";
import type { Advice, Sample } from "../types.ts";
import { coarseStep, idleParameters, ruleWarnings, type Uses } from "./common.ts";

type Each = Case<FrameOptions, FrameModel>;

/** Below this, a ratio was likely meant for a nearly rigid spring's own stiffness. */
const TINY_RATIO = 0.002;

function hingeWarnings(
  { from, to, E, I, rigidEnds, hinge }: FrameModel["members"][number],
  { nodes }: FrameModel,
): string[] {
  if (!hinge) return [];
  const place = ` of the hinge of the member from ${from} to ${to}`;
  const warnings = ruleWarnings(hinge, place);
  const ratio = Math.abs(hinge.postYieldRatio);
  const length =
    Math.sqrt(square(nodes[to].x - nodes[from].x) + square(nodes[to].y - nodes[from].y)) - rigidEnds[0] - rigidEnds[1];
  const member = (endStiffnessFactor(hinge.at) * E * I) / length;
  if (hinge.stiffness === undefined && ratio > 0 && ratio < TINY_RATIO)
    warnings.push(
      `postYieldRatio${place} refers to the member's stiffness. To refer it to the hinge's own, give that as stiffness.`,
    );
  if (hinge.model !== "elastic" && ratio * (hinge.stiffness ?? 0) > member / 2)
    warnings.push(
      `postYieldRatio${place} refers to the hinge's own stiffness, which is so high that the member hardly yields, or collapses at once. Leave stiffness out to refer it to the member.`,
    );
  return warnings;
}

/** The keys of a model that do nothing, in any analysis. */
export function modelWarnings(model: FrameModel): string[] {
  const isFixed = (node: string, direction: "x" | "y" | "rotation"): boolean => {
    const { fix } = model.nodes[node];
    return Array.isArray(fix) ? fix.includes(direction) : fix;
  };
  const warnings = model.members.flatMap((member) => hingeWarnings(member, model));
  for (const spring of model.springs) {
    const name = `the ${spring.direction} spring at ${spring.node}`;
    if (isFixed(spring.node, spring.direction)) warnings.push(noEffect(`springs: ${name}`, "that node is fixed"));
    else if (spring.yieldForce !== undefined) warnings.push(...ruleWarnings(spring, ` of ${name}`));
    else {
      const keys = [
        ...(["bilinear", "elastic"].includes(spring.model) ? [] : ["model"]),
        ...idleRuleKeys({ ...spring, model: "elastic" }),
      ];
      warnings.push(...keys.map((key) => noEffect(`${key} of ${name}`, "it has no yieldForce")));
    }
  }
  for (const [id, { sameX, load }] of Object.entries(model.nodes)) {
    if (!isFixed(id, "x")) continue;
    if (sameX !== undefined) warnings.push(noEffect(`sameX of node ${id}`, "that node is fixed"));
    if (load)
      warnings.push(`load of node ${id} goes straight into its support, yet counts in the pushover's coefficient.`);
  }
  return warnings;
}

const hasSoil = ({ structure }: Each): boolean => structure.springs.length + structure.piles.length > 0;
const membersOf = ({ structure }: Each): { damping?: number }[] => [...structure.members, ...structure.piles];
const takesDefault = (parts: readonly { damping?: number }[]): boolean =>
  parts.some(({ damping }) => damping === undefined);

const FACTORS: Uses<Each> = {
  soilFactor: [hasSoil, "the frame has no springs or piles"],
  memberFactor: [(each) => membersOf(each).length > 0, "the frame has no members"],
};

const DAMPINGS: Uses<Each> = {
  soilDamping: [
    ({ structure }) => structure.piles.length > 0 || takesDefault(structure.springs),
    "the frame has no soil without a damping of its own",
  ],
  memberDamping: [(each) => takesDefault(membersOf(each)), "the frame has no member without a damping of its own"],
};

const STATIC = [(): boolean => false, "a pushover is static"] as const;

function commonWarnings(samples: readonly Sample<FrameOptions, FrameModel>[], dampings: Uses<Each>): string[] {
  return [
    ...idleParameters(samples, { ...FACTORS, ...dampings }),
    ...samples.flatMap(({ structure }) => modelWarnings(structure)),
  ];
}

export const modesAdvice: Advice<FrameOptions, FrameModel> = {
  warnings(samples) {
    const warnings = commonWarnings(samples, DAMPINGS);
    if (samples.some(({ structure }) => structure.rayleigh))
      warnings.push(noEffect("rayleigh", "it is for frame-history, and modalDamping comes from the parts"));
    if (samples.some(({ structure, parameters }) => cracks(assemble(structure, parameters))))
      warnings.push(
        "period is that before cracking. A pushover's period, and an oscillator's, refer to the secant at yield.",
      );
    return warnings;
  },
};

export const pushoverAdvice: Advice<FrameOptions, FrameModel> = {
  warnings: (samples) => commonWarnings(samples, { soilDamping: STATIC, memberDamping: STATIC }),
};

function stepWarning(
  { structure, parameters }: Case<FrameOptions & { step?: number }, FrameModel>,
  seconds: number,
): string[] {
  if (parameters.step === undefined) return [];
  const frame = assemble(structure, parameters);
  const modes = leadingModes(frame);
  const needed = defaultStep(modes[0], dampingOf(frame, modes), seconds);
  return parameters.step > 1.25 * needed ? [coarseStep(`step ${parameters.step}`, `${significant(needed, 2)} s`)] : [];
}

export const historyAdvice: Advice<FrameOptions & { step?: number }, FrameModel> = {
  warnings(samples, seconds) {
    const warnings = [
      ...commonWarnings(samples, DAMPINGS),
      ...samples.flatMap((each) => stepWarning(each, seconds)).slice(0, 1),
    ];
    if (samples.some(({ structure }) => structure.rayleigh))
      warnings.push(
        "rayleigh damps the history. soilDamping, memberDamping and the parts' own damping enter only the three simplified displacements.",
      );
    return warnings;
  },
  periods: ({ structure, parameters }) => periodsOf([leadingModes(assemble(structure, parameters))[0].period], true),
};
