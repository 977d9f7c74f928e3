import type { Motion } from "../dynamics/oscillator.ts";
import type { RunFolder } from "../results/folder.ts";
import type { Manifest, RunState } from "../results/manifest.ts";
import type { Failure } from "../sweep/drive.ts";
import type { Reducer, Reduction } from "../sweep/reducer.ts";
import type { Sharder } from "../sweep/shards.ts";
import type { Domain } from "../sweep/worker.ts";
import type { ExecutionOptions } from "./options.ts";

export interface Assignment {
  readonly run: RunFolder;
  readonly domain: Domain<Motion>;
  readonly sharder: Sharder;
  readonly options: ExecutionOptions;
}

/** How a runner left a run. With a reduction, every case is in the run's folder. */
export interface Ending extends Partial<Pick<Manifest, "cost" | "aws">> {
  readonly status: RunState;
  readonly reduction?: Reduction;
  /** Set if cases.csv and the records' own tables were written while this reduced them. */
  readonly exportedBy?: Reducer;
  readonly failures: readonly Failure[];
  readonly solved: number;
}

export type Runner = (assignment: Assignment) => Promise<Ending>;
