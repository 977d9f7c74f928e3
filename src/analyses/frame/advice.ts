import { significant, sum } from "../../common/numbers.ts";
import { type Diagnostic, type Message, message, warning } from "../../diagnostics/diagnostic.ts";
import { noEffect } from "../../diagnostics/ignored-options.ts";
import { ignoredRuleKeys } from "../../dynamics/hysteresis/parameters.ts";
import { steppedPeriods } from "../../motion/processing/suitability.ts";
import { assemble, type FrameOptions } from "../../structures/frame/assemble.ts";
import { frameCracks } from "../../structures/frame/frame.ts";
import { defaultFrameStep } from "../../structures/frame/history/dynamics.ts";
import { type LinearForm, valueAt } from "../../structures/frame/linear-form.ts";
import { linkName } from "../../structures/frame/links.ts";
import { endStiffnessFactor } from "../../structures/frame/members.ts";
import { characteristicLength } from "../../structures/frame/piles.ts";
import {
  type FrameModel,
  isFixed,
  isReversed,
  type Link,
  type Member,
  type SoilSpring,
  spanOf,
} from "../../structures/frame/schema.ts";
import type { Case } from "../../sweep/job/analysis.ts";
import { coarseStep, ignoredParameters, type ParameterUses, ruleWarnings } from "../advice.ts";
import type { Advice, CornerCase } from "../types.ts";
import { sharedDynamics } from "./shared-dynamics.ts";

type FrameParameters = FrameOptions & { readonly step?: number };
type FrameCase = Case<FrameParameters, FrameModel>;

/** A post-yield ratio below this was probably meant to refer to a nearly rigid hinge's own stiffness. */
const TINY_RATIO = 0.002;

const lengthOf = (member: Member, model: FrameModel): number =>
  spanOf(member, model) - member.rigidEnds[0] - member.rigidEnds[1];

function hingeWarnings(given: Member, model: FrameModel): Diagnostic[] {
  const { from, to, E, I, hinge } = given;
  if (!hinge) return given.name === undefined ? [] : [warning("member-without-results", { name: given.name })];
  const place = message("of-hinge", { from, to });
  const warnings = ruleWarnings(hinge, place);
  const ratio = Math.abs(hinge.postYieldRatio);
  const member = (endStiffnessFactor(given, model) * E * I) / lengthOf(given, model);
  if (hinge.model === "elastic") warnings.push(warning("elastic-hinge", { hinge: place }));
  if (hinge.stiffness === undefined && ratio > 0 && ratio < TINY_RATIO)
    warnings.push(warning("tiny-post-yield-ratio", { hinge: place }));
  if (hinge.model !== "elastic" && ratio * (hinge.stiffness ?? 0) > member / 2)
    warnings.push(warning("hinge-too-stiff", { hinge: place }));
  return warnings;
}

/** An upright member with this fraction of the frame's mass, lumped at its ends, puts the period out by over 2%. */
const HEAVY_MEMBER = 0.2;

function lumpingWarnings(model: FrameModel): Diagnostic[] {
  const { nodes, members } = model;
  const massOf = (member: Member): number => member.massPerLength * lengthOf(member, model);
  const total = sum([...Object.values(nodes).map(({ mass, massX }) => mass + massX), ...members.map(massOf)]);
  return members
    .filter((member) => nodes[member.from].y !== nodes[member.to].y && massOf(member) > HEAVY_MEMBER * total)
    .map(({ from, to }) => warning("heavy-member", { from, to }));
}

/** Longer segments than this fraction of the characteristic length put a pile's stiffness out by over 5%. */
const COARSE_PILE = 0.5;

const pileWarnings = ({ piles }: FrameModel, factors: FrameOptions = {}): Diagnostic[] =>
  piles
    .filter((pile) => pile.segments && pile.length / pile.segments > COARSE_PILE * characteristicLength(pile, factors))
    .map(({ head, segments }) => warning("coarse-pile", { segments, head }));

function springWarnings(spring: SoilSpring | Link, place: Message): Diagnostic[] {
  if (spring.yieldForce !== undefined) return ruleWarnings(spring, place);
  const keys = [
    ...(["bilinear", "elastic"].includes(spring.model) ? [] : ["model"]),
    ...ignoredRuleKeys({ ...spring, model: "elastic" }),
  ];
  return keys.map((key) => warning("spring-never-yields", { key, spring: place }));
}

/** With its nodes exchanged, a contact acts as a restrainer, and the decks pass through each other. */
const isReversedGap = (link: Link, { nodes }: FrameModel): boolean => link.gap !== undefined && isReversed(link, nodes);

function gravityWarnings({ gravity, pDelta, nodes, members, links, rigid }: FrameModel): Diagnostic[] {
  if (!gravity) {
    const given = {
      pDelta: pDelta === true,
      weight: Object.values(nodes).some(({ weight }) => weight),
      weightPerLength: members.some(({ weightPerLength }) => weightPerLength),
    };
    return Object.entries(given).flatMap(([key, isGiven]) => (isGiven ? noEffect(key, message("no-gravity")) : []));
  }
  // Such as a deck that stands only on horizontal bearings.
  const standsOnLinks = (id: string): boolean =>
    links.some(({ from, to }) => from === id || to === id) &&
    ![...members.flatMap(({ from, to }) => [from, to]), ...rigid.flat()].includes(id);
  return Object.entries(nodes)
    .filter(([id, node]) => (node.weight ?? node.mass) > 0 && isFixed(node, "y") && standsOnLinks(id))
    .map(([node]) => warning("weight-on-support", { node }));
}

/** More than a bearing or a foundation settles, in m, than a member turns, in rad, or than it sags, over its span. */
const IMPLAUSIBLE_AT_REST = { deformation: 0.1, rotation: 0.05, sag: 1 / 200 };
/** In metres. A longer frame is taken to have supports on the way. */
const LONGEST_SPAN = 150;

/** The first sign that the weights move the frame too far. */
export function restWarnings(model: FrameModel, options?: FrameOptions): Diagnostic[] {
  if (!model.gravity) return [];
  const { parts, nodes, rest } = assemble(model, options);
  const sizeOf = (form: LinearForm): number => significant(Math.abs(valueAt(form, rest)), 2);
  const sagging = parts
    .filter((part) => part.stiffness > 0 && (part.direction === "x" || part.direction === "y"))
    .filter(({ deformation }) => sizeOf(deformation) > IMPLAUSIBLE_AT_REST.deformation)
    .map(({ name, deformation }) => warning("sags-under-weight", { part: name, size: sizeOf(deformation) }));
  const turning = [...nodes]
    .filter(([, movement]) => sizeOf(movement[2]) > IMPLAUSIBLE_AT_REST.rotation)
    .map(([node, movement]) => warning("turns-under-weight", { node, size: sizeOf(movement[2]) }));
  const [xs, ys] = (["x", "y"] as const).map((axis) => Object.values(model.nodes).map((node) => node[axis]));
  const extent = Math.min(
    LONGEST_SPAN,
    Math.max(...[xs, ys].map((values) => Math.max(...values) - Math.min(...values))),
  );
  const moving = [...nodes]
    .map(([node, [x, y]]) => ({ node, size: Math.max(sizeOf(x), sizeOf(y)) }))
    .filter(({ size }) => size > IMPLAUSIBLE_AT_REST.deformation + IMPLAUSIBLE_AT_REST.sag * extent)
    .map((values) => warning("moves-under-weight", values));
  return [...sagging, ...turning, ...moving].slice(0, 1);
}

/** The warnings of a model that hold for any analysis. */
export function modelWarnings(model: FrameModel, options?: FrameOptions): Diagnostic[] {
  const warnings = [
    ...model.members.flatMap((member) => hingeWarnings(member, model)),
    ...model.links.flatMap((link) => springWarnings(link, message("of-link", { link: linkName(link) }))),
    ...model.links
      .filter((link) => isReversedGap(link, model))
      .map((link) => warning("gap-reversed", { link: linkName(link) })),
    ...lumpingWarnings(model),
    ...gravityWarnings(model),
  ];
  for (const spring of model.springs) {
    const { node, direction } = spring;
    const place = message("of-spring", { direction, node });
    if (isFixed(model.nodes[node], direction)) warnings.push(warning("spring-on-support", { direction, node }));
    else warnings.push(...springWarnings(spring, place));
  }
  for (const [id, { sameX, load }] of Object.entries(model.nodes)) {
    if (!isFixed(model.nodes[id], "x")) continue;
    if (sameX !== undefined) warnings.push(warning("tie-on-support", { node: id }));
    if (load) warnings.push(warning("load-on-support", { node: id }));
  }
  return [...warnings, ...pileWarnings(model, options), ...restWarnings(model, options)];
}

const hasSoil = ({ structure }: FrameCase): boolean => structure.springs.length + structure.piles.length > 0;
const membersOf = ({ structure }: FrameCase): { damping?: number }[] => [...structure.members, ...structure.piles];
const takesDefault = (parts: readonly { damping?: number; dashpot?: number }[]): boolean =>
  parts.some(({ damping, dashpot }) => damping === undefined && dashpot === undefined);

const FACTORS: ParameterUses<FrameCase> = {
  soilFactor: [hasSoil, message("no-soil")],
  memberFactor: [(each) => membersOf(each).length > 0, message("no-members")],
};

const DAMPINGS: ParameterUses<FrameCase> = {
  soilDamping: [
    ({ structure }) => structure.piles.length > 0 || takesDefault(structure.springs),
    message("soil-has-damping"),
  ],
  memberDamping: [(each) => takesDefault(membersOf(each)), message("members-have-damping")],
};

const STATIC = [(): boolean => false, message("pushover-is-static")] as const;

function commonWarnings(
  samples: readonly CornerCase<FrameOptions, FrameModel>[],
  dampings: ParameterUses<FrameCase>,
): Diagnostic[] {
  return [
    ...ignoredParameters(samples, { ...FACTORS, ...dampings }),
    ...samples.flatMap(({ structure, parameters }) => modelWarnings(structure, parameters)),
  ];
}

export const unusedPath = (models: readonly FrameModel[]): Diagnostic[] =>
  models.some(({ pushoverPath }) => pushoverPath) ? [noEffect("pushoverPath", message("for-frame-pushover"))] : [];

export const modesAdvice: Advice<FrameOptions, FrameModel> = {
  warnings(samples) {
    const warnings = [...commonWarnings(samples, DAMPINGS), ...unusedPath(samples.map(({ structure }) => structure))];
    if (samples.some(({ structure }) => typeof structure.rayleigh === "object"))
      warnings.push(noEffect("rayleigh", message("for-frame-history")));
    if (samples.some(({ structure, parameters }) => frameCracks(assemble(structure, parameters))))
      warnings.push(warning("frame-uncracked"));
    return warnings;
  },
};

export const pushoverAdvice: Advice<FrameOptions, FrameModel> = {
  warnings: (samples) => commonWarnings(samples, { soilDamping: STATIC, memberDamping: STATIC }),
};

function stepWarning(each: FrameCase, seconds: number): Diagnostic[] {
  const { step } = each.parameters;
  if (step === undefined) return [];
  const needed = defaultFrameStep(sharedDynamics(each), seconds);
  if (step <= 1.25 * needed) return [];
  return [
    coarseStep(message("stated-step", { step }), message("step-in-seconds", { seconds: significant(needed, 2) })),
  ];
}

/** Whether the user gave a damping ratio that a stated `rayleigh` replaces. */
function isDampedTwice({ structure, given }: CornerCase<FrameParameters, FrameModel>): boolean {
  const { rayleigh, members, piles, springs } = structure;
  const hasRatio = [...members, ...piles, ...springs].some(({ damping }) => damping !== undefined);
  return typeof rayleigh === "object" && (hasRatio || given.some((name) => name in DAMPINGS));
}

/** Whether the fitted Rayleigh damping has a term in the mass, which goes on acting after a bearing has yielded. */
function fitDampsLinks({ structure, parameters }: FrameCase): boolean {
  if (structure.rayleigh || !structure.links.some(({ yieldForce, gap }) => yieldForce && !gap)) return false;
  return sharedDynamics({ structure, parameters }).damping.mass > 0;
}

export const historyAdvice: Advice<FrameParameters, FrameModel> = {
  warnings(samples, seconds) {
    const warnings = [
      ...commonWarnings(samples, DAMPINGS),
      ...unusedPath(samples.map(({ structure }) => structure)),
      ...samples.flatMap((each) => stepWarning(each, seconds)).slice(0, 1),
    ];
    if (samples.some(fitDampsLinks)) warnings.push(warning("fit-with-yielding-links"));
    if (samples.some(isDampedTwice)) warnings.push(warning("rayleigh-overrides"));
    return warnings;
  },
  periods: (each) => steppedPeriods(sharedDynamics(each).modes[0].period, each.parameters.step),
};
