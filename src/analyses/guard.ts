// A plugin's `solve`, kept from slips that would give wrong numbers without a word.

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
 * It is given a copy of the motion. If it changes that, as by sorting it, each case gets a copy of its own. Two changes
 * of sign would cancel, so the copy is also looked at as each case's parameters are first read.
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
    const outcomes = solve(watchedCases, copy);
    return !isChanged && isSame(copy, motion) ? outcomes : cases.flatMap((each) => solve([each], copyOf(motion)));
  };
}

/**
 * Outcomes are matched to cases by their place, so a list of several cases is frozen. To sort it, or change it in any
 * other way, throws. A batch that throws is solved in halves, down to single cases, which have no order to lose.
 */
function withFrozenList(solve: Solve): Solve {
  return (cases, motion) =>
    solve(cases.length === 1 ? [...cases] : Object.freeze(cases.map((each) => Object.freeze(each))), motion);
}

/** No outcome can then be taken for another case's. An answer that is not one outcome is refused later. */
function oneAtATime(solve: Solve): Solve {
  return (cases, motion) => {
    const answers = cases.map((each) => solve([each], motion));
    const odd = answers.findIndex((answer) => !Array.isArray(answer) || answer.length !== 1);
    if (odd < 0) return answers.flat();
    return cases.length === 1 ? answers[odd] : [];
  };
}

/** A value under a name that is no output, where an output has none, is likely misspelt. */
function withStraysNamed(outcome: Outcome, outputs: readonly string[]): Outcome {
  const values = outcome?.values;
  if (!values || outputs.every((name) => name in values)) return outcome;
  const stray = Object.keys(values).find((name) => !outputs.includes(name));
  const reason = `the analysis gave a value for ${stray}, which is not one of its outputs`;
  return stray === undefined ? outcome : { ...outcome, reason: reasonText(outcome.reason, reason) };
}

export function guardedSolve(analysis: AnyAnalysis): Solve {
  const together = withOwnMotion(withFrozenList((cases, motion) => analysis.solve(cases, motion)));
  const solve = analysis.sharedAxis === undefined ? oneAtATime(together) : together;
  if (typeof analysis.outputs.of === "function") return solve;
  const outputs = Object.keys(analysis.outputs);
  return (cases, motion) => {
    const outcomes = solve(cases, motion);
    return Array.isArray(outcomes) ? outcomes.map((outcome) => withStraysNamed(outcome, outputs)) : outcomes;
  };
}
