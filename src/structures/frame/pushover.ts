import { InputError } from "../../common/errors.ts";
import { GRAVITY, significant } from "../../common/numbers.ts";
import type { CurvePoint } from "../../design/idealise.ts";
import { type Diagnostic, type Message, message, warning } from "../../diagnostics/diagnostic.ts";
import { canFail, isSmooth, softensBeforeYield } from "../../dynamics/hysteresis/properties.ts";
import { yieldRatio } from "./equilibrium.ts";
import { amplitudeRatios, isSoil, meanDampings, swayShare } from "./foundation-share.ts";
import { type Frame, hasLinks, type Part } from "./frame.ts";
import { valueAt } from "./linear-form.ts";
import { Pusher, type PushObserver } from "./pusher.ts";

export interface Pushover {
  readonly yieldCoefficient: number;
  readonly yieldDisplacement: number;
  /** From the secant to the yield point. */
  readonly period: number;
  /** While the frame is elastic, without the footing's rotation. */
  readonly amplitudeRatio: number;
  /** The soil's and the members' own, weighted by their strain energy. Missing where the frame has no such part. */
  readonly soilDamping?: number;
  readonly memberDamping?: number;
  readonly yieldedAt: Message;
  /** Whether the curve ends at a hinge's ultimate rotation. */
  readonly reachedUltimate: boolean;
  /** The part whose failure ends the curve, if one does. */
  readonly failedAt?: Message;
  /** What no hinge had done when the push reached its default end. */
  readonly endsBefore?: Message;
  /** Whether the curve ends below its peak. */
  readonly softens: boolean;
  readonly curve: readonly CurvePoint[];
  /** Where a rule of thumb gave a value. */
  readonly assumptions: readonly Diagnostic[];
}

/** The soil has yielded if the curve's slope falls to this fraction of the initial slope before any hinge yields. */
const SOIL_YIELD_SLOPE = 0.2;
const DEFAULT_DUCTILITY = 10;
const SOIL = message("frame-soil");

export interface PushoverOptions {
  /** The displacement of the top at which to end. */
  readonly ultimate?: number;
  readonly untilYield?: boolean;
  readonly observe?: PushObserver;
}

/** The top's displacement at which the first part would yield, if the frame stayed elastic and every gap open. */
function firstYieldOf({ parts, rest }: Frame, { elastic, flexibility }: Pusher): number {
  let least = Infinity;
  for (const { deformation, yielding } of parts) {
    const rate = valueAt(deformation, elastic);
    if (!yielding || rate === 0) continue;
    const limit = rate > 0 ? yielding.yieldsAt[0] : -yielding.yieldsAt[1];
    // An elastic hinge may be past its yieldMoment under the weights.
    least = Math.min(least, Math.abs((limit - valueAt(deformation, rest)) / rate));
  }
  return least * flexibility;
}

const isStraightUntilYield = ({ yielding, contactStiffness }: Part): boolean =>
  !contactStiffness && !(yielding && softensBeforeYield(yielding.model));

export const canSoften = ({ parts, geometric }: Frame): boolean =>
  geometric.length > 0 ||
  parts.some(({ yielding }) => yielding && (canFail(yielding.model) || yielding.collapse.some(Number.isFinite)));

/** A frame whose links yield first is pushed by at least this fraction of its height, to see whether a hinge yields. */
const DRIFT_FOR_HINGES = 0.1;
/** The first step stops this fraction before the first yield, so that it is still elastic. That counts as yielding. */
const SHORT_OF_YIELD = 1e-9;

/**
 * Where a push ends by default: at a multiple of the yield displacement. A stiff bearing yields after almost no movement,
 * which would end the push too soon. So with links, the latest yield is used: that of any link, or of the first hinge.
 */
function defaultEnd({ parts, model }: Frame, multiple: number, yieldedAt: number, hingeYieldedAt?: number): number {
  const ofLinks = parts.flatMap(({ kind, yielding }) =>
    kind === "link" && yielding ? Math.min(...yielding.yieldsAt) : [],
  );
  if (ofLinks.length === 0) return multiple * yieldedAt;
  const end = multiple * Math.max(yieldedAt, hingeYieldedAt ?? 0, ...ofLinks);
  if (hingeYieldedAt !== undefined || !parts.some(({ kind }) => kind === "hinge")) return end;
  const levels = Object.values(model.nodes).map(({ y }) => y);
  return Math.max(end, DRIFT_FOR_HINGES * (Math.max(...levels) - Math.min(...levels)));
}

/** It pushes the top to `ultimate`, or to a hinge's ultimate rotation, or else to ten times the yield displacement. */
export function pushover(frame: Frame, { ultimate, untilYield, observe }: PushoverOptions = {}): Pushover {
  const pusher = new Pusher(frame, observe);
  const { state, curve, elastic, flexibility } = pusher;
  const firstYield = firstYieldOf(frame, pusher);
  if (!Number.isFinite(firstYield))
    throw new InputError("the frame never yields; give a member a hinge, or a spring a yieldForce");
  const structural = frame.parts.filter((part) => part.yielding && !isSoil(part));
  const hasUltimate = structural.some(({ yielding }) => yielding?.ultimate !== undefined);
  const hinges = structural.filter(({ kind }) => kind === "hinge");
  const hasYielded = (part: Part, state: Float64Array): boolean => yieldRatio(part, state) >= 1 - 10 * SHORT_OF_YIELD;
  const assumptions: Diagnostic[] = [];
  let yielded: (CurvePoint & { at: Message }) | undefined;
  let hingeYieldedAt: number | undefined;
  const end = (): number => {
    if (ultimate !== undefined || !yielded) return ultimate ?? 1e4 * firstYield;
    const multiple = hasUltimate ? 200 : DEFAULT_DUCTILITY;
    return untilYield ? yielded.displacement : defaultEnd(frame, multiple, yielded.displacement, hingeYieldedAt);
  };

  // A straight elastic range is taken in one step.
  let isElasticRange = frame.parts.every(isStraightUntilYield);
  for (let stepScale = 1; pusher.last.displacement < end() && !pusher.pastUltimate(); ) {
    const { last } = pusher;
    const step = isElasticRange
      ? (1 - SHORT_OF_YIELD) * firstYield
      : (stepScale * Math.max(firstYield, last.displacement)) / 20;
    const next = pusher.tryAt(Math.min(end(), last.displacement + step));
    if (!next && stepScale < 1e-4) {
      const displacement = significant(last.displacement, 3);
      if (!yielded || !(hasLinks(frame) || frame.geometric.length > 0))
        throw new Error(`the pushover did not converge at ${displacement} m, even in steps 10,000 times smaller`);
      assumptions.push(warning("push-unstable", { displacement }));
      break;
    }
    const slope = next
      ? ((next.coefficient - last.coefficient) / (next.displacement - last.displacement)) * flexibility
      : 0;
    const cause =
      next && !yielded
        ? (structural.find((part) => hasYielded(part, next.trial))?.name ??
          (slope < SOIL_YIELD_SLOPE ? SOIL : undefined))
        : undefined;
    const passesYield = cause && !isElasticRange;
    isElasticRange = false;
    // A step that fails, or that passes the yield point or the end, is halved until it is small.
    if (!next || ((passesYield || pusher.pastUltimate(next.trial)) && stepScale > 1e-4)) {
      stepScale /= 2;
      continue;
    }
    pusher.commit(next);
    if (cause) yielded = { ...pusher.last, at: cause };
    if (hinges.some((hinge) => hasYielded(hinge, next.trial))) hingeYieldedAt ??= next.displacement;
    if (next.coefficient <= 0 || state.collapsed()) break;
    stepScale = cause ? 1 : Math.min(1, 1.5 * stepScale);
  }
  const { last } = pusher;
  if (!yielded)
    throw new InputError(
      `the frame never yields up to ${significant(last.displacement, 3)} m; push it further, or check its strengths`,
    );
  const period = 2 * Math.PI * Math.sqrt(yielded.displacement / (yielded.coefficient * GRAVITY));
  const amplitudeRatio = frame.hasFooting ? amplitudeRatios(frame, elastic).amplitudeRatio : swayShare(frame, elastic);
  if (yielded.at === SOIL) assumptions.push(warning("soil-yields-first"));
  if (hinges.some(({ name, yielding }) => name === yielded.at && yielding && isSmooth(yielding.model)))
    assumptions.push(warning("smooth-hinge"));
  if (!frame.hasFooting && frame.parts.some(isSoil)) assumptions.push(warning("no-footing"));
  const unreachedLimit = (): Message | undefined => {
    if (hinges.length > 0 && hingeYieldedAt === undefined) return message("hinge-yields");
    return hasUltimate && !pusher.pastUltimate() ? message("hinge-reaches-ultimate") : undefined;
  };
  return {
    endsBefore: last.displacement >= end() ? unreachedLimit() : undefined,
    yieldCoefficient: yielded.coefficient,
    yieldDisplacement: yielded.displacement,
    period,
    amplitudeRatio,
    ...meanDampings(frame, elastic, period),
    assumptions,
    yieldedAt: yielded.at,
    softens: curve.some(({ coefficient }) => 0.99 * coefficient > last.coefficient),
    failedAt: state.collapsed()?.name,
    reachedUltimate: pusher.pastUltimate() !== undefined,
    curve,
  };
}
