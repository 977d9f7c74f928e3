// What `inspect` writes for a case of frame-pushover.

import { linesOf } from "../../charts/chart.ts";
import { display } from "../../common/display.ts";
import type { CurvePoint } from "../../design/idealise.ts";
import type { Equilibrium } from "../../structures/frame/equilibrium.ts";
import { type Frame, partName } from "../../structures/frame/frame.ts";
import { valueAt } from "../../structures/frame/linear-form.ts";
import { partResults } from "../../structures/frame/named-parts.ts";
import { type PushObserver, pushExtremes } from "../../structures/frame/pusher.ts";
import { pushover } from "../../structures/frame/pushover.ts";
import { pushAlong } from "../../structures/frame/pushover-path.ts";
import type { FrameModel } from "../../structures/frame/schema.ts";
import type { Replay } from "../types.ts";
import { deformedDrawing, modelAndModes, sentences } from "./replay/drawings.ts";
import { loopsOf, type PartReader, replayedParts } from "./replay/loops.ts";
import { type StepColumn, Steps } from "./replay/steps.ts";
import { pushoverYielding } from "./replay/yield-order.ts";

interface Step extends CurvePoint {
  readonly state: Equilibrium;
}

const CURVE: readonly StepColumn<Step>[] = [
  { name: "displacement", read: ({ displacement }) => displacement },
  { name: "coefficient", read: ({ coefficient }) => coefficient },
];

/** Its extremes are those of the steps that `observe` has seen. */
function partReader(frame: Frame): PartReader<Step> & { observe: PushObserver } {
  const { parts } = frame;
  return {
    ...pushExtremes(frame),
    parts,
    isStatic: true,
    deformation: ({ state }, index) => valueAt(parts[index].deformation, state.displacements),
    force: ({ state }, index) => state.forceOf(index),
  };
}

export function replayPushover(model: FrameModel, frame: Frame): Replay {
  const { pushoverPath } = model;
  const push = (observe: PushObserver): readonly CurvePoint[] =>
    (pushoverPath ? pushAlong(frame, pushoverPath, observe) : pushover(frame, { observe })).curve;
  const { yieldCoefficient, yieldDisplacement } = pushover(frame);
  const [reader, yielding] = [partReader(frame), pushoverYielding(frame)];
  let last: Equilibrium | undefined;
  const curve = push((point, state) => {
    reader.observe(point, state);
    yielding.observe(point, state);
    last = state;
  });
  const series = [
    ...linesOf(curve, "displacement", { Pushover: "coefficient" }),
    { name: "Yield", points: [{ x: yieldDisplacement, y: yieldCoefficient }] },
  ];
  const chart = { title: "Pushover", xTitle: "Top displacement (m)", yTitle: "Force over weight", series };

  const loops = loopsOf(reader);
  const columns = [...CURVE, ...loops.columns];
  const steps = new Steps<Step>((visit) => push((point, state) => visit({ ...point, state })), curve.length, columns);
  const [{ displacement, coefficient }, failed] = [curve[curve.length - 1], last?.collapsed()];
  const deformed = {
    when: "at the end of the pushover",
    subtitle: sentences(
      `The top has been pushed to ${display(displacement)} m, and the force is ${display(coefficient)} times the weight`,
      failed && `There ${partName(failed.name)} loses all its strength`,
    ),
    displacements: last?.displacements ?? frame.rest,
    yielded: yielding.order.marks,
  };
  return {
    tables: {
      pushover: curve.map((point) => ({ ...point })),
      yielding: yielding.order.table("displacement", "coefficient"),
      loops: steps.table(columns),
    },
    charts: { pushover: chart },
    drawings: {
      ...modelAndModes(model, frame),
      deformed: () => deformedDrawing(model, frame, deformed),
      ...loops.charts(steps),
    },
    replayed: { yieldCoefficient, ...replayedParts(partResults(frame.parts, reader.extremes)) },
  };
}
