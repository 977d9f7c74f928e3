import { significant, sum } from "../../common/numbers.ts";
import { noEffect } from "../../diagnostics/ignored-options.ts";
import { idleRuleKeys } from "../../dynamics/hysteresis/parameters.ts";
import { steppedPeriods } from "../../motion/processing/suitability.ts";
import { assemble, endStiffnessFactor, type FrameOptions, frameCracks } from "../../structures/frame/assemble.ts";
import { defaultFrameStep } from "../../structures/frame/history.ts";
import { characteristicLength } from "../../structures/frame/piles.ts";
import { frameDamping, leadingModes } from "../../structures/frame/rayleigh.ts";
import { type FrameModel, isFixed, type Member, spanOf } from "../../structures/frame/schema.ts";
import type { Case } from "../../sweep/job/analysis.ts";
import { coarseStep, idleParameters, ruleWarnings, type Uses } from "../advice.ts";
import type { Advice, Sample } from "../types.ts";

type Each = Case<FrameOptions, FrameModel>;

/** A post-yield ratio below this was probably meant to refer to a nearly rigid hinge's own stiffness. */
const TINY_RATIO = 0.002;

const lengthOf = (member: Member, model: FrameModel): number =>
  spanOf(member, model) - member.rigidEnds[0] - member.rigidEnds[1];

function hingeWarnings(given: Member, model: FrameModel): string[] {
  const { from, to, E, I, hinge } = given;
  if (!hinge) return [];
  const place = ` of the hinge of the member from ${from} to ${to}`;
  const warnings = ruleWarnings(hinge, place);
  const ratio = Math.abs(hinge.postYieldRatio);
  const member = (endStiffnessFactor(given, model) * E * I) / lengthOf(given, model);
  if (hinge.model === "elastic")
    warnings.push(
      `The model${place} is elastic, so it never yields; a pushover's yield point is where it reaches yieldMoment.`,
    );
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

/** An upright member with this fraction of the frame's mass, lumped at its ends, puts the period out by over 2%. */
const HEAVY_MEMBER = 0.2;

function lumpingWarnings(model: FrameModel): string[] {
  const { nodes, members } = model;
  const massOf = (member: Member): number => member.massPerLength * lengthOf(member, model);
  const total = sum([...Object.values(nodes).map(({ mass, massX }) => mass + massX), ...members.map(massOf)]);
  return members
    .filter((member) => nodes[member.from].y !== nodes[member.to].y && massOf(member) > HEAVY_MEMBER * total)
    .map(
      ({ from, to }) =>
        `massPerLength of the member from ${from} to ${to} is much of the frame's mass, and is lumped at its ends, which lengthens the period; divide the member.`,
    );
}

/** Longer segments than this fraction of the characteristic length put a pile's stiffness out by over 5%. */
const COARSE_PILE = 0.5;

export const pileWarnings = ({ piles }: FrameModel, factors: FrameOptions = {}): string[] =>
  piles
    .filter((pile) => pile.segments && pile.length / pile.segments > COARSE_PILE * characteristicLength(pile, factors))
    .map(
      ({ head, segments }) => `segments ${segments} is too few for the pile under ${head} to bend truly; leave it out.`,
    );

/** The warnings of a model that hold for any analysis. */
export function modelWarnings(model: FrameModel): string[] {
  const warnings = [...model.members.flatMap((member) => hingeWarnings(member, model)), ...lumpingWarnings(model)];
  for (const spring of model.springs) {
    const name = `the ${spring.direction} spring at ${spring.node}`;
    if (isFixed(model.nodes[spring.node], spring.direction))
      warnings.push(noEffect(`springs: ${name}`, "that node is fixed"));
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
    if (!isFixed(model.nodes[id], "x")) continue;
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
    ...samples.flatMap(({ structure, parameters }) => [
      ...modelWarnings(structure),
      ...pileWarnings(structure, parameters),
    ]),
  ];
}

export const modesAdvice: Advice<FrameOptions, FrameModel> = {
  warnings(samples) {
    const warnings = commonWarnings(samples, DAMPINGS);
    if (samples.some(({ structure }) => structure.rayleigh))
      warnings.push(noEffect("rayleigh", "it is for frame-history, and modalDamping comes from the parts"));
    if (samples.some(({ structure, parameters }) => frameCracks(assemble(structure, parameters))))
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
  const needed = defaultFrameStep(modes[0], frameDamping(frame, modes), seconds);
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
  periods: ({ structure, parameters }) =>
    steppedPeriods(leadingModes(assemble(structure, parameters))[0].period, parameters.step),
};
