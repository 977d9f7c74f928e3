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
  postYieldRatio: "the stiffness after yield divided by the stiffness at yield (default: 0)",
  stabilityCoefficient: "the P-delta coefficient, P / (k H) (default: no P-delta)",
  unloadingExponent:
    "for clough, takeda and takeda-trilinear: the exponent by which the unloading stiffness falls with the ductility",
  crackingForceRatio: "for takeda-trilinear: the cracking force divided by the yield force",
  crackingDisplacementRatio: "for takeda-trilinear: the cracking displacement divided by the yield displacement",
  cappingDuctility: "for imk: the ductility at the peak strength",
  postCappingRatio: "for imk: the slope after the peak strength divided by the elastic stiffness, such as -0.1",
  residualStrengthRatio: "for imk: the residual strength divided by the yield force",
  ultimateDuctility: "for imk: the ductility at which the spring fails",
  energyCapacity: "for imk: the energy that the spring can dissipate, divided by yield force times yield displacement",
  pinchForce: "for imk: the fraction of the target's force at which reloading aims first",
  pinchDisplacement: "for imk: how early the pinch ends, as a fraction of the displacement that unloading leaves",
  flagHeight: "for flag: the drop in force on unloading, divided by the yield force",
  sharpness: "for bouc-wen: the exponent n, from 1 for a round corner to 100 for a sharp one",
  stepsPerPeriod: "the least number of time steps in one period (default: 100 or more)",
};

export function withModelFlags(command: Command): Command {
  command
    .optionsGroup("The oscillator:")
    .option(
      "--model <rule>",
      "the hysteresis rule: bilinear (the default), clough, takeda, takeda-trilinear, imk, flag, bouc-wen or elastic",
    )
    .option(
      "--damping-model <stiffness>",
      "the stiffness to which the damping is proportional: initial (the default) or tangent",
    )
    .option(
      "--free-vibration <seconds>",
      "how long the analysis continues after the record ends (default: auto, until the result has settled)",
      (text) => (text === "auto" ? text : asNumber(text)),
    )
    .option("--inner-loops", "for clough and takeda: reload first towards the turning points of earlier, smaller loops")
    .option("--no-inner-loops", "for clough and takeda: always reload towards the largest earlier point (the default)");
  for (const [name, text] of Object.entries(MODEL_NUMBERS)) command.option(`${flagOf(name)} <number>`, text, asNumber);
  return command;
}

export const RECORD_PATHS =
  "files, folders, glob patterns or archives of records, or a synthetic suite such as synthetic:residual";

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
  return withReadFlags(command)
    .optionsGroup("Choosing the records:")
    .option(
      "--component <names>",
      `the components to use: horizontal, vertical, any, or names such as NS (default: ${selected.component})`,
      asNames,
    )
    .option(
      "--sensor <place>",
      `where the sensor must be: surface, borehole, structure or any (default: ${selected.sensor})`,
    )
    .option("--skip-bad", "skip damaged record files, and continue")
    .optionsGroup("Processing the records, in this order:")
    .option("--trim <from:to>", "keep only this part of each record, in seconds", asTrim)
    .option("--baseline <trend>", "subtract a fitted trend: mean, linear or quadratic")
    .option("--high-pass <hz>", "remove the frequencies below this, with a Butterworth filter", asNumber)
    .option("--low-pass <hz>", "remove the frequencies above this, with a Butterworth filter", asNumber)
    .option("--filter-order <n>", "the order of the filter (default: 4)", asNumber)
    .option(
      "--filter-phase <phase>",
      "the filter's phase: zero (the default) runs it forwards and backwards; causal runs it forwards only",
    )
    .option("--scale <factor>", "multiply each record by this factor", asNumber)
    .option("--scale-to-pga <m/s2>", "scale each record to this peak acceleration, in place of --scale", asNumber);
}

/** The flags as the library takes them. */
export const oneShotOptions = <T>({ json: _, ...flags }: JsonFlag): T => flags as T;
