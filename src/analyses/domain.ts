import { engineVersion } from "../common/version.generated.ts";
import type { Motion } from "../dynamics/oscillator.ts";
import { decodeMotion } from "../motion/record.ts";
import type { Domain } from "../sweep/worker.ts";
import { constantDuctility } from "./constant-ductility.ts";
import { constantStrength } from "./constant-strength.ts";
import { elasticSpectrum } from "./elastic-spectrum.ts";
import { frameModes, framePushover, frameTimeHistory } from "./frames.ts";
import { shearBuilding } from "./shear-building.ts";
import { type AnyAnalysis, erased } from "./types.ts";
import { vocabulary } from "./vocabulary.ts";

export const builtInAnalyses: readonly AnyAnalysis[] = [
  erased(elasticSpectrum),
  erased(constantStrength),
  erased(constantDuctility),
  erased(shearBuilding),
  erased(frameModes),
  erased(framePushover),
  erased(frameTimeHistory),
];

export function domainWith(plugins: readonly AnyAnalysis[] = []): Domain<Motion> {
  return {
    engine: engineVersion,
    analyses: [...builtInAnalyses, ...plugins],
    vocabulary,
    decodeInput: (bytes) => (bytes ? decodeMotion(bytes) : { dt: 1, acceleration: new Float64Array() }),
  };
}
