// One oscillator's history, as a table and as charts. Its steps are solved again for each reader, and never held.

import { type Chart, cornersOf, type Point, type Series, WIDE } from "../../charts/chart.ts";
import { thinLine } from "../../charts/thin-line.ts";
import { display } from "../../common/display.ts";
import { GRAVITY } from "../../common/numbers.ts";
import type { RowStream, Stream } from "../../common/row-stream.ts";
import { stiffnessOf, type Timeline, type Trial } from "../../dynamics/sdof/oscillator.ts";
import { respond } from "../../dynamics/sdof/plain-solver.ts";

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
    ...thinLine(cornersOf(lineOf(table, "displacement", y))),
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

/** The trial is that of the record as it is, and what is written is `scale` times its response. */
export function historySteps(trial: Trial, timeline: Timeline, scale: number, start: number): HistorySteps {
  const { period, stabilityCoefficient = 0 } = trial.oscillator;
  const geometricStiffness = stabilityCoefficient * stiffnessOf(period);
  const hasPDelta = geometricStiffness > 0;
  let length = 0;
  const { peakDisplacement } = respond(trial, timeline, () => length++);
  const rows: RowStream["rows"] = (visit) => {
    respond(trial, timeline, ({ time, ground, displacement, velocity, force }) => {
      const row = [
        start + time,
        scale * ground,
        scale * displacement,
        scale * velocity,
        scale * force,
        (scale * force) / GRAVITY,
      ];
      if (hasPDelta) row.push((scale * (force - geometricStiffness * displacement)) / GRAVITY);
      visit(row);
    });
  };
  const table = { columns: hasPDelta ? [...COLUMNS, NET_FORCE] : COLUMNS, length, rows };
  const subtitle =
    peakDisplacement === Infinity ? `It collapses at ${display(start + length * timeline.step)} s` : undefined;
  return { table, peak: scale * peakDisplacement, charts: () => chartsOf(table, scale, subtitle) };
}
