// RotD50 and RotD100 (Boore 2010): the median and the largest peak of a pair of components over all directions.

import { cos, sin } from "../../common/elementary.ts";
import { InputError } from "../../common/errors.ts";
import { square } from "../../common/numbers.ts";
import { type ElasticOptions, elasticDisplacements, PEER_STEPS_PER_PERIOD } from "./elastic-response.ts";
import { type Motion, stiffnessOf } from "./oscillator.ts";

const ANGLES = 180;
const COSINES = Float64Array.from({ length: ANGLES }, (_, i) => cos((Math.PI * i) / ANGLES));
const SINES = Float64Array.from({ length: ANGLES }, (_, i) => sin((Math.PI * i) / ANGLES));

/** This many points in a cycle come within 0.05% of its peak. */
const FINE_STEPS_PER_PERIOD = 100;
/** This many points in a record's step find the peak of a response that follows the ground. */
const FINE_SUBSTEPS = 4;
const MAX_POINTS = 1e8;

/** The peak in each direction. A point that is nearer the origin than the lowest peak so far can raise none. */
function peaksByAngle(xs: Float64Array, ys: Float64Array): Float64Array {
  const peaks = new Float64Array(ANGLES);
  let floor = 0;
  // Coarse passes raise the floor first.
  for (const stride of [251, 13, 1])
    for (let i = 0; i < xs.length; i += stride) {
      if (square(xs[i]) + square(ys[i]) <= floor) continue;
      let lowest = Infinity;
      for (let angle = 0; angle < ANGLES; angle++) {
        const size = Math.abs(xs[i] * COSINES[angle] + ys[i] * SINES[angle]);
        if (size > peaks[angle]) peaks[angle] = size;
        if (peaks[angle] < lowest) lowest = peaks[angle];
      }
      floor = square(lowest);
    }
  return peaks;
}

/** Gives pseudo-accelerations, m/s². Both components have the same time step and start. */
export function rotatedResponse(
  pair: readonly Motion[],
  oscillator: { readonly period: number; readonly damping: number },
  peaksAt: ElasticOptions["peaksAt"],
): { rotd50: number; rotd100: number } {
  const [{ dt }, { period }] = [pair[0], oscillator];
  const samples = Math.max(...pair.map(({ acceleration }) => acceleration.length)) + Math.ceil(period / dt) + 1;
  const [perPeriod, fewest] =
    peaksAt === "samples" ? [PEER_STEPS_PER_PERIOD, 1] : [FINE_STEPS_PER_PERIOD, FINE_SUBSTEPS];
  const substeps = Math.max(fewest, Math.ceil((perPeriod * dt) / period - 1e-9));
  if (samples * substeps > MAX_POINTS)
    throw new InputError(`the period ${period} s is too short for RotD on so long a record; leave it out`);
  const [xs, ys] = pair.map((motion) => elasticDisplacements(motion, oscillator, samples, substeps));
  const peaks = peaksByAngle(xs, ys).sort();
  const stiffness = stiffnessOf(period);
  return {
    rotd50: (stiffness * (peaks[ANGLES / 2 - 1] + peaks[ANGLES / 2])) / 2,
    rotd100: stiffness * peaks[ANGLES - 1],
  };
}
