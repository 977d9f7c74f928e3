import { isSmooth, neverYields } from "../../dynamics/hysteresis/properties.ts";
import { copyOf } from "../../dynamics/hysteresis/spring.ts";
import {
  type Building,
  collapseDriftOf,
  geometricStiffnesses,
  type Storey,
  storeySpring,
  yieldDriftOf,
} from "./building.ts";

/** A storey that still has force at this ductility never collapses. */
const MAX_DUCTILITY = 1e9;
const BISECTIONS = 52;

/**
 * The drift at which the backbone of frame and brace, less P–Δ, has no force left, unless the frame fails first.
 * No backbone's secant stiffness ever rises, even where a brace breaks, so there is at most one such drift.
 */
export function collapseDriftUnder(storey: Storey, geometricStiffness: number): number {
  const ofFrame = collapseDriftOf(storey);
  if (geometricStiffness === 0) return ofFrame;
  const unloaded = storeySpring(storey);
  if (unloaded.tangent <= geometricStiffness) return 0;
  const stands = (drift: number): boolean =>
    drift < ofFrame && copyOf(unloaded).move(drift) > geometricStiffness * drift;
  let [low, high] = [0, yieldDriftOf(storey)];
  while (stands(high)) {
    if (high > MAX_DUCTILITY * yieldDriftOf(storey)) return ofFrame;
    [low, high] = [high, 2 * high];
  }
  for (let i = 0; i < BISECTIONS; i++) {
    const middle = (low + high) / 2;
    if (stands(middle)) low = middle;
    else high = middle;
  }
  return Math.min(high, ofFrame);
}

const cachedDrifts = new WeakMap<Building, readonly number[]>();

/** Each storey's collapse drift on first loading. They are cached, since many cases share one building. */
export function collapseDrifts(building: Building): readonly number[] {
  const drifts =
    cachedDrifts.get(building) ??
    geometricStiffnesses(building).map((geometric, i) => collapseDriftUnder(building.storeys[i], geometric));
  cachedDrifts.set(building, drifts);
  return drifts;
}

/** Whether a storey that collapsed at this drift would have stood there without P–Δ. */
export const fellByPDelta = (storey: Storey, drift: number, hasFailed: boolean | undefined): boolean =>
  !hasFailed && drift < collapseDriftOf(storey);

/**
 * The first storey, from 1, that may ratchet. A smooth spring slips a little in every cycle, and if P–Δ exceeds the
 * hardening, the slips add up in one direction. A brace may break, so its hardening is not counted.
 */
export function ratchetingStorey(building: Building): number | undefined {
  if (!building.gravity) return undefined;
  const geometric = geometricStiffnesses(building);
  const index = building.storeys.findIndex(({ model, stiffness, postYieldRatio, brace }, i) => {
    const slips = isSmooth(model) || (brace && isSmooth(brace.model));
    return slips && (neverYields(model) ? 1 : postYieldRatio) * stiffness < geometric[i];
  });
  return index < 0 ? undefined : index + 1;
}
