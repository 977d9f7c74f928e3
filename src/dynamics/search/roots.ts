// Chooses the search for each target. README.md describes both.

import { mapByGroup } from "../../common/collections.ts";
import { rules } from "../hysteresis/rules.ts";
import type { SettlingTest } from "../sdof/free-vibration.ts";
import { collapseDuctilityOf, type Timeline } from "../sdof/oscillator.ts";
import { scannedRoots } from "./scan.ts";
import { rootHistories, settledRoots } from "./surveyed-roots.ts";
import type { SolvedRoot, Target } from "./targets.ts";

/**
 * A falling backbone magnifies every error, the more the further it is followed. Past this share of the ductility of
 * collapse, the survey's rough histories are not trusted.
 */
const NEAR_COLLAPSE = 1 / 3;

/** Whether exact histories are run at every step of strength. */
export const isScanned = ({ oscillator, ductility, exhaustiveStep }: Target): boolean =>
  exhaustiveStep !== undefined ||
  ductility >= NEAR_COLLAPSE * collapseDuctilityOf(oscillator) ||
  rules[oscillator.model].deteriorates?.(oscillator) === true;

/** With `settled`, the free vibration goes on past the timeline until each root's history passes that test. */
export function strengthRoots(timeline: Timeline, targets: readonly Target[], settled?: SettlingTest): SolvedRoot[] {
  const scanned = (alike: readonly Target[]): SolvedRoot[] =>
    mapByGroup(
      alike,
      ({ exhaustiveStep }) => exhaustiveStep,
      (group) => scannedRoots(timeline, group, settled !== undefined),
    );
  return mapByGroup(targets, isScanned, (group) => {
    if (isScanned(group[0])) return mapByGroup(group, ({ oscillator }) => oscillator, scanned);
    return settled ? settledRoots(timeline, group, settled) : rootHistories(timeline, group);
  });
}
