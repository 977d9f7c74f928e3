import { hysteresisDefaults, isIgnoredBy } from "../../dynamics/hysteresis/parameters.ts";
import type { ModelName } from "../../dynamics/hysteresis/rules.ts";
import { oscillatorAdvice } from "./advice.ts";
import { checkOscillator, oscillatorUnits } from "./cases.ts";
import { replayOscillator } from "./replay.ts";

/** What all analyses of one inelastic oscillator share. */
export const oscillatorAnalysis = {
  advice: oscillatorAdvice,
  defaults: hysteresisDefaults,
  units: oscillatorUnits,
  ignores: (name: string, { model }: { model?: unknown }) => isIgnoredBy(model as ModelName, name),
  replay: replayOscillator,
  check: checkOscillator,
};
