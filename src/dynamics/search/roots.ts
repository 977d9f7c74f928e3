// The entry to the strength search. README.md describes its two methods.

import { mapByGroup, mapPartitioned } from "../../common/collections.ts";
import { hasValidSurrogate } from "../fast/coarse/surrogate-check.ts";
import type { SettlingTest } from "../sdof/free-vibration.ts";
import { collapseDuctilityOf, type Timeline } from "../sdof/oscillator.ts";
import { scannedRoots } from "./exact-scan.ts";
import type { SolvedRoot, Target } from "./targets.ts";
import { SCAN_FROM_COLLAPSE_SHARE } from "./tuning.ts";
import { settledRoots, verifiedRoots } from "./verified-roots.ts";

export const needsExactScan = ({ oscillator, ductility, exhaustiveStep }: Target): boolean =>
  exhaustiveStep !== undefined ||
  ductility >= SCAN_FROM_COLLAPSE_SHARE * collapseDuctilityOf(oscillator) ||
  !hasValidSurrogate(oscillator);

/** With `settled`, the free vibration is extended until each root's history passes that test. */
export function strengthRoots(timeline: Timeline, targets: readonly Target[], settled?: SettlingTest): SolvedRoot[] {
  const scanByStep = (ofOneOscillator: Target[]): SolvedRoot[] =>
    mapByGroup(
      ofOneOscillator,
      ({ exhaustiveStep }) => exhaustiveStep,
      (group) => scannedRoots(timeline, group, settled !== undefined),
    );
  return mapPartitioned(
    targets,
    needsExactScan,
    (group) => mapByGroup(group, ({ oscillator }) => oscillator, scanByStep),
    (group) => (settled ? settledRoots(timeline, group, settled) : verifiedRoots(timeline, group)),
  );
}
