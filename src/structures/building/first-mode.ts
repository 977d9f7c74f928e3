import { square, sum } from "../../common/numbers.ts";
import { TrialSpring } from "../../dynamics/hysteresis/spring.ts";
import {
  type Building,
  buildingModes,
  geometricStiffnesses,
  modalShears,
  type Storey,
  type StoreyPeaks,
  storeySpring,
  yieldDriftOf,
} from "./building.ts";
import { collapseDrifts, fellByPDelta } from "./collapse.ts";

/** With gravity, the step is halved down to this share before a collapse is accepted. */
const FINEST_STEP_TO_COLLAPSE = 1e-3;

/** A storey's springs, less P–Δ. */
class NetSpring extends TrialSpring {
  readonly #geometricStiffness: number;

  constructor(storey: Storey, geometricStiffness: number) {
    super(storeySpring(storey));
    this.#geometricStiffness = geometricStiffness;
  }

  override try(drift: number): number {
    return super.try(drift) - this.#geometricStiffness * drift;
  }

  override get tangent(): number {
    return super.tangent - this.#geometricStiffness;
  }
}

/** The drift up to `limit` at which a spring gives this force, by Newton–Raphson safeguarded with bisection. */
function driftAt(spring: TrialSpring, force: number, start: number, limit: number, yieldDrift: number): number {
  let [low, high, drift] = [Math.min(0, start) - yieldDrift, limit, start];
  for (let i = 0; i < 80; i++) {
    const excess = spring.try(drift) - force;
    if (Math.abs(excess) <= 1e-11 * Math.abs(force)) break;
    if (excess > 0) high = drift;
    else low = drift;
    const next = drift - excess / spring.tangent;
    drift = next > low && next < high ? next : (low + high) / 2;
  }
  return drift;
}

/**
 * A pushover with first-mode loads, until their work equals that mode's kinetic energy from the impulse.
 * Each step controls the weakest storey's drift, and finds the other drifts from the fixed ratios of the loads.
 */
export function firstModePushover(
  building: Building,
  velocity: number,
  observe?: (drifts: readonly number[], shears: readonly number[], accelerations: readonly number[]) => void,
): StoreyPeaks {
  const { storeys } = building;
  const [mode] = buildingModes(building);
  const pattern = modalShears(building, mode);
  const geometric = geometricStiffnesses(building);
  const springs = storeys.map((storey, i) => new NetSpring(storey, geometric[i]));
  const zeros = (): number[] => storeys.map(() => 0);
  const peaks = { drifts: zeros(), shears: zeros(), accelerations: zeros(), roofDisplacement: 0 };
  const energy = square(mode.participation * velocity) / 2;
  let [drifts, factor, work, stepScale] = [zeros(), 0, 0, 1];

  while (energy - work > 1e-7 * energy && stepScale > 1e-9) {
    const limits = drifts.map((drift, i) => drift + (stepScale * Math.max(yieldDriftOf(storeys[i]), drift)) / 50);
    const factors = springs.map((spring, i) => spring.try(limits[i]) / pattern[i]);
    const weakest = factors.indexOf(Math.min(...factors));
    if (factors[weakest] <= 0 || limits[weakest] >= collapseDrifts(building)[weakest]) {
      if (!building.gravity) return { ...peaks, collapsed: weakest + 1 };
      // A storey can fall from its full strength as its brace breaks, so the work of the last step matters.
      stepScale /= 2;
      if (stepScale > FINEST_STEP_TO_COLLAPSE) continue;
      const byPDelta = fellByPDelta(storeys[weakest], limits[weakest], springs[weakest].hasFailed);
      return { ...peaks, collapsed: weakest + 1, byPDelta };
    }
    const next = limits.map((limit, i) =>
      i === weakest
        ? limit
        : driftAt(springs[i], factors[weakest] * pattern[i], drifts[i], limit, yieldDriftOf(storeys[i])),
    );
    const added = ((factor + factors[weakest]) / 2) * sum(next.map((drift, i) => (drift - drifts[i]) * pattern[i]));
    if (work + added > energy) {
      stepScale /= 2;
      continue;
    }
    const failed = springs.findIndex((spring) => spring.hasFailed);
    if (failed >= 0) return { ...peaks, collapsed: failed + 1 };
    for (const spring of springs) spring.commit();
    [drifts, factor, work] = [next, factors[weakest], work + added];
    const shears = pattern.map((each, i) => each * factor + geometric[i] * drifts[i]);
    // The loads stand for inertia forces, which oppose the acceleration.
    const accelerations = mode.participationVector.map((each) => -each * factor);
    peaks.accelerations = accelerations.map((each, i) => Math.max(Math.abs(each), peaks.accelerations[i]));
    peaks.drifts = drifts.map((drift, i) => Math.max(drift, peaks.drifts[i]));
    peaks.shears = shears.map((shear, i) => Math.max(shear, peaks.shears[i]));
    peaks.roofDisplacement = Math.max(peaks.roofDisplacement, sum(drifts));
    observe?.(drifts, shears, accelerations);
  }
  return peaks;
}
