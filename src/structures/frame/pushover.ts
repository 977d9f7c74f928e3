import { InputError } from "../../common/errors.ts";
import { GRAVITY, significant, sum } from "../../common/numbers.ts";
import type { CurvePoint } from "../../design/idealise.ts";
import { type Diagnostic, type Message, message, warning } from "../../diagnostics/diagnostic.ts";
import { isSmooth } from "../../dynamics/hysteresis/properties.ts";
import type { Frame } from "./assemble.ts";
import { Equilibrium, yieldRatio } from "./equilibrium.ts";
import { amplitudeRatios, isSoil, meanDampings, swayShare } from "./foundation-share.ts";
import { scatter, valueAt } from "./linear-form.ts";
import type { Skyline } from "./skyline.ts";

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
const STATIC = [] as const;

/** Horizontal loads that add up to the frame's weight, so that their factor is the seismic coefficient. */
export function lateralLoad({ size, loads, masses, mass }: Frame): Float64Array {
  const shares =
    loads.length > 0
      ? loads
      : masses.filter(({ direction }) => direction === "x").map((each) => ({ ...each, load: each.mass }));
  const total = sum(shares.map(({ load }) => load));
  if (!(total > 0)) throw new InputError("the nodes' loads must add up to more than zero");
  const pattern = new Float64Array(size);
  for (const { movement, load } of shares) scatter(movement, (load / total) * mass * GRAVITY, pattern);
  return pattern;
}

/**
 * A pushover under displacement control (Batoz and Dhatt 1979). It pushes the top to `ultimate`, or to a hinge's
 * ultimate rotation, or else to ten times the yield displacement.
 */
export function pushover(frame: Frame, ultimate?: number): Pushover {
  const pattern = lateralLoad(frame);
  const elastic = frame.stiffness.solve(pattern);
  const flexibility = valueAt(frame.top, elastic);
  const firstYield = flexibility / frame.parts.reduce((most, part) => Math.max(most, yieldRatio(part, elastic)), 0);
  if (!Number.isFinite(firstYield))
    throw new InputError("the frame never yields; give a member a hinge, or a spring a yieldForce");
  const state = new Equilibrium(frame);
  const curve: CurvePoint[] = [{ displacement: 0, coefficient: 0 }];
  const hinges = frame.parts.filter(({ kind }) => kind === "hinge");

  const tryAt = (displacement: number): (CurvePoint & { trial: Float64Array }) | undefined => {
    let { coefficient } = curve[curve.length - 1];
    const load = pattern.map((value) => value * coefficient);
    const constrain = (correction: Float64Array, trial: Float64Array, matrix: Skyline): void => {
      const unit = matrix.solve(pattern);
      const increment =
        (displacement - valueAt(frame.top, trial) - valueAt(frame.top, correction)) / valueAt(frame.top, unit);
      coefficient += increment;
      for (let i = 0; i < load.length; i++) {
        correction[i] += increment * unit[i];
        load[i] = coefficient * pattern[i];
      }
    };
    const trial = state.solve(load, STATIC, constrain);
    return trial && { displacement, coefficient, trial };
  };

  let yielded: (CurvePoint & { at: Message }) | undefined;
  const overUltimate = (trial: Float64Array): boolean =>
    hinges.some(
      ({ deformation, yielding }) => Math.abs(valueAt(deformation, trial)) >= (yielding?.ultimate ?? Infinity),
    );
  const hasUltimate = hinges.some(({ yielding }) => yielding?.ultimate !== undefined);
  const end = (): number =>
    ultimate ?? (yielded ? yielded.displacement * (hasUltimate ? 200 : DEFAULT_DUCTILITY) : 1e4 * firstYield);

  let [stepScale, last] = [1, curve[0]];
  while (last.displacement < end() && !overUltimate(state.displacements)) {
    const next = tryAt(Math.min(end(), last.displacement + (stepScale * Math.max(firstYield, last.displacement)) / 20));
    if (!next && stepScale < 1e-4)
      throw new Error(
        `the pushover did not converge at ${significant(last.displacement, 3)} m, even in steps 10,000 times smaller`,
      );
    const slope = next
      ? ((next.coefficient - last.coefficient) / (next.displacement - last.displacement)) * flexibility
      : 0;
    const cause =
      next && !yielded
        ? (hinges.find((hinge) => yieldRatio(hinge, next.trial) >= 1)?.name ??
          (slope < SOIL_YIELD_SLOPE ? SOIL : undefined))
        : undefined;
    // A step that fails, or that passes the yield point or the end, is halved until it is small.
    if (!next || ((cause || overUltimate(next.trial)) && stepScale > 1e-4)) {
      stepScale /= 2;
      continue;
    }
    state.commit(next.trial);
    last = { displacement: next.displacement, coefficient: next.coefficient };
    curve.push(last);
    if (cause) yielded = { ...last, at: cause };
    if (next.coefficient <= 0 || state.collapsed()) break;
    stepScale = cause ? 1 : Math.min(1, 1.5 * stepScale);
  }
  if (!yielded)
    throw new InputError(
      `the frame never yields up to ${significant(last.displacement, 3)} m; push it further, or check its strengths`,
    );
  const period = 2 * Math.PI * Math.sqrt(yielded.displacement / (yielded.coefficient * GRAVITY));
  const amplitudeRatio = frame.hasFooting ? amplitudeRatios(frame, elastic).amplitudeRatio : swayShare(frame, elastic);
  const assumptions: Diagnostic[] = [];
  if (yielded.at === SOIL) assumptions.push(warning("soil-yields-first"));
  if (hinges.some(({ name, yielding }) => name === yielded.at && yielding && isSmooth(yielding.model)))
    assumptions.push(warning("smooth-hinge"));
  if (!frame.hasFooting && frame.parts.some(isSoil)) assumptions.push(warning("no-footing"));
  return {
    yieldCoefficient: yielded.coefficient,
    yieldDisplacement: yielded.displacement,
    period,
    amplitudeRatio,
    ...meanDampings(frame, elastic),
    assumptions,
    yieldedAt: yielded.at,
    softens: curve.some(({ coefficient }) => 0.99 * coefficient > last.coefficient),
    failedAt: state.collapsed()?.name,
    reachedUltimate: overUltimate(state.displacements),
    curve,
  };
}
