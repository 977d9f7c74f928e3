// A pushover along a stated path of the top, such as a cyclic one.

import { significant } from "../../common/numbers.ts";
import type { CurvePoint } from "../../design/idealise.ts";
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.ts";
import type { Frame } from "./frame.ts";
import { Pusher, type PushObserver } from "./pusher.ts";

export interface PushedPath {
  readonly curve: readonly CurvePoint[];
  /** At each displacement of the path that was reached. */
  readonly coefficients: readonly number[];
  /** Limits that were passed, and why the path ends early if it does. */
  readonly warnings: readonly Diagnostic[];
}

const STEPS_PER_LEG = 100;
const MAX_HALVINGS = 14;

/** Returns whether it got there. */
function pushTo(pusher: Pusher, displacement: number, halvings = 0): boolean {
  const step = pusher.tryAt(displacement);
  if (step) pusher.commit(step);
  if (step || halvings === MAX_HALVINGS) return step !== undefined && !pusher.state.collapsed();
  const middle = (pusher.last.displacement + displacement) / 2;
  return pushTo(pusher, middle, halvings + 1) && pushTo(pusher, displacement, halvings + 1);
}

/** It continues past a hinge's ultimate rotation, and says so. It ends where a part loses all its strength. */
export function pushAlong(frame: Frame, path: readonly number[], observe?: PushObserver): PushedPath {
  const pusher = new Pusher(frame, observe);
  const coefficients: number[] = [];
  const warnings: Diagnostic[] = [];
  for (const to of path) {
    const from = pusher.last.displacement;
    for (let left = STEPS_PER_LEG - 1; left >= 0; left--) {
      const hasArrived = pushTo(pusher, to + ((from - to) * left) / STEPS_PER_LEG);
      const displacement = significant(pusher.last.displacement, 3);
      const hinge = pusher.pastUltimate();
      if (hinge && warnings.length === 0)
        warnings.push(warning("path-past-ultimate", { part: hinge.name, displacement }));
      if (hasArrived) continue;
      const part = pusher.state.collapsed()?.name;
      warnings.push(
        part ? warning("path-ends-at-failure", { part, displacement }) : warning("push-unstable", { displacement }),
      );
      return { curve: pusher.curve, coefficients, warnings };
    }
    coefficients.push(pusher.last.coefficient);
  }
  return { curve: pusher.curve, coefficients, warnings };
}
