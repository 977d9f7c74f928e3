// The coarse solver's entry points.

import { BoucWen } from "./bouc-wen";
import { Imk } from "./imk";
import { InnerLoops } from "./inner-loops";
import { integrate } from "./integrate";
import { Bilinear, Flag, Linear } from "./lines";
import { Checkpoint, Oscillator } from "./oscillator";
import { followPath } from "./path";
import { Takeda } from "./takeda";

export { TABLE_LINES, TABLE_RANGE, TABLES } from "./bouc-wen";
export { solveElastic } from "./elastic";
export { BLOCK, downsample } from "./ground";
export { GROUP_BYTES, GROUPS, MAX_GROUPS } from "./integrate";

export const heapStart: usize = __heap_base;
export const oscillatorBytes: usize = offsetof<Oscillator>();
export const checkpointBytes: usize = offsetof<Checkpoint>();
/** Space for one oscillator and a path. */
export const scratchStart: usize = memory.data(2048, 16);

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
