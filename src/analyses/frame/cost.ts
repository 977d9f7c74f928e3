// Estimates of the time that a frame's case takes, without assembling it. The constants are fitted to benchmarks.

import { square, sum } from "../../common/numbers.ts";
import { isSmooth } from "../../dynamics/hysteresis/properties.ts";
import type { ModelName } from "../../dynamics/hysteresis/rules.ts";
import { depthsOf } from "../../structures/frame/piles.ts";
import type { FrameModel } from "../../structures/frame/schema.ts";
import type { InputSize } from "../../sweep/job/analysis.ts";

export const nodeCount = ({ nodes, piles }: FrameModel): number =>
  piles.reduce((count, pile) => count + depthsOf(pile).length - 1, Object.keys(nodes).length);

/** The nodes across a frame's shorter side. The cost of solving grows with its square. */
function nodesAcross({ nodes }: FrameModel): number {
  const all = Object.values(nodes);
  return all.length / Math.max(new Set(all.map(({ x }) => x)).size, new Set(all.map(({ y }) => y)).size);
}

/** About how long a frame takes to settle. */
const SETTLING_SECONDS = 7;
/** Typical default steps. */
const STEP = { plain: 0.005, withLinks: 0.002 };

/** A part's work in each step, in nodes. It grows with how often its spring is asked for a new line. */
const WORK = { bilinear: 0.7, otherLines: 3, curve: 40 };

const workOf = (model: ModelName): number =>
  model === "bilinear" ? WORK.bilinear : isSmooth(model) ? WORK.curve : WORK.otherLines;

export function historySeconds(
  model: FrameModel,
  { step, freeVibration }: { readonly step?: number; readonly freeVibration: number | "auto" },
  { samples, dt }: InputSize,
): number {
  const { members, springs, links } = model;
  const seconds = samples * dt + Math.max(SETTLING_SECONDS, Number(freeVibration) || 0);
  const steps = seconds / Math.min(dt, step ?? (links.length > 0 ? STEP.withLinks : STEP.plain));
  const parts = sum([
    ...members.map(({ hinge }) => (hinge ? (hinge.at === "both" ? 2 : 1) * workOf(hinge.model) : 0)),
    ...[...springs, ...links].map((each) => (each.yieldForce ? workOf(each.model) : WORK.bilinear)),
    ...links.map((link) => (link.inSeries || !link.stiffness || link.velocityExponent !== 1 ? 2 * WORK.curve : 0)),
  ]);
  const nodes = 10 + nodeCount(model) * (1.5 + square(nodesAcross(model) / 4.5));
  return 0.002 + steps * 9e-9 * (nodes + parts);
}
