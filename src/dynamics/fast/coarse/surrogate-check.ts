// A wrong surrogate would hide roots from the guided search. So it is first compared with the rule's own spring.

import { collapseDuctility, createSpring, rules } from "../../hysteresis/rules.ts";
import type { Oscillator } from "../../sdof/oscillator.ts";
import { SURROGATE_CHECK } from "../../search/tuning.ts";
import { writeCurve } from "./curve-tables.ts";
import { loadModule, writeOscillator } from "./module.ts";
import { SURROGATES, type Surrogate, VALUE_COUNTS } from "./surrogate.ts";

const { amplitudes, cycle, pointsPerLeg, collapseShare, tolerance } = SURROGATE_CHECK;

/** In yield displacements. */
const TURNING_POINTS = [0.999, -0.999, ...amplitudes.flatMap((amplitude) => cycle.map((share) => share * amplitude))];
const PATH = Float32Array.from(
  TURNING_POINTS.flatMap((to, i) => {
    const from = TURNING_POINTS[i - 1] ?? 0;
    return Array.from({ length: pointsPerLeg }, (_, k) => from + ((to - from) * (k + 1)) / pointsPerLeg);
  }),
);

function forcesAlongPath(oscillator: Oscillator, surrogate: Surrogate): Float32Array {
  const module = loadModule();
  const address = module.scratchStart.value;
  const forces = new Float32Array(module.memory.buffer, address + module.oscillatorBytes.value, PATH.length);
  forces.set(PATH);
  writeOscillator(address, oscillator, surrogate, 0, false);
  if (surrogate.curve) writeCurve(module, surrogate.curve);
  module.forcesAlong(SURROGATES.indexOf(surrogate.rule), address, forces.byteOffset, PATH.length);
  return forces;
}

function matchesSpring(oscillator: Oscillator, surrogate: Surrogate): boolean {
  // A missing number or curve would be read from memory that another oscillator left.
  const isComplete = surrogate.values.length >= VALUE_COUNTS[surrogate.rule];
  if (!isComplete || (surrogate.rule === "bouc-wen" && !surrogate.curve)) return false;
  const isClose = (force: number, exact: number): boolean =>
    Math.abs(force - exact) <= tolerance * Math.max(1, Math.abs(exact));

  const { elasticLimit = 1 } = surrogate;
  const elastic = createSpring(oscillator, 1, 1);
  if (!isClose(elastic.tangent * elasticLimit, elastic.move(elasticLimit))) return false;

  const [forces, spring] = [forcesAlongPath(oscillator, surrogate), createSpring(oscillator, 1, 1)];
  const limit = collapseShare * collapseDuctility(oscillator);
  for (let i = 0; i < PATH.length && Math.abs(PATH[i]) < limit; i++)
    if (!isClose(forces[i], spring.move(PATH[i]))) return false;
  return true;
}

/** A study has many oscillators with the same spring, so verdicts are cached by the spring's parameters too. */
const byOscillator = new WeakMap<Oscillator, boolean>();
const bySpring = new Map<string, boolean>();
const CACHE_SIZE = 1000;

function checkSurrogate(oscillator: Oscillator): boolean {
  const surrogate = rules[oscillator.model].surrogate?.(oscillator);
  if (!surrogate) return false;
  const { model, postYieldRatio } = oscillator;
  const values: Readonly<Record<string, unknown>> = oscillator;
  const ofSpring = Object.keys(rules[model].parameters).map((name) => values[name]);
  const { rule, elasticLimit, curve } = surrogate;
  const key = [model, postYieldRatio, ...ofSpring, rule, elasticLimit, curve?.sharpness, ...surrogate.values].join();
  if (bySpring.size >= CACHE_SIZE) bySpring.clear();
  const isValid = bySpring.get(key) ?? matchesSpring(oscillator, surrogate);
  bySpring.set(key, isValid);
  return isValid;
}

export function hasValidSurrogate(oscillator: Oscillator): boolean {
  if (!byOscillator.has(oscillator)) byOscillator.set(oscillator, checkSurrogate(oscillator));
  return byOscillator.get(oscillator) === true;
}
