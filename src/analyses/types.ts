import type { Chart } from "../charts/chart.ts";
import type { FrameDrawing } from "../charts/frame/drawing.ts";
import type { MaybeAsync } from "../common/maybe-async.ts";
import type { RowStream } from "../common/row-stream.ts";
import type { Scalar, Value } from "../common/values.ts";
import type { Diagnostic } from "../diagnostics/diagnostic.ts";
import type { Motion } from "../dynamics/sdof/oscillator.ts";
import type { Periods } from "../motion/processing/suitability.ts";
import type { Analysis, Case, ExternalProgram, Outcome } from "../sweep/job/analysis.ts";
import type { Descriptions } from "../tables/description.ts";
import type { Solver } from "./solver/solver.ts";

type Row = Readonly<Record<string, Value>>;

/** What `inspect` writes of one case. Tables and charts are named for their files. */
export interface Replay {
  readonly tables?: Readonly<Record<string, readonly Row[] | RowStream>>;
  readonly charts?: Readonly<Record<string, Chart>>;
  /** Each is made only when it is written, so that a frame's many loops are never held together. */
  readonly drawings?: Readonly<Record<string, () => Chart | FrameDrawing>>;
  /** Outputs as the replay found them, to be shown beside the stored ones. */
  readonly replayed?: Readonly<Record<string, number>>;
}

/** An analysis of ground motions. In a study without records its motion has no samples. */
export interface AsyncAnalysis<Parameters = Record<string, Scalar | undefined>, Structure = undefined>
  extends Omit<Analysis<Motion, Parameters, Structure>, "externalProgram" | "changedFile"> {
  /** The files and folders that it reads, from its module's folder. They are part of its version, and go to Lambda. */
  readonly files?: readonly string[];
  /** A sentence or two for the report. */
  readonly method?: string;
  /** The outputs that the report draws, if a study lists no figures. By default, the first four. */
  readonly figures?: readonly string[];
  /** A chart of one case for the report, which shows the first that a run's first cases give. */
  exhibit?(each: Case<Parameters, Structure>, motion: Motion): Chart | undefined;
  /** Runs one case again, for `inspect`. `stored` is its row of cases.csv. */
  replay?(each: Case<Parameters, Structure>, motion: Motion, stored: Row): Replay;
}

/** One whose `solve` answers at once. */
export interface SeismicAnalysis<Parameters = Record<string, Scalar | undefined>, Structure = undefined>
  extends AsyncAnalysis<Parameters, Structure> {
  solve(cases: readonly Case<Parameters, Structure>[], motion: Motion): readonly Outcome[];
}

/** A case at a corner of a study's parameter space. */
export interface CornerCase<Parameters, Structure = undefined> extends Case<Parameters, Structure> {
  /** The parameters that the user gave. */
  readonly given: readonly string[];
}

/** A built-in analysis's checks of a study, before the run. */
export interface Advice<Parameters, Structure = undefined> {
  /** `seconds` is the longest record's length, and 0 without records. */
  warnings(cases: readonly CornerCase<Parameters, Structure>[], seconds: number): Diagnostic[];
  /** The periods at which the case's record must be accurate, if it has one. */
  periods?(each: Case<Parameters, Structure>): Periods | undefined;
}

export interface BuiltInAnalysis<Parameters, Structure = undefined> extends SeismicAnalysis<Parameters, Structure> {
  /** Raise it when any case's outcome changes, if only in its last bit. A test holds it to the results. */
  readonly version: string;
  /** What it computes, in a sentence or two for the manual. */
  readonly description: string;
  readonly method: string;
  readonly advice: Advice<Parameters, Structure>;
  /** Set if it takes an `intensity`. A study that gives one has the output `scaleFactor` too. */
  readonly scales?: boolean;
  /** A description of every output. See `describedOutputs`. */
  readonly columns: Descriptions;
}

type AnyParameters = Record<string, Scalar | undefined>;

export interface SolverProgram extends ExternalProgram<Motion> {
  readonly solver: Solver;
  /** As a user would type it. */
  readonly command: string;
}

export type AnyAnalysis = AsyncAnalysis<AnyParameters, unknown> &
  Partial<Omit<BuiltInAnalysis<AnyParameters, unknown>, "solve">> &
  Pick<Analysis<Motion>, "changedFile"> & { readonly externalProgram?: SolverProgram };

export type AnyBuiltIn = SeismicAnalysis<AnyParameters, unknown> & Partial<BuiltInAnalysis<AnyParameters, unknown>>;

/** Gives an analysis its types. Make the result a module's default export, and name that module as a plugin. */
export function defineAnalysis<
  Parameters,
  Structure = undefined,
  Answer extends MaybeAsync<readonly Outcome[]> = readonly Outcome[],
>(
  analysis: Omit<AsyncAnalysis<Parameters, Structure>, "solve"> & {
    solve(cases: readonly Case<Parameters, Structure>[], motion: Motion): Answer;
  },
): Answer extends Promise<unknown> ? AsyncAnalysis<Parameters, Structure> : SeismicAnalysis<Parameters, Structure> {
  return analysis as never;
}
