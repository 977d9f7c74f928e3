// One oscillator's time history, as a table and as charts.

import { type Chart, type Point, type Series, streamVertices, WIDE } from "../../charts/chart.ts";
import { thinLine } from "../../charts/thin-line.ts";
import { display } from "../../common/display.ts";
import { GRAVITY } from "../../common/numbers.ts";
import type { RowStream, Stream } from "../../common/row-stream.ts";
import { type Response, stiffnessOf, type Timeline, type Trial } from "../../dynamics/sdof/oscillator.ts";
import { type Instant, respond } from "../../dynamics/sdof/plain-solver.ts";

export interface HistorySteps {
  /** A row to a step, in SI. */
  readonly table: RowStream;
  /** m. It is infinite after a collapse. */
  readonly peak: number;
  charts(): Record<string, Chart>;
}

const COLUMNS = ["time", "ground", "displacement", "velocity", "force", "forceOverWeight"];
const NET_FORCE = "netForceOverWeight";

function lineOf({ columns, rows }: RowStream, x: string, y: string): Stream<Point> {
  const [across, up] = [columns.indexOf(x), columns.indexOf(y)];
  return (visit) => rows((row) => visit({ x: row[across], y: row[up] }));
}

function chartsOf(table: RowStream, scale: number, subtitle: string | undefined): Record<string, Chart> {
  const inTime = (name: string, y: string): Series => ({ name, ...thinLine(lineOf(table, "time", y)) });
  const loop = (name: string, y: string): Series => ({
    name,
    ...thinLine(streamVertices(lineOf(table, "displacement", y))),
  });
  return {
    ground: {
      ...WIDE,
      title: "Ground acceleration",
      subtitle: scale === 1 ? undefined : `The record times ${display(scale)}`,
      xTitle: "Time (s)",
      yTitle: "Acceleration (m/s²)",
      series: [inTime("Ground", "ground")],
    },
    history: {
      ...WIDE,
      title: "Time history",
      subtitle,
      xTitle: "Time (s)",
      yTitle: "Displacement (m)",
      series: [inTime("Displacement", "displacement")],
    },
    loop: {
      title: "Hysteresis loop",
      subtitle,
      xTitle: "Displacement (m)",
      yTitle: "Force over weight",
      series: table.columns.includes(NET_FORCE)
        ? [loop("Spring", "forceOverWeight"), loop("Less P–Δ", NET_FORCE)]
        : [loop("Force", "forceOverWeight")],
    },
  };
}

/** A time history that has been solved once, and whose steps can be read many times. */
export interface SolvedHistory {
  readonly trial: Trial;
  readonly timeline: Timeline;
  readonly response: Response;
  readonly length: number;
  readonly steps: Stream<Instant>;
}

/** About 80 MB. The steps of a longer history are not kept, and each reader solves them again. */
const MOST_STEPS_KEPT = 2_000_000;
const FIELDS = 5;

export function solveHistory(trial: Trial, timeline: Timeline): SolvedHistory {
  const kept = timeline.steps < MOST_STEPS_KEPT ? new Float64Array(FIELDS * (timeline.steps + 1)) : undefined;
  let length = 0;
  const response = respond(trial, timeline, ({ time, ground, displacement, velocity, force }) => {
    kept?.set([time, ground, displacement, velocity, force], FIELDS * length);
    length++;
  });
  const steps: Stream<Instant> = (visit) => {
    if (!kept) respond(trial, timeline, visit);
    else
      for (let i = 0; i < FIELDS * length; i += FIELDS)
        visit({
          time: kept[i],
          ground: kept[i + 1],
          displacement: kept[i + 2],
          velocity: kept[i + 3],
          force: kept[i + 4],
        });
  };
  return { trial, timeline, response, length, steps };
}

/** The history was solved on the unscaled record, so every value is multiplied by `scale`. Time begins at `start`. */
export function historySteps(
  { trial, timeline, response, length, steps }: SolvedHistory,
  scale: number,
  start: number,
): HistorySteps {
  const { period, stabilityCoefficient = 0 } = trial.oscillator;
  const geometricStiffness = stabilityCoefficient * stiffnessOf(period);
  const hasPDelta = geometricStiffness > 0;
  const rows: RowStream["rows"] = (visit) =>
    steps(({ time, ground, displacement, velocity, force }) => {
      const row = [start + time, scale * ground, scale * displacement, scale * velocity, scale * force];
      row.push((scale * force) / GRAVITY);
      if (hasPDelta) row.push((scale * (force - geometricStiffness * displacement)) / GRAVITY);
      visit(row);
    });
  const table = { columns: hasPDelta ? [...COLUMNS, NET_FORCE] : COLUMNS, length, rows };
  const peak = scale * response.peakDisplacement;
  const subtitle = peak === Infinity ? `It collapses at ${display(start + length * timeline.step)} s` : undefined;
  return { table, peak, charts: () => chartsOf(table, scale, subtitle) };
}
