import { engineVersion } from "../common/version.generated.ts";
import {
  codeCorrection,
  correctionFactor,
  equivalentPeriod,
  modelDamping,
  RIVALS,
} from "../design/damping-formulas.ts";
import type { Motion } from "../dynamics/oscillator.ts";
import { decodeMotion } from "../motion/record.ts";
import type { Formulas } from "../sweep/expression.ts";
import type { Domain } from "../sweep/worker.ts";
import { constantDuctility } from "./constant-ductility.ts";
import { constantStrength } from "./constant-strength.ts";
import { elasticSpectrum } from "./elastic-spectrum.ts";
import { frameModes, framePushover, frameTimeHistory } from "./frames.ts";
import { shearBuilding } from "./shear-building.ts";
import { type AnyAnalysis, erased } from "./types.ts";

export const builtInAnalyses: readonly AnyAnalysis[] = [
  erased(elasticSpectrum),
  erased(constantStrength),
  erased(constantDuctility),
  erased(shearBuilding),
  erased(frameModes),
  erased(framePushover),
  erased(frameTimeHistory),
];

/** The papers' formulas, for use in tables. docs/studies.md gives their arguments. */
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
  ...Object.fromEntries(Object.entries(RIVALS).map(([name, apply]) => [`${name}Damping`, { arity: 3, apply }])),
};

export function domainWith(plugins: readonly AnyAnalysis[] = []): Domain<Motion> {
  return {
    engine: engineVersion,
    analyses: [...builtInAnalyses, ...plugins],
    formulas,
    decodeInput: (bytes) => (bytes ? decodeMotion(bytes) : { dt: 1, acceleration: new Float64Array() }),
  };
}
