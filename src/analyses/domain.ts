import { engineVersion } from "../common/version.generated.ts";
import type { Motion } from "../dynamics/oscillator.ts";
import { decodeMotion } from "../motion/record.ts";
import type { Domain } from "../sweep/worker.ts";
import { shearBuilding } from "./building/shear-building.ts";
import { frameModes, framePushover, frameTimeHistory } from "./frame/frames.ts";
import { constantDuctility } from "./oscillator/constant-ductility.ts";
import { constantStrength } from "./oscillator/constant-strength.ts";
import { elasticSpectrum } from "./oscillator/elastic-spectrum.ts";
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
