// Most tables need one pass over the cases. A statistic that iterates needs more, and so does a step that reads the
// residuals of a fit to the cases. After each pass this decides what the next one is for.

import * as z from "zod";
import { listOf, opaque } from "../../common/json.ts";
import type { Table } from "../../tables/data-frame.ts";
import type { Groups } from "../../tables/evaluate/aggregate.ts";
import { groupFrame } from "../../tables/evaluate/apply.ts";
import { tableOf } from "../../tables/evaluate/finish.ts";
import { fitsAwaited, type GroupingStep } from "../../tables/spec/steps.ts";

/** All that a leaf needs to know of the earlier passes. */
export const passSchema = z.object({
  /** From 0. */
  number: z.number(),
  /** The steps that it serves. One that iterates has a guess for each group that goes on, by the JSON of its key. */
  steps: listOf(z.object({ name: z.string(), guesses: opaque<(readonly [string, unknown])[]>().optional() })),
  /** The finished fits whose residuals those steps read. */
  fits: listOf(opaque<Table>()),
});

export type Pass = z.infer<typeof passSchema>;

export const firstPass = (steps: readonly GroupingStep[]): Pass => ({
  number: 0,
  steps: steps.filter((step) => fitsAwaited(step).length === 0).map(({ name }) => ({ name })),
  fits: [],
});

/** A pass's groups replace those of earlier passes. */
export function withLatest(
  earlier: ReadonlyMap<string, Groups>,
  latest: ReadonlyMap<string, Groups>,
): Map<string, Groups> {
  const all = new Map(earlier);
  for (const [name, groups] of latest)
    all.set(name, earlier.has(name) ? new Map([...(earlier.get(name) as Groups), ...groups]) : groups);
  return all;
}

/** Undefined once every step is finished. `latest` has the groups of the last pass, and `all` those of every pass. */
export function passAfter(
  { number }: Pass,
  steps: readonly GroupingStep[],
  latest: ReadonlyMap<string, Groups>,
  all: ReadonlyMap<string, Groups>,
): Pass | undefined {
  const iterating = steps.flatMap(({ name, statistic }) => {
    const guesses = [...((statistic.next && latest.get(name)) ?? [])]
      .map(([key, { state }]) => [key, statistic.next?.(state)] as const)
      .filter(([, guess]) => guess !== undefined);
    return guesses.length > 0 ? { name, guesses } : [];
  });
  const isIterating = (name: string): boolean => iterating.some((each) => each.name === name);
  const isFinished = ({ name }: { name: string }): boolean => all.has(name) && !isIterating(name);
  const starting = steps.filter((step) => !all.has(step.name) && fitsAwaited(step).every(isFinished));
  const served = [...starting, ...steps.filter(({ name }) => isIterating(name))];
  if (served.length === 0) return undefined;
  const fits = steps
    .filter((fit) => served.some((step) => fitsAwaited(step).includes(fit)))
    .map((fit) => {
      const frame = groupFrame(fit, [...(all.get(fit.name) as Groups).values()], fit.statistic);
      return tableOf(fit, frame, [...fit.keys, ...(fit.statistic.coefficients ?? [])]);
    });
  return { number: number + 1, steps: [...starting.map(({ name }) => ({ name })), ...iterating], fits };
}

/** A search usually ends within this many passes. */
const USUAL_PASSES = 12;

/** For an estimate of a run's time and cost: its passes after the first. */
export function furtherPasses(steps: readonly GroupingStep[]): number {
  const endOf = (step: GroupingStep): number =>
    Math.max(0, ...fitsAwaited(step).map(endOf)) + (step.statistic.next ? USUAL_PASSES : 1);
  return Math.max(1, ...steps.map(endOf)) - 1;
}
