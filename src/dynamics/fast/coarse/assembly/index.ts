// The screen's entry points: one loop for each rule. ../README.md says what it is for.

import { BoucWen, TABLE_LINES, TABLE_REACH, TABLES } from "./bouc-wen";
import { BLOCK } from "./ground";
import { Imk } from "./imk";
import { InnerLoops } from "./inner-loops";
import { Bilinear, Flag, Linear } from "./lines";
import { MOST_QUADS, march, QUAD_BYTES, QUADS } from "./march";
import { Checkpoint, Setting } from "./setting";
import { Takeda } from "./takeda";

export { coarsen } from "./ground";
export { trace } from "./trace";

export const heapStart: usize = __heap_base;
export const blockSteps: i32 = BLOCK;
export const settingBytes: usize = offsetof<Setting>();
export const checkpointBytes: usize = offsetof<Checkpoint>();
export const quadsStart: usize = QUADS;
export const quadBytes: usize = QUAD_BYTES;
export const mostQuads: i32 = MOST_QUADS;
export const tablesStart: usize = TABLES;
export const tableLines: i32 = TABLE_LINES;
export const tableReach: f32 = TABLE_REACH;

/** Runs the first `count` quads. `loop` counts in the order of LOOPS in ../sketch.ts. */
export function run(loop: i32, count: i32, ground: usize, blocks: i32, hasTangentDamping: bool): void {
  if (loop === 0) march<Linear>(count, ground, blocks, hasTangentDamping);
  else if (loop === 1) march<Bilinear>(count, ground, blocks, hasTangentDamping);
  else if (loop === 2) march<Flag>(count, ground, blocks, hasTangentDamping);
  else if (loop === 3) march<BoucWen>(count, ground, blocks, hasTangentDamping);
  else if (loop === 4) march<Takeda>(count, ground, blocks, hasTangentDamping);
  else if (loop === 5) march<InnerLoops>(count, ground, blocks, hasTangentDamping);
  else march<Imk>(count, ground, blocks, hasTangentDamping);
}
