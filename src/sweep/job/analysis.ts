import type * as z from "zod";
import type { Scalar } from "../../common/values.ts";
import type { Status } from "../../tables/statuses.ts";

export interface Outcome {
  readonly status: Status;
  /** In SI. An output that does not exist for the case is left out. One that a collapse leaves unbounded is Infinity. */
  readonly values?: Readonly<Record<string, number | undefined>>;
  /** Why it failed or collapsed, or what to beware of in a case that was solved. */
  readonly reason?: string;
}

export interface InputSize {
  readonly samples: number;
  readonly dt: number;
  /** What is known of the input, by the names that tables use. */
  readonly properties?: Readonly<Record<string, Scalar | null>>;
}

export interface Case<Parameters, Structure = undefined> {
  readonly parameters: Parameters;
  readonly structure: Structure;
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
  /** The parameters' units. */
  readonly units?: Readonly<Record<string, string>>;
  /** Each output's name and unit. */
  readonly outputs: Readonly<Record<string, string>> | { of(structure: Structure): Readonly<Record<string, string>> };
  /** The schema of the study's `structure`, for analyses that take one. */
  readonly structure?: z.ZodType<Structure>;
  /** Whether it needs records. It does by default. */
  readonly records?: "required" | "optional" | "none";
  /** The last parameter, if its values share work and so should stay in one shard. */
  readonly sharedAxis?: string;
  /** Parameters that came after the first release. One that a structure's formula reads stays the study's own. */
  readonly yielding?: readonly string[];
  /** Whether a parameter has no effect on a case, as with the key of another hysteresis rule. It may then be blank. */
  ignores?(name: string, parameters: Readonly<Record<string, Scalar | undefined>>): boolean;
  /** Throws an InputError for a case that makes no sense, before any work. */
  check?(each: Case<Parameters, Structure>, hasRecord: boolean): void;
  /** Estimated seconds for one case, where `shared` cases have the same values but for the shared axis. */
  cost?(each: Case<Parameters, Structure>, size: InputSize, shared: number): number;
  /** One outcome for each case, in order. */
  solve(cases: readonly Case<Parameters, Structure>[], input: Input): readonly Outcome[];
}
