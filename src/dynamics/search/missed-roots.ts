// Checks for a missed root: a larger strength at which the exact curve reaches the target although the coarse one
// does not. Each function adds the `positions` that need an exact trial. The root is expected at `root`.

import type { Bracket, ExactPoint } from "./bracket.ts";
import { MISSED_ROOTS } from "./tuning.ts";

const { margin, trustRadius, sameTrial, maximum, gap } = MISSED_ROOTS;

/** Beside a local maximum that has been tried. `drop` is the coarse curve's relative fall in one step from there. */
function addBesideMaximum(bracket: Bracket, top: ExactPoint, drop: number, root: number, positions: number[]): void {
  const { curve, target, below } = bracket;
  const predicted = curve.at(top.position);
  const error = predicted === Infinity ? 1 : Math.abs(top.correction - 1);
  const height = error > margin.base ? Math.max(top.ductility, predicted) : top.ductility;
  if (height * (1 + maximum.rise + drop + error) < target) return;
  const shift = Math.ceil(curve.resolution.intervalSteps * maximum.shift);
  for (let at = Math.max(1, top.position - shift); at <= top.position + shift && at < root; at++) {
    const isTried = below.some(({ position }) => Math.abs(position - at) < sameTrial);
    if (!isTried && !positions.includes(at)) positions.push(at);
  }
}

/** Where the coarse curve is within its possible error of the target: at every local maximum, and along slopes. */
function addNearMisses(bracket: Bracket, root: number, positions: number[]): void {
  const { curve, target, below, start } = bracket;
  const errorFactor = 1 + margin.base + margin.errors * bracket.worstError;
  let position = Math.max(1, start);
  let here = curve.at(start);
  let after = curve.at(position);
  for (let index = 0, lastTrial = -Infinity; position < root - 1; position++) {
    const before = here;
    here = after;
    after = curve.at(position + 1);
    const isMaximum = here >= before && here >= after;
    const drop = isMaximum && here < Infinity ? 1 - Math.min(before, after) / here : 0;
    if (here * (errorFactor + drop) < target) continue;
    while (index < below.length && below[index].position < position)
      lastTrial = Math.max(lastTrial, below[index++].position);
    const nextTrial = Math.min(root, below[index]?.position ?? root);
    const isConfirmed = !isMaximum && Math.min(position - lastTrial, nextTrial - position) < trustRadius;
    if (nextTrial === position) {
      if (isMaximum) addBesideMaximum(bracket, below[index], drop, root, positions);
    } else if (!isConfirmed && !positions.includes(position)) {
      positions.push(position);
      lastTrial = position;
    }
  }
}

/** Every half interval, wherever the coarse curve is near the target. */
function addSpotChecks({ curve, target, below, start }: Bracket, root: number, positions: number[]): void {
  const half = curve.resolution.intervalSteps >> 1;
  for (let at = half * (1 + Math.floor(start / half)); at < root - trustRadius; at += half) {
    if (curve.at(at) < curve.resolution.startShare * target) continue;
    const isClose = (other: number): boolean => Math.abs(other - at) < trustRadius;
    if (!positions.some(isClose) && !below.some(({ position }) => isClose(position))) positions.push(at);
  }
}

/** The rise per grid step towards `point`, from the `side` (−1 or 1) on which `neighbour` lies. */
function slopeTowards({ curve }: Bracket, point: ExactPoint, neighbour: ExactPoint | undefined, side: number): number {
  const distance = neighbour ? Math.abs(neighbour.position - point.position) : Infinity;
  if (neighbour && distance <= gap.max) return (point.ductility - neighbour.ductility) / distance;
  return point.ductility - point.correction * curve.interpolate(Math.max(0, point.position + side));
}

/** Between two close trials that are both below the target, where a sharp maximum could still pass it. */
function addGaps(bracket: Bracket, root: number, positions: number[]): void {
  const { target, below } = bracket;
  for (let i = 0; i + 1 < below.length && below[i + 1].position < root - 1; i++) {
    const [strong, weak] = [below[i], below[i + 1]];
    const width = weak.position - strong.position;
    if (width < gap.min || width > gap.max) continue;
    const highest = Math.max(
      strong.ductility + gap.steeper * width * slopeTowards(bracket, strong, below[i - 1], -1),
      weak.ductility + gap.steeper * width * slopeTowards(bracket, weak, below[i + 2], 1),
    );
    if (highest >= target) positions.push(strong.position + width / 2);
  }
}

export function possibleMissedRoots(bracket: Bracket, root: number): number[] {
  const positions: number[] = [];
  addNearMisses(bracket, root, positions);
  if (bracket.curve.resolution.hasSpotChecks) addSpotChecks(bracket, root, positions);
  addGaps(bracket, root, positions);
  return positions;
}
