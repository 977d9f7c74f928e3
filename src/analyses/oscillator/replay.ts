import * as z from "zod";
import { type Chart, linesOf, pointsOf } from "../../charts/chart.ts";
import { GRAVITY, logSpaced } from "../../common/numbers.ts";
import type { Value } from "../../common/values.ts";
import { ExactSolver } from "../../dynamics/fast/exact-solver.ts";
import { isSettled, needsMoreTime, withMoreTime } from "../../dynamics/sdof/free-vibration.ts";
import {
  type Motion,
  secondsOf,
  stiffnessOf,
  type Timeline,
  type Trial,
  timelineOf,
} from "../../dynamics/sdof/oscillator.ts";
import type { Case } from "../../sweep/job/analysis.ts";
import { unitOfMeasure } from "../intensity.ts";
import type { Replay } from "../types.ts";
import { freeSeconds, oscillatorOf, oscillatorShape, substepsOf } from "./cases.ts";
import { type HistorySteps, historySteps, solveHistory } from "./history-steps.ts";

type Row = Readonly<Record<string, Value>>;
type Part = Required<Pick<Replay, "tables" | "charts">>;

const SWEEP_POINTS = 400;

const ductilitiesAt = (solver: ExactSolver, { oscillator }: Trial, forces: readonly number[]): number[] =>
  solver
    .peaks(forces.map((yieldForce) => ({ oscillator, yieldForce })))
    .map((peak, i) => (peak * stiffnessOf(oscillator.period)) / forces[i]);

const statusOf = (ductility: number): string => (Number.isFinite(ductility) ? "ok" : "collapsed");

function strengthSweep(trial: Trial, solver: ExactSolver): Part {
  const strength = trial.yieldForce / GRAVITY;
  const elastic = (solver.elasticPeaks([trial.oscillator])[0] * stiffnessOf(trial.oscillator.period)) / GRAVITY;
  const strengths = logSpaced(Math.min(strength, elastic) / 2, Math.max(elastic, strength), SWEEP_POINTS);
  const [own, ...others] = ductilitiesAt(solver, trial, [trial.yieldForce, ...strengths.map((each) => each * GRAVITY)]);
  const rows = others.map((ductility, i) => ({
    yieldCoefficient: strengths[i],
    ductility,
    status: statusOf(ductility),
  }));
  const series = linesOf(
    rows.filter(({ status }) => status === "ok"),
    "yieldCoefficient",
    { Ductility: "ductility" },
  );
  if (Number.isFinite(own)) series.push({ name: "This case", mark: "point", points: [{ x: strength, y: own }] });
  const chart = { title: "Ductility against strength", xTitle: "Yield coefficient", yTitle: "Ductility", series };
  return { tables: { strength: rows }, charts: { strength: chart } };
}

/** The record's incremental dynamic analysis (IDA) curve, up to 1.5 times the case's intensity. */
function intensitySweep(trial: Trial, solver: ExactSolver, stored: Row): Part {
  const [intensity, scale] = [Number(stored.intensity), Number(stored.scaleFactor)];
  const shares = Array.from({ length: SWEEP_POINTS }, (_, i) => (1.5 * (i + 1)) / SWEEP_POINTS);
  const rows = ductilitiesAt(
    solver,
    trial,
    shares.map((share) => trial.yieldForce / share),
  ).map((ductility, i) => ({
    intensity: shares[i] * intensity,
    scaleFactor: shares[i] * scale,
    ductility,
    status: statusOf(ductility),
  }));
  const firstCollapse = rows.findIndex(({ status }) => status !== "ok");
  const [beforeCollapse, afterCollapse] =
    firstCollapse < 0
      ? [rows, []]
      : [rows.slice(0, firstCollapse), rows.slice(firstCollapse).filter(({ status }) => status === "ok")];
  const widest = Math.max(1, ...[...beforeCollapse, ...afterCollapse].map(({ ductility }) => ductility));
  const unit = unitOfMeasure(stored.intensityMeasure);
  const chart: Chart = {
    title: "Intensity against ductility",
    subtitle: firstCollapse < 0 ? undefined : "The curve ends at the first collapse",
    xTitle: "Ductility",
    yTitle: `Intensity, as ${stored.intensityMeasure ?? "scale"}${unit && ` (${unit})`}`,
    series: [
      { name: "Response", points: pointsOf(beforeCollapse, "ductility", "intensity") },
      { name: "Survives again", mark: "point" as const, points: pointsOf(afterCollapse, "ductility", "intensity") },
      { name: "This case", reference: true, points: [0, widest].map((x) => ({ x, y: intensity })) },
    ].filter(({ points }) => points.length > 0),
  };
  return { tables: { intensity: rows }, charts: { intensity: chart } };
}

const isScaled = ({ scaleFactor, intensity, yieldCoefficient }: Row): boolean =>
  [scaleFactor, intensity, yieldCoefficient].every((each) => typeof each === "number");

/** Solves the case's time history with the plain solver, which also checks the stored peak. Time begins at `start`. */
export function replayHistory(
  parameters: object,
  motion: Motion,
  stored: Row,
  start = 0,
): HistorySteps & { trial: Trial; timeline: Timeline } {
  const given = z.object(oscillatorShape).parse({ model: "elastic", ...parameters });
  const oscillator = oscillatorOf(given);
  const strength = stored.yieldCoefficient as number | undefined;
  const scale = isScaled(stored) ? Number(stored.scaleFactor) : 1;
  const trial = { oscillator, yieldForce: ((strength ?? 1) * GRAVITY) / scale };
  const substeps = substepsOf(given, oscillator, motion.dt, secondsOf(motion));
  let solved = solveHistory(trial, timelineOf(motion, substeps, freeSeconds(given)));
  while (given.freeVibration === "auto" && needsMoreTime(solved, solved.timeline, isSettled))
    solved = solveHistory(trial, withMoreTime(solved.timeline));
  return { ...historySteps(solved, scale, start), trial, timeline: solved.timeline };
}

export function replayOscillator({ parameters }: Case<object>, motion: Motion, stored: Row): Replay {
  const { table, charts, peak, trial, timeline } = replayHistory(parameters, motion, stored);
  if (!stored.yieldCoefficient) return { tables: { history: table }, charts: charts(), replayed: { sd: peak } };

  const solver = new ExactSolver(timeline);
  const sweep = isScaled(stored) ? intensitySweep(trial, solver, stored) : strengthSweep(trial, solver);
  return {
    tables: { history: table, ...sweep.tables },
    charts: { ...charts(), ...sweep.charts },
    replayed: "peakDisplacement" in stored ? { peakDisplacement: peak } : {},
  };
}
