import * as z from "zod";
import { corners, linesOf } from "../../charts/chart.ts";
import { GRAVITY, logSpaced } from "../../common/numbers.ts";
import type { Value } from "../../common/values.ts";
import { KernelSolver } from "../../dynamics/kernel/kernel-solver.ts";
import { type Motion, secondsOf, stiffnessOf, timelineOf } from "../../dynamics/oscillator.ts";
import { type Instant, respond } from "../../dynamics/plain-solver.ts";
import { isSettled, longer, needsLonger } from "../../dynamics/settling.ts";
import type { Case } from "../../sweep/analysis.ts";
import type { Replay } from "../types.ts";
import { freeSeconds, oscillatorOf, oscillatorShape, substepsOf } from "./cases.ts";

/** Runs the case on the plain solver, which also checks the kernel's stored peak. */
export function replayOscillator(
  { parameters }: Case<object>,
  motion: Motion,
  stored: Readonly<Record<string, Value>>,
): Replay {
  const given = z.object(oscillatorShape).parse({ model: "elastic", ...parameters });
  const oscillator = oscillatorOf(given);
  const strength = stored.yieldCoefficient as number | undefined;
  const trial = { oscillator, yieldForce: (strength ?? 1) * GRAVITY };
  let timeline = timelineOf(motion, substepsOf(given, oscillator, motion.dt, secondsOf(motion)), freeSeconds(given));
  while (
    given.freeVibration === "auto" &&
    needsLonger({ trial, response: respond(trial, timeline) }, timeline, isSettled)
  )
    timeline = longer(timeline);
  const history: (Instant & Record<string, number>)[] = [];
  const { peakDisplacement } = respond(trial, timeline, (instant) =>
    history.push({ ...instant, forceOverWeight: instant.force / GRAVITY }),
  );
  const charts = {
    ground: {
      title: "Ground acceleration",
      xTitle: "Time (s)",
      yTitle: "Acceleration (m/s²)",
      series: linesOf(history, "time", { Ground: "ground" }),
    },
    history: {
      title: "Time history",
      xTitle: "Time (s)",
      yTitle: "Displacement (m)",
      series: linesOf(history, "time", { Displacement: "displacement" }),
    },
    loop: {
      title: "Hysteresis loop",
      xTitle: "Displacement (m)",
      yTitle: "Force over weight",
      series: linesOf(history, "displacement", { Force: "forceOverWeight" }, corners),
    },
  };
  if (!strength) return { tables: { history }, charts, replayed: { sd: peakDisplacement } };

  const solver = new KernelSolver(timeline);
  const stiffness = stiffnessOf(oscillator.period);
  const elastic = (solver.elasticPeaks([oscillator])[0] * stiffness) / GRAVITY;
  const strengths = logSpaced(Math.min(strength, elastic) / 2, Math.max(elastic, strength), 400);
  const sweep = solver.peaks(strengths.map((each) => ({ oscillator, yieldForce: each * GRAVITY }))).map((peak, i) => ({
    yieldCoefficient: strengths[i],
    ductility: (peak * stiffness) / (strengths[i] * GRAVITY),
    status: Number.isFinite(peak) ? "ok" : "collapsed",
  }));
  const survivors = sweep.filter(({ status }) => status === "ok");
  const series = linesOf(survivors, "yieldCoefficient", { Ductility: "ductility" });
  const own = { x: strength, y: (peakDisplacement * stiffness) / (strength * GRAVITY) };
  if (Number.isFinite(peakDisplacement)) series.push({ name: "This case", mark: "point", points: [own] });
  return {
    tables: { history, strength: sweep },
    charts: {
      ...charts,
      strength: { title: "Ductility against strength", xTitle: "Yield coefficient", yTitle: "Ductility", series },
    },
    replayed: { peakDisplacement },
  };
}
