// A study gives only sizes. OpenSees's files have the signed extremes of every quantity, so this watches each step.

import type { Motion } from "../../src/dynamics/sdof/oscillator.ts";
import { assemble } from "../../src/structures/frame/assemble.ts";
import type { Frame } from "../../src/structures/frame/frame.ts";
import { dynamicsOf, type FrameDynamics } from "../../src/structures/frame/history/dynamics.ts";
import { fastHistories } from "../../src/structures/frame/history/histories.ts";
import { forceIn } from "../../src/structures/frame/history/monitor.ts";
import type { FrameState } from "../../src/structures/frame/history/state.ts";
import { frameSchema } from "../../src/structures/frame/schema.ts";
import { BRIDGES } from "./bridges.ts";
import type { Row } from "./case.ts";
import type { Cells } from "./data.ts";

export const bridgeFrame = (name: string): Frame => assemble(frameSchema.parse(BRIDGES[name]));

/** Reads a quantity by its name in OpenSees's files, such as beam_left_moment_Nm. */
function readerOf({ frame, tracked }: FrameDynamics, quantity: string): (state: FrameState) => number {
  const node = (name: string, axis: number) => (state: FrameState) =>
    state.at(frame.nodes.get(name)?.[axis] ?? frame.top);
  if (quantity === "opening_m") return (state) => node("deck2", 0)(state) - node("deck1", 0)(state);
  const [, name, kind] = /^(.+)_([a-z]+)_[A-Za-z]+$/.exec(quantity) as RegExpExecArray;
  if (kind === "x" || name === "footing") return node(name, kind === "x" ? 0 : 2);
  if (kind === "compression") {
    const column = name.replace("column", "base");
    const stretching = frame.parts[frame.parts.findIndex(({ label }) => label === column) - 3];
    return (state) => -stretching.stiffness * state.at(stretching.deformation);
  }
  const first = tracked.findIndex(({ label }) => label === name.replace(/^beam_.+/, "beam"));
  const row = name === "beam_right" ? first + 1 : first;
  // The files give the contact's compression as positive.
  if (name === "contact") return (state) => -forceIn(state, row);
  return kind === "moment" || kind === "force" ? (state) => forceIn(state, row) : (state) => state.deformation(row);
}

/** Compares one history with its rows of a reference file. Each difference is over its quantity's peak. */
export function compareHistory(rows: readonly Cells[], motion: Motion, step?: number): Row[] {
  const dynamics = dynamicsOf(bridgeFrame(String(rows[0].case)));
  const watched = rows.map(({ quantity }) => {
    const read = readerOf(dynamics, String(quantity));
    return { read, max: -Infinity, min: Infinity, end: 0 };
  });
  const observe = (_time: number, _ground: number, state: FrameState): void => {
    for (const each of watched) {
      each.end = each.read(state);
      each.max = Math.max(each.max, each.end);
      each.min = Math.min(each.min, each.end);
    }
  };
  if (!fastHistories(dynamics, motion, [{ step, freeVibration: 30, observe }])[0])
    throw new Error(`the fast solver gave up ${rows[0].case}`);
  return rows.flatMap((row, i) =>
    (["max", "min", "end"] as const).map((key) => ({
      label: `${key} of ${row.quantity}, ${row.case}, ${row.record}`,
      expected: row[key],
      computed: watched[i][key],
      scale: Math.max(Number(row.max), -Number(row.min)) || 1,
    })),
  );
}
