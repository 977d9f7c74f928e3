import type * as z from "zod";
import type { MaybeAsync } from "../../common/maybe-async.ts";
import type { Scalar } from "../../common/values.ts";
import type { Status } from "../../tables/statuses.ts";
import type { Job } from "./job.ts";

export interface Outcome {
  readonly status: Status;
  /**
   * In SI. Leave out an output that does not exist for the case. Use Infinity for one that a collapse leaves unbounded.
   */
  readonly values?: Readonly<Record<string, number | undefined>>;
  /** Why the case failed or collapsed, or a warning about a case that was solved. */
  readonly reason?: string;
}

export interface InputSize {
  readonly samples: number;
  readonly dt: number;
  /** The input's properties, by the names that tables use. */
  readonly properties?: Readonly<Record<string, Scalar | null>>;
}

export interface Case<Parameters, Structure = undefined> {
  readonly parameters: Parameters;
  readonly structure: Structure;
}

export interface ProgramLimits {
  /** By default, the program's own `timeout`. */
  readonly seconds?: number;
  readonly signal?: AbortSignal;
}

export interface ProgramOutcome extends Outcome {
  /** The files that are stored with the case. */
  readonly archive?: Uint8Array;
}

/** A program that solves one case each time that it is run. Nothing is known of its time before then. */
export interface ExternalProgram<Input, Parameters = Record<string, Scalar | undefined>> {
  /** Seconds for one case. */
  readonly timeout: number;
  /** A case that passes a limit is a failed outcome. */
  run(each: Case<Parameters, unknown>, input: Input, limits: ProgramLimits): Promise<ProgramOutcome>;
}

/** One kind of calculation. A case's outcome must depend on that case and its input alone. */
export interface Analysis<Input, Parameters = Record<string, Scalar | undefined>, Structure = unknown> {
  readonly name: string;
  /** Change it whenever results change, so that old and new ones never mix. */
  readonly version?: string;
  /** Each parameter's schema. Cases run in this order, with the last axis fastest. */
  readonly parameters: { readonly [Name in keyof Parameters]-?: z.ZodType<Parameters[Name]> };
  /** Parameters whose default depends on another one. */
  readonly defaults?: Readonly<Record<string, { readonly follows: string; value(other: Scalar): Scalar | undefined }>>;
  readonly units?: Readonly<Record<string, string>>;
  /** Each output's name and unit. */
  readonly outputs: Readonly<Record<string, string>> | { of(structure: Structure): Readonly<Record<string, string>> };
  /** For outputs of a plugin or a solver: how tables read each in a case that collapsed. */
  readonly ifCollapsed?: Job["ifCollapsed"];
  /** The schema of the study's `structure`, for analyses that take one. */
  readonly structure?: z.ZodType<Structure>;
  /** The default is "required". */
  readonly records?: "required" | "optional" | "none";
  /** The last parameter, if cases that differ only in it share work. Up to 1,000 such cases stay in one shard. */
  readonly sharedAxis?: string;
  /**
   * Parameters added after the first release, which give way to a study's own parameter of the same name in a
   * structure's formulas. This has nothing to do with plastic yield.
   */
  readonly yielding?: readonly string[];
  /** Whether a case does not use a parameter, such as one of another hysteresis rule. It may then be blank. */
  ignores?(name: string, parameters: Readonly<Record<string, Scalar | undefined>>): boolean;
  /** Throws an InputError for a case that makes no sense, before any work. */
  check?(each: Case<Parameters, Structure>, hasRecord: boolean): void;
  /** Estimated seconds for one case, when it is one of `shared` cases that differ only in the shared axis. */
  cost?(each: Case<Parameters, Structure>, size: InputSize, shared: number): number;
  /** A file that is part of `version`, and has been written since that was computed. */
  changedFile?(): string | undefined;
  /** If it is set, a run uses it in place of `solve`. */
  readonly externalProgram?: ExternalProgram<Input, Parameters>;
  /** One outcome for each case, in order. */
  solve(cases: readonly Case<Parameters, Structure>[], input: Input): MaybeAsync<readonly Outcome[]>;
}
