import { groupBy } from "../../common/collections.ts";
import { square, sum } from "../../common/numbers.ts";
import { linesOf, type Replay, type StoredCase } from "../../results/stored-case.ts";
import { assemble, type Frame } from "../../structures/frame/assemble.ts";
import { frameHistory } from "../../structures/frame/history.ts";
import { valueAt } from "../../structures/frame/measure.ts";
import { horizontalModes } from "../../structures/frame/modes.ts";
import { pushover } from "../../structures/frame/pushover.ts";
import { frameSchema } from "../../structures/frame/schema.ts";

const frameOf = ({ structure, parameters }: StoredCase): Frame => assemble(frameSchema.parse(structure), parameters);

export function replayModes(stored: StoredCase): Replay {
  const frame = frameOf(stored);
  const { shape, period } = horizontalModes(frame, stored.parameters.mode as number).at(-1) as ReturnType<
    typeof horizontalModes
  >[number];
  const shareOf = (parts: Frame["parts"]): number =>
    sum(parts.map((part) => part.stiffness * square(valueAt(part.deformation, shape)))) *
    square(period / (2 * Math.PI));
  const energy = [...groupBy(frame.parts, (part) => part.name)].map(([part, parts]) => ({
    part,
    damping: parts[0].damping,
    strainEnergyShare: shareOf(parts),
  }));
  const points = [...groupBy(frame.parts, (part) => part.kind)].map(([x, parts]) => ({ x, y: shareOf(parts) }));
  const chart = {
    title: "Where the mode's strain energy is",
    xTitle: "Kind of part",
    yTitle: "Share of strain energy",
    series: [{ name: "Share", points }],
  };
  return { tables: { energy }, charts: { energy: chart }, replayed: { period } };
}

export function replayPushover(stored: StoredCase): Replay {
  const { curve, yieldCoefficient, yieldDisplacement } = pushover(frameOf(stored));
  const series = [
    ...linesOf(curve, "displacement", { Pushover: "coefficient" }),
    { name: "Yield", points: [{ x: yieldDisplacement, y: yieldCoefficient }] },
  ];
  const chart = { title: "Pushover", xTitle: "Top displacement (m)", yTitle: "Force over weight", series };
  return {
    tables: { pushover: curve.map((point) => ({ ...point })) },
    charts: { pushover: chart },
    replayed: { yieldCoefficient },
  };
}

export function replayFrameHistory(stored: StoredCase): Replay {
  const history: Record<"time" | "ground" | "top" | "footing", number>[] = [];
  const observe = (time: number, ground: number, top: number, footing: number): number =>
    history.push({ time, ground, top, footing });
  const { peakDisplacement } = frameHistory(frameOf(stored), stored.motion, { ...stored.parameters, observe });
  const chart = {
    title: "Time history",
    xTitle: "Time (s)",
    yTitle: "Displacement (m)",
    series: linesOf(history, "time", { Top: "top", Footing: "footing" }),
  };
  return { tables: { history }, charts: { history: chart }, replayed: { peakDisplacement } };
}
