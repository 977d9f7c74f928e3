import {
  codeCorrection,
  correctionFactor,
  equivalentPeriod,
  modelDamping,
  OTHER_DAMPING_FORMULAS,
  resonantDamping,
} from "../design/damping-formulas.ts";
import type { Formulas } from "../tables/formulas/operations.ts";

/** The papers' formulas, for use in tables. docs/reference/formulas.md gives their arguments. */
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
  shibataDamping: { arity: [2, 3], reads: 2, apply: OTHER_DAMPING_FORMULAS.shibata },
  hwangDamping: { arity: 3, apply: OTHER_DAMPING_FORMULAS.hwang },
  iwanDamping: { arity: [2, 3], reads: 2, apply: OTHER_DAMPING_FORMULAS.iwan },
};
