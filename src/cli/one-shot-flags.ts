// The flags that `spectrum`, `history` and `records` share. Their values are checked where a study's are.

import { type Command, InvalidArgumentError } from "commander";
import { flagOf } from "../common/words.ts";
import { normalizeText } from "../files/text/encoding.ts";
import type { SourceOptions } from "../one-shot/sources.ts";
import type { SpectrumOptions } from "../one-shot/spectrum.ts";
import { asNumber, asNumbers, withReadFlags } from "./flags.ts";
import type { JsonFlag } from "./terminal.ts";

/** The oscillator's numbers. A test holds this list to the analyses' parameters, which it is too early to load. */
export const MODEL_NUMBERS: Readonly<Record<string, string>> = {
  postYieldRatio: "stiffness after yield over the elastic one (default: 0)",
  stabilityCoefficient: "P-delta: the share of the stiffness that the weight takes away",
  unloadingExponent: "clough, takeda, takeda-trilinear: how unloading softens with the ductility",
  crackingForceRatio: "takeda-trilinear: the cracking force over the yield force",
  crackingDisplacementRatio: "takeda-trilinear: the same of the displacement",
  cappingDuctility: "imk: the ductility at the peak strength",
  postCappingRatio: "imk: the slope after it over the elastic one",
  residualStrengthRatio: "imk: the force that it keeps, over the yield force",
  ultimateDuctility: "imk: the ductility at which it fails",
  energyCapacity: "imk: what it can dissipate, over fy uy",
  pinchForce: "imk: the pinch's share of the force",
  pinchDisplacement: "imk: and of the displacement",
  flagHeight: "flag: the drop on unloading, over the yield force",
  sharpness: "bouc-wen: the exponent n",
  stepsPerPeriod: "integration steps in a period (default: 100 or more)",
};

export function withModelFlags(command: Command): Command {
  command
    .optionsGroup("The oscillator:")
    .option("--model <rule>", "bilinear (the default), clough, takeda, takeda-trilinear, imk, flag or bouc-wen")
    .option("--damping-model <stiffness>", "initial (the default) or tangent")
    .option("--free-vibration <seconds>", "zeros after the record (default: auto)", (text) =>
      text === "auto" ? text : asNumber(text),
    )
    .option("--inner-loops", "takeda: reload towards the peak of an inner loop")
    .option("--no-inner-loops", "takeda: always reload towards the largest peak");
  for (const [name, text] of Object.entries(MODEL_NUMBERS)) command.option(`${flagOf(name)} <number>`, text, asNumber);
  return command;
}

export const asNames = (text: string): string[] => text.split(",");

const partsOf = (text: string): (number | undefined)[] =>
  normalizeText(text)
    .split(":")
    .map((part) => (part.trim() === "" ? undefined : asNumber(part)));

const LOG_COUNT = 101;

/** A list, FROM:TO evenly in the logarithm, or FROM:TO:STEP. */
export function asPeriods(text: string): SpectrumOptions["periods"] {
  if (!normalizeText(text).includes(":")) return asNumbers(text);
  const [from = 0, to = 0, step, ...more] = partsOf(text);
  if (!(from > 0 && to > from) || more.length > 0 || (step !== undefined && !(step > 0 && step <= to - from)))
    throw new InvalidArgumentError("Write a list, FROM:TO, or FROM:TO:STEP, in seconds above zero, as in 0.1:5:0.05.");
  return step === undefined ? { from, to, count: LOG_COUNT, spacing: "log" } : { from, to, step };
}

function asTrim(text: string): SourceOptions["trim"] {
  const parts = partsOf(text);
  if (parts.length !== 2) throw new InvalidArgumentError("Write FROM:TO in seconds, as in 5:40, 5: or :40.");
  return { from: parts[0], to: parts[1] };
}

export function withSourceFlags(command: Command, selected: { component: string; sensor: string }): Command {
  return withReadFlags(command.optionsGroup("Reading the records:"))
    .option(
      "--component <names>",
      `horizontal, vertical, any, or names such as NS (default: ${selected.component})`,
      asNames,
    )
    .option("--sensor <place>", `surface, borehole, structure or any (default: ${selected.sensor})`)
    .option("--skip-bad", "go on without damaged files")
    .optionsGroup("Processing them, in this order:")
    .option("--trim <from:to>", "keep only these seconds", asTrim)
    .option("--baseline <trend>", "subtract the mean, or a linear or quadratic trend")
    .option("--high-pass <hz>", "corner of a Butterworth filter", asNumber)
    .option("--low-pass <hz>", "its other corner", asNumber)
    .option("--filter-order <n>", "its order (default: 4)", asNumber)
    .option("--filter-phase <phase>", "zero (the default) or causal")
    .option("--scale <factor>", "multiply by this", asNumber)
    .option("--scale-to-pga <m/s2>", "or scale each to this peak", asNumber);
}

/** The flags as the library takes them. */
export const oneShotOptions = <T>({ json: _, ...flags }: JsonFlag): T => flags as T;
