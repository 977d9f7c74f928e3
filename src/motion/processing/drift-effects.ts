// Estimates how much baseline drift changes results, by comparing a record with a drift-free copy.

import { greatest } from "d3-array";
import { LIMITS } from "../../common/limits.ts";
import { largestMagnitude, significant } from "../../common/numbers.ts";
import { type Message, message } from "../../diagnostics/diagnostic.ts";
import { ExactSolver } from "../../dynamics/fast/exact-solver.ts";
import { elasticResponse } from "../../dynamics/sdof/elastic-response.ts";
import { type Motion, type Oscillator, substepsFor, timelineOf } from "../../dynamics/sdof/oscillator.ts";
import { samplesOf } from "../samples.ts";
import { butterworth, type Filter, leadingSamples } from "./butterworth.ts";
import { LENGTHENING, type Periods } from "./periods.ts";
import { type Processing, processMotion } from "./processing.ts";

export interface RecordUsage {
  readonly periods?: Periods;
  /** Whether records are scaled by PGV, or PGV is reported. */
  readonly pgv?: boolean;
}

export interface Processed {
  readonly motion: Motion;
  readonly asRead: Motion;
  readonly processing: Processing;
}

export interface Effect {
  /** The quantity, and its ratio with the drift to without it. */
  readonly description: Message;
  /** The change, divided by its tolerance. */
  readonly excess: number;
}

/** PGV has the tighter tolerance, since a yielding structure magnifies an error of scale. */
const TOLERATED = { pgv: 0.05, displacement: 0.1 };
const DAMPING = 0.05;
/** Springs are tried down to at least this strength ratio, which is about the ductility that a pier can supply. */
const STRENGTH_RATIO = 8;
/** Both histories have nearly the same integration error, so their ratio needs few steps. */
const STEPS_PER_PERIOD = 40;
/** A trend below this share of the yield force is ignored. On real records it moves a peak by a few percent. */
const NEGLIGIBLE = 0.01;

/** The frequency below which motion counts as drift, Hz. It is at most a fifth of the lowest that is analysed. */
export const cornerFor = ({ periods }: RecordUsage): number =>
  significant(Math.min(0.04, 0.2 / (periods?.longest ?? 0)), 2);

export const highPassAt = (highPass: number): Filter => ({ highPass, order: 4, phase: "zero" });

/** A whole recording stays far below this share of its PGA for these first seconds: 4% at most in 63 of PEER's. */
const QUIET_START = { share: 0.2, seconds: 0.2 };

/** If so, the initial velocity is unknown, and `driftFree` is only an estimate. */
export function isLateTrigger({ dt, acceleration }: Motion): boolean {
  const samples = samplesOf(acceleration);
  samples.pass("detrend");
  const start = samples.values().subarray(0, Math.ceil(QUIET_START.seconds / dt));
  return largestMagnitude(start) > QUIET_START.share * samples.pass("peak");
}

function lastZeroCrossing(acceleration: Float64Array, end: number): number {
  let [velocity, crossing] = [0, 0];
  for (let i = 1; i <= end; i++) {
    const next = velocity + acceleration[i - 1] + acceleration[i];
    if (velocity * next <= 0) crossing = Math.abs(next) <= Math.abs(velocity) ? i : i - 1;
    velocity = next;
  }
  return crossing;
}

/**
 * Takes the linear trend, and the motion below `corner` Hz, out of the whole record as it was read. It is then trimmed,
 * filtered and scaled as asked. That order matters, since a trim or a filter turns an offset into something that is no
 * longer a trend.
 */
function driftFree({ dt, acceleration }: Motion, processing: Processing, corner: number): Motion {
  const { trim, filter, scale, scaleToPga } = processing;
  const samples = samplesOf(acceleration);
  samples.pass("detrend");
  const ringing = leadingSamples(highPassAt(corner), dt);
  const fits = acceleration.length + 2 * (ringing + (filter ? leadingSamples(filter, dt) : 0)) <= LIMITS.samples;
  const lead = fits && (filter?.highPass ?? 0) < corner ? ringing : 0;
  const whole = lead > 0 ? butterworth(samples.values(), dt, highPassAt(corner)) : samples.values();
  // Integration starts from rest, so a cut while the ground moves puts every later velocity out by that much.
  const from = trim?.from ? lastZeroCrossing(whole, lead + Math.round(trim.from / dt)) : 0;
  const to = lead + Math.round((trim?.to ?? Infinity) / dt) + 1;
  const kept = { dt, acceleration: whole.subarray(from, to) };
  // A record that is nothing but a trend leaves no motion to filter or scale.
  return kept.acceleration.some((value) => value !== 0) ? processMotion(kept, { filter, scale, scaleToPga }) : kept;
}

/** From `first` by halves, and then `last`. */
function octaves(first: number, last: number): number[] {
  const values: number[] = [];
  for (let value = first; value > last; value /= 2) values.push(value);
  return [...values, last];
}

function effectOf(code: "pgv-ratio" | "elastic-ratio" | "yielding-ratio", ratio: number, period = 0): Effect {
  const values = { ratio: significant(ratio, 3), period: significant(period, 3) };
  const tolerated = code === "pgv-ratio" ? TOLERATED.pgv : TOLERATED.displacement;
  return { description: message(code, values), excess: Math.abs(ratio - 1) / tolerated };
}

const pgvOf = ({ dt, acceleration }: Motion): number => samplesOf(acceleration).pass("peakIntegral", dt);

/** The largest acceleration of the linear trend, before a baseline correction or a filter can hide it. */
function trendOf({ asRead, processing: { trim, scale, scaleToPga } }: Processed): number {
  const [whole, part] = [{ scale, scaleToPga }, trim && { trim, scale, scaleToPga }].map((steps) =>
    steps ? samplesOf(processMotion(asRead, steps).acceleration).pass("detrend") : 0,
  );
  return Math.max(whole, part);
}

/**
 * The periods at which the trend is not negligible beside the weakest spring. Strength falls at long periods, so the
 * search starts there, and a clean record costs one elastic response.
 */
function periodsAtRisk(record: Processed, { shortest, longest, yields }: Periods, strengthRatio: number): number[] {
  const [trend, pga] = [trendOf(record), samplesOf(record.motion.acceleration).pass("peak")];
  const periods = octaves(yields ? longest / LENGTHENING : longest, shortest);
  const firstSafe = periods.findIndex(
    (period) => trend * strengthRatio < NEGLIGIBLE * Math.min(pga, elasticResponse(record.motion, period, DAMPING).psa),
  );
  return firstSafe < 0 ? periods : periods.slice(0, firstSafe);
}

function elasticEffect(motion: Motion, reference: Motion, period: number): Effect {
  const [sd, without] = [motion, reference].map((each) => elasticResponse(each, period, DAMPING).sd);
  return effectOf("elastic-ratio", sd / without, period);
}

/**
 * Uses an elastic-perfectly-plastic spring, whatever the study's rule. It does not recentre, so an offset makes it
 * ratchet. Its peak is also continuous in the record, while that of a degrading spring can jump.
 */
function yieldingEffects(motion: Motion, reference: Motion, period: number, strengthRatio: number): Effect[] {
  const oscillator: Oscillator = { model: "bilinear", postYieldRatio: 0, period, damping: DAMPING };
  const { psa } = elasticResponse(reference, period, DAMPING);
  if (psa === 0) return [];
  const trials = octaves(strengthRatio, 2)
    .flatMap((ratio) => [ratio, 0.75 * ratio])
    .map((ratio) => ({ oscillator, yieldForce: psa / ratio }));
  const [peaks, without] = [motion, reference].map((each) => {
    const substeps = substepsFor(oscillator, each.dt, STEPS_PER_PERIOD);
    return new ExactSolver(timelineOf(each, substeps, LENGTHENING * period)).peaks(trials);
  });
  return peaks.map((peak, i) => effectOf("yielding-ratio", peak / without[i], period));
}

/** The largest effect on each of PGV, an elastic spring and a yielding spring. */
export function driftEffects(record: Processed, usage: RecordUsage): Effect[] {
  const [{ motion, asRead, processing }, { periods, pgv }] = [record, usage];
  const stated = (periods?.strengthRatios ?? []).map((ratioUnder) => ratioUnder(motion));
  const strengthRatio = Math.max(STRENGTH_RATIO, ...stated.filter(Number.isFinite));
  const atRisk = periods ? periodsAtRisk(record, periods, strengthRatio) : [];
  if (!pgv && atRisk.length === 0) return [];

  const reference = driftFree(asRead, processing, cornerFor(usage));
  const lengthened = periods?.yields && atRisk.length > 0 ? [periods.longest] : [];
  const kinds = [
    pgv ? [effectOf("pgv-ratio", pgvOf(motion) / pgvOf(reference))] : [],
    [...lengthened, ...atRisk].map((period) => elasticEffect(motion, reference, period)),
    periods?.yields ? atRisk.flatMap((period) => yieldingEffects(motion, reference, period, strengthRatio)) : [],
  ];
  return kinds.flatMap((effects) => greatest(effects, ({ excess }) => excess) ?? []);
}
