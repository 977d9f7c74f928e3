// Guards a plugin's `solve` against mistakes that would silently give wrong numbers.

import { after, mapInTurn } from "../common/maybe-async.ts";
import { message } from "../diagnostics/diagnostic.ts";
import { reasonText } from "../diagnostics/stored.ts";
import type { Motion } from "../dynamics/sdof/oscillator.ts";
import type { Outcome } from "../sweep/job/analysis.ts";
import type { AnyAnalysis } from "./types.ts";

type Solve = AnyAnalysis["solve"];

const bytesOf = ({ buffer, byteOffset, byteLength }: Float64Array): Buffer =>
  Buffer.from(buffer, byteOffset, byteLength);
const copyOf = ({ dt, acceleration }: Motion): Motion => ({ dt, acceleration: acceleration.slice() });
const isSame = (copy: Motion, { dt, acceleration }: Motion): boolean =>
  copy.dt === dt &&
  copy.acceleration instanceof Float64Array &&
  bytesOf(copy.acceleration).equals(bytesOf(acceleration));

/**
 * Passes a copy of the motion. If `solve` mutates it, the cases are solved again, each with its own copy.
 * Two changes of sign would cancel, so the copy is also checked when each case's parameters are first read.
 */
function withOwnMotion(solve: Solve): Solve {
  let last: { motion: Motion; copy: Motion } | undefined;
  return (cases, motion) => {
    if (last?.motion !== motion || !isSame(last.copy, motion)) last = { motion, copy: copyOf(motion) };
    const { copy } = last;
    if (cases.length === 1) return solve(cases, copy);
    let isChanged = false;
    const watchedCases = cases.map(({ parameters, structure }) => {
      // A copy, since the case may be solved again.
      const own = { ...parameters };
      let isRead = false;
      return {
        structure,
        get parameters() {
          isChanged ||= !isRead && !isSame(copy, motion);
          isRead = true;
          return own;
        },
      };
    });
    return after(solve(watchedCases, copy), (outcomes) =>
      !isChanged && isSame(copy, motion) ? outcomes : oneAtATime((one) => solve(one, copyOf(motion)))(cases, motion),
    );
  };
}

/**
 * Outcomes are matched to cases by index, so the list is frozen and sorting it throws.
 * A batch that throws is retried in halves, down to single cases.
 */
function withFrozenList(solve: Solve): Solve {
  return (cases, motion) =>
    solve(cases.length === 1 ? [...cases] : Object.freeze(cases.map((each) => Object.freeze(each))), motion);
}

/** Prevents a mix-up of outcomes. The worker refuses an answer that is not exactly one outcome. */
function oneAtATime(solve: Solve): Solve {
  return (cases, motion) =>
    after(
      mapInTurn(cases, (each) => solve([each], motion)),
      (answers) => {
        const invalid = answers.findIndex((answer) => !Array.isArray(answer) || answer.length !== 1);
        if (invalid < 0) return answers.flat();
        return cases.length === 1 ? answers[invalid] : [];
      },
    );
}

/** If one output is missing and an undeclared one is present, the name is probably misspelt. */
function checkOutputNames(outcome: Outcome, outputs: readonly string[]): Outcome {
  const values = outcome?.values;
  if (!values || outputs.every((name) => name in values)) return outcome;
  const name = Object.keys(values).find((each) => !outputs.includes(each));
  if (name === undefined) return outcome;
  const ownReason = outcome.reason ? message("verbatim", { text: outcome.reason }) : undefined;
  return { ...outcome, reason: reasonText(ownReason, message("undeclared-output", { name })) };
}

/** An analysis that diverges often leaves NaN. To fail the case would take a collapse out of the fragility. */
function keepCollapse(outcome: Outcome): Outcome {
  if (outcome?.status !== "collapsed" || !outcome.values) return outcome;
  const values = Object.entries(outcome.values).map(([name, value]) => [
    name,
    Number.isNaN(value) || value === -Infinity ? undefined : value,
  ]);
  return { ...outcome, values: Object.fromEntries(values) };
}

/** `cases.map(async ...)` gives a promise for each outcome. */
const settled = (outcomes: readonly Outcome[]): ReturnType<Solve> =>
  Array.isArray(outcomes) && outcomes.some((each) => each instanceof Promise) ? Promise.all(outcomes) : outcomes;

export function guardedSolve(analysis: AnyAnalysis): Solve {
  const together = withOwnMotion(withFrozenList((cases, motion) => after(analysis.solve(cases, motion), settled)));
  const solve = analysis.sharedAxis === undefined ? oneAtATime(together) : together;
  const outputs = typeof analysis.outputs.of === "function" ? [] : Object.keys(analysis.outputs);
  return (cases, motion) =>
    after(solve(cases, motion), (outcomes) =>
      Array.isArray(outcomes) ? outcomes.map((outcome) => checkOutputNames(keepCollapse(outcome), outputs)) : outcomes,
    );
}
