import { hysteresisDefaults, isIgnoredBy } from "../../dynamics/hysteresis/parameters.ts";
import type { ModelName } from "../../dynamics/hysteresis/rules.ts";
import { oscillatorAdvice } from "./advice.ts";
import { checkOscillator, oscillatorUnits } from "./cases.ts";
import { replayOscillator } from "./replay.ts";

/** The keys that every analysis of one inelastic oscillator has alike. */
export const oscillatorAnalysis = {
  advice: oscillatorAdvice,
  defaults: hysteresisDefaults,
  units: oscillatorUnits,
  ignores: (name: string, { model }: { model?: unknown }) => isIgnoredBy(model as ModelName, name),
  replay: replayOscillator,
  check: checkOscillator,
};
