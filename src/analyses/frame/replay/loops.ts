// The loops of a frame's named parts: force against deformation.

import { type Chart, streamVertices } from "../../../charts/chart.ts";
import { thinLine } from "../../../charts/thin-line.ts";
import { type Part, partName } from "../../../structures/frame/frame.ts";
import {
  ductilityOf,
  type Extremes,
  namedIn,
  type PartResult,
  partResults,
} from "../../../structures/frame/named-parts.ts";
import { namedValues } from "../named-outputs.ts";
import { sentences } from "./drawings.ts";
import type { StepColumn, Steps } from "./steps.ts";

/** How an analysis reads the part at an index. */
export interface PartReader<State> {
  readonly parts: readonly Part[];
  /** Whether the frame is pushed so slowly that dashpots carry nothing. */
  readonly isStatic?: boolean;
  extremes(index: number): Extremes;
  deformation(state: State, index: number): number;
  force(state: State, index: number): number;
}

export interface Loops<State> {
  /** The deformation and the force of each part. */
  readonly columns: readonly StepColumn<State>[];
  /** By the names of their files. `note` is for every subtitle. */
  charts(steps: Steps<State>, note?: string): Record<string, () => Chart>;
}

/** In letters. With four bytes to each, a file's name is still short enough for any system. */
const LONGEST_STEM = 40;

/** Names that a file system could take for the same get `~2`, `~3` and so on. */
function fileStems(names: readonly string[]): string[] {
  const counts = new Map<string, number>();
  return names.map((name) => {
    const stem = `loop-${[...name].slice(0, LONGEST_STEM).join("")}`;
    const folded = stem.normalize("NFKC").toLowerCase().toUpperCase();
    const count = (counts.get(folded) ?? 0) + 1;
    counts.set(folded, count);
    return count > 1 ? `${stem}~${count}` : stem;
  });
}

/** The hinge or link with the largest ductility. In a frame that has none, it is a soil spring. */
function mostDuctile({ parts, extremes }: Pick<PartReader<unknown>, "parts" | "extremes">): number | undefined {
  const yielding = [...parts.keys()].filter((index) => parts[index].yielding);
  const structural = yielding.filter((index) => parts[index].kind !== "soil");
  const ductility = (index: number): number => ductilityOf(parts[index], extremes(index)) ?? 0;
  return (structural.length > 0 ? structural : yielding).sort((a, b) => ductility(b) - ductility(a))[0];
}

function dashpotNote({ damper, source }: Part, isStatic = false): string | false {
  if (damper) return isStatic && "A damper carries nothing in a pushover";
  const hasDashpot = "dashpot" in source && Boolean(source.dashpot);
  return hasDashpot && !isStatic && "The force leaves out the dashpot beside the spring";
}

export function loopsOf<State>(reader: PartReader<State>): Loops<State> {
  const { parts } = reader;
  const pairs = new Map<number, StepColumn<State>[]>();
  const addColumns = (index: number, suffix: string): void =>
    void pairs.set(index, [
      { name: `deformation${suffix}`, read: (state) => reader.deformation(state, index) },
      { name: `force${suffix}`, read: (state) => reader.force(state, index) },
    ]);
  for (const [name, indices] of namedIn(parts))
    for (const index of indices) {
      const end = parts[index].end === "from" ? "From" : "To";
      addColumns(index, `${indices.length > 1 ? end : ""}_${name}`);
    }
  const results = partResults(parts, reader.extremes);
  const stems = fileStems([...results.keys()]);
  const drawn = new Map([...results.values()].map(({ index }, i) => [stems[i], index]));
  const unnamed = drawn.size === 0 ? mostDuctile(reader) : undefined;
  if (unnamed !== undefined) {
    addColumns(unnamed, "");
    drawn.set("loop", unnamed);
  }

  const chartOf = (steps: Steps<State>, index: number, note: string | undefined): Chart => {
    const [part, [deformation, force] = []] = [parts[index], pairs.get(index)];
    const turns = part.kind === "hinge" || part.direction === "rotation";
    const hasTwin = parts.some((other) => other !== part && other.end && other.source === part.source);
    const why =
      index === unnamed
        ? `No part has a name, so this is the ${part.kind === "soil" ? "spring" : "hinge or link"} with the largest ductility`
        : hasTwin && "Of the member's two hinges, this one turns more";
    return {
      title: `Loop of ${partName(part.name)}`,
      subtitle: sentences(why, dashpotNote(part, reader.isStatic), note),
      xTitle: turns ? "Rotation (rad)" : "Deformation (m)",
      yTitle: turns ? "Moment (N m)" : "Force (N)",
      series: [{ name: "Loop", ...thinLine(streamVertices(steps.line(deformation, force))) }],
    };
  };
  return {
    columns: [...pairs.values()].flat(),
    charts: (steps, note) =>
      Object.fromEntries([...drawn].map(([stem, index]) => [stem, () => chartOf(steps, index, note)])),
  };
}

/** The outputs that the named parts have. */
export function replayedParts(results: ReadonlyMap<string, PartResult>): Record<string, number> {
  const values = Object.entries(namedValues(results));
  return Object.fromEntries(values.flatMap(([name, value]) => (value === undefined ? [] : [[name, value]])));
}
