// A rule that names a wrong surrogate must be slow, and never wrong.

import { afterEach, describe, expect, test, vi } from "vitest";
import { hasValidSurrogate } from "../../src/dynamics/fast/coarse/surrogate-check.ts";
import { rules } from "../../src/dynamics/hysteresis/rules.ts";
import { substepsFor, timelineOf } from "../../src/dynamics/sdof/oscillator.ts";
import { scannedRoots } from "../../src/dynamics/search/exact-scan.ts";
import { strengthRoots } from "../../src/dynamics/search/roots.ts";
import { rule, VARIETIES } from "../support/oscillators.ts";
import { noise } from "../support/scratch.ts";

afterEach(() => vi.restoreAllMocks());

const DISTINCT = [["elastic", { model: "elastic" }], ...VARIETIES.filter(([, { dampingModel }]) => !dampingModel)];
const oscillatorOf = ({ model, ...given }, more = {}) =>
  rule(model, { period: 0.6, damping: 0.05, postYieldRatio: 0.05, ...given, energyCapacity: undefined, ...more });
const surrogateOf = (given) => rules[given.model].surrogate(oscillatorOf(given));
const SURROGATES = DISTINCT.map(([name, given]) => [name, surrogateOf(given)]);

describe.each(DISTINCT)("%s", (name, given) => {
  test("matches its own surrogate", () => {
    for (const postYieldRatio of [-0.05, 0, 0.1, 0.6])
      for (const unloadingExponent of [0, 0.4, 1])
        expect(hasValidSurrogate(oscillatorOf(given, { postYieldRatio, unloadingExponent }))).toBe(true);
  });

  test("has the exact scan's strength with any other rule's surrogate, or with none", () => {
    const timeline = timelineOf(noise(1, 300), substepsFor(oscillatorOf(given), 0.01), 1);
    const newTargets = () => [{ oscillator: oscillatorOf(given), ductility: 3 }];
    const [{ found }] = scannedRoots(timeline, newTargets(), false);
    const spy = vi.spyOn(rules[given.model], "surrogate");
    for (const [other, surrogate] of [...SURROGATES, ["none", undefined]]) {
      spy.mockReturnValue(surrogate);
      expect(hasValidSurrogate(oscillatorOf(given)), other).toBe(other === name);
      if (other !== name) expect(strengthRoots(timeline, newTargets())[0].found, other).toEqual(found);
    }
  });
});

test.each([
  ["a wrong number", { model: "takeda", unloadingExponent: 0.5 }, { values: [-0.4] }],
  ["a missing number", { model: "takeda", unloadingExponent: 0.5 }, { values: [] }],
  ["a missing curve", { model: "bouc-wen", sharpness: 2 }, { curve: undefined }],
  ["too long an elastic range", { model: "bouc-wen", sharpness: 2 }, { elasticLimit: 1 }],
])("a surrogate with %s is not used", (_, given, fault) => {
  const surrogate = surrogateOf(given);
  expect(hasValidSurrogate(oscillatorOf(given))).toBe(true);
  vi.spyOn(rules[given.model], "surrogate").mockReturnValue({ ...surrogate, ...fault });
  expect(hasValidSurrogate(oscillatorOf(given))).toBe(false);
});
