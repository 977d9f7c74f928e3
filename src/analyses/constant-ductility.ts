import type * as z from "zod";
import { KernelSolver } from "../dynamics/kernel/kernel-solver.ts";
import type { Solver } from "../dynamics/oscillator.ts";
import { ductility, hysteresisDefaults } from "../dynamics/schemas.ts";
import { DUCTILITY_TOLERANCE, type Root, requiredStrengths, SCAN_RATIO } from "../dynamics/strength-search.ts";
import type { Outcome } from "../sweep/analysis.ts";
import {
  byTimeline,
  COLLAPSE_REASON,
  checkOscillator,
  historySeconds,
  type Member,
  oscillatorShape,
  oscillatorUnits,
  responseOutputs,
  responseValues,
  toCoefficient,
} from "./oscillator-cases.ts";
import type { SeismicAnalysis } from "./types.ts";

const shape = { ...oscillatorShape, ductility };

export type DuctilityParameters = z.output<z.ZodObject<typeof shape>>;

/** Runs each root's whole history, and says how it stands to its target. */
export function outcomesAt(
  roots: readonly Root[],
  members: readonly Member<DuctilityParameters>[],
  solver: Solver,
): Outcome[] {
  const trials = roots.map(({ found, elasticForce }, i) => ({
    oscillator: members[i].oscillator,
    yieldForce: found?.yieldForce ?? elasticForce,
  }));
  return solver.responses(trials).map((response, i): Outcome => {
    const { found, elasticForce } = roots[i];
    const { parameters } = members[i];
    if (!found) return { status: "failed", reason: `no strength reaches ductility ${parameters.ductility}` };
    const strength = {
      yieldCoefficient: toCoefficient(found.yieldForce),
      strengthRatio: elasticForce / found.yieldForce,
    };
    if (response.peakDisplacement === Number.POSITIVE_INFINITY) {
      return {
        status: "collapsed",
        values: strength,
        reason: `${COLLAPSE_REASON} at the largest strength that passes the target`,
      };
    }
    const values = Object.assign(responseValues(trials[i], response, parameters.freeVibration), strength);
    const missed =
      Math.abs((values.achievedDuctility as number) / parameters.ductility - 1) > DUCTILITY_TOLERANCE * (1 + 1e-9);
    return missed
      ? { status: "jump", values, reason: "the ductility jumps past the target at this strength" }
      : { status: "ok", values };
  });
}

export const constantDuctility: SeismicAnalysis<DuctilityParameters> = {
  name: "constant-ductility",
  parameters: shape,
  defaults: hysteresisDefaults,
  units: oscillatorUnits,
  outputs: { yieldCoefficient: "", strengthRatio: "", ...responseOutputs },
  sharedAxis: "ductility",
  check: checkOscillator,
  cost({ parameters }, size, shared) {
    const scan = -Math.log(Math.max(parameters.ductility, shared + 2)) / Math.log(SCAN_RATIO);
    const { whole, search } = historySeconds(parameters, size);
    return 5e-6 + whole * (1 + 2 / shared) + search * (2 + (0.85 * scan) / shared);
  },
  solve: (cases, motion) =>
    byTimeline(cases, motion, (members, timeline) => {
      const solver = new KernelSolver(timeline);
      const targets = members.map(({ oscillator, parameters }) => ({ oscillator, ductility: parameters.ductility }));
      return outcomesAt(requiredStrengths(solver, targets), members, solver);
    }),
};
