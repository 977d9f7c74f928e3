// The coarse solver's entry points.

import { BoucWen, TABLE_LINES, TABLE_RANGE, TABLES } from "./bouc-wen";
import { BLOCK } from "./ground";
import { Imk } from "./imk";
import { InnerLoops } from "./inner-loops";
import { GROUP_BYTES, GROUPS, integrate, MAX_GROUPS } from "./integrate";
import { Bilinear, Flag, Linear } from "./lines";
import { Checkpoint, Oscillator } from "./oscillator";
import { followPath } from "./path";
import { Takeda } from "./takeda";

export { solveElastic } from "./elastic";
export { downsample } from "./ground";

export const heapStart: usize = __heap_base;
export const blockSteps: i32 = BLOCK;
export const oscillatorBytes: usize = offsetof<Oscillator>();
export const checkpointBytes: usize = offsetof<Checkpoint>();
export const groupsStart: usize = GROUPS;
export const groupBytes: usize = GROUP_BYTES;
export const maxGroups: i32 = MAX_GROUPS;
/** Space for one oscillator and a path. */
export const scratchStart: usize = memory.data(2048, 16);
export const tablesStart: usize = TABLES;
export const tableLines: i32 = TABLE_LINES;
export const tableRange: f32 = TABLE_RANGE;

/** Runs the first `count` groups. `rule` is an index into SURROGATES of ../surrogate.ts. */
export function run(rule: i32, count: i32, ground: usize, blocks: i32, hasTangentDamping: bool): void {
  if (rule === 0) integrate<Linear>(count, ground, blocks, hasTangentDamping);
  else if (rule === 1) integrate<Bilinear>(count, ground, blocks, hasTangentDamping);
  else if (rule === 2) integrate<Flag>(count, ground, blocks, hasTangentDamping);
  else if (rule === 3) integrate<BoucWen>(count, ground, blocks, hasTangentDamping);
  else if (rule === 4) integrate<Takeda>(count, ground, blocks, hasTangentDamping);
  else if (rule === 5) integrate<InnerLoops>(count, ground, blocks, hasTangentDamping);
  else integrate<Imk>(count, ground, blocks, hasTangentDamping);
}

export function forcesAlong(rule: i32, oscillator: Oscillator, path: usize, count: i32): void {
  if (rule === 0) followPath<Linear>(oscillator, path, count);
  else if (rule === 1) followPath<Bilinear>(oscillator, path, count);
  else if (rule === 2) followPath<Flag>(oscillator, path, count);
  else if (rule === 3) followPath<BoucWen>(oscillator, path, count);
  else if (rule === 4) followPath<Takeda>(oscillator, path, count);
  else if (rule === 5) followPath<InnerLoops>(oscillator, path, count);
  else followPath<Imk>(oscillator, path, count);
}
