// What the table language is told of earthquakes.

import {
  codeCorrection,
  correctionFactor,
  equivalentPeriod,
  modelDamping,
  RIVALS,
  resonantDamping,
} from "../design/damping-formulas.ts";
import type { Job } from "../sweep/job.ts";
import type { Vocabulary } from "../sweep/plan-steps.ts";
import { type Bounds, NOT_NEGATIVE, UNBOUNDED } from "../tables/formulas/bounds.ts";
import type { Formulas } from "../tables/formulas/operations.ts";

/** The papers' formulas, for use in tables. docs/tables.md gives their arguments. */
export const formulas: Formulas = {
  equivalentPeriod: { arity: 3, apply: equivalentPeriod },
  modelDamping: {
    arity: 6,
    apply: (damping, period, ductility, c1, c2, c3) => modelDamping({ c1, c2, c3 }, damping, period, ductility),
  },
  dampingCorrection: {
    arity: 9,
    apply: (from, to, period, ductility, postYieldRatio, duration, c1, c2, c3) =>
      correctionFactor({ c1, c2, c3, postYieldRatio }, { from, to, period, ductility, duration }),
  },
  codeCorrection: { arity: 1, apply: codeCorrection },
  resonantDamping: { arity: [2, 3], apply: resonantDamping },
  shibataDamping: { arity: [2, 3], reads: 2, apply: RIVALS.shibata },
  hwangDamping: { arity: 3, apply: RIVALS.hwang },
  iwanDamping: { arity: [2, 3], reads: 2, apply: RIVALS.iwan },
};

/** Every other output of the product's own analyses, and every other property of a record, is a size. */
const SIGNED = /^(?:residualDisplacement|endDisplacement|shortcut\w+|amplitudeRatio\w*|designPoint\w+|magnitude)$/;
const FRACTION = /^(?:residualRatio|effectiveMassRatio\d*|modalDamping|peakPower)$/;

function boundsOf({ analysis, outputs }: Job, column: string): Bounds {
  // Only a plugin's analysis has a version, and nothing is known of its outputs.
  if (analysis.version !== undefined && outputs.includes(column)) return UNBOUNDED;
  if (SIGNED.test(column)) return UNBOUNDED;
  return FRACTION.test(column) ? { low: 0, high: 1 } : NOT_NEGATIVE;
}

export const vocabulary: Vocabulary = {
  formulas,
  boundsOf,
  unbounded: ["peakDisplacement", "achievedDuctility", "peakDuctility", "roofDisplacement"],
};
