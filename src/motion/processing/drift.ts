// Warns of baseline drift, and suggests a correction that has been tested on every drifting record.

import { InputError } from "../../common/errors.ts";
import { type Diagnostic, type Message, message, warning } from "../../diagnostics/diagnostic.ts";
import type { Motion } from "../../dynamics/sdof/oscillator.ts";
import {
  cornerFor,
  driftEffects,
  type Effect,
  highPassAt,
  isLateTrigger,
  type Processed,
  type RecordUsage,
} from "./drift-effects.ts";

import { type Processing, processMotion } from "./processing.ts";

/** Where the user asks for processing: in a study file, by a command's flags, or by exporting the record first. */
export type AdviceStyle = "study" | "flags" | "export";

interface Correction {
  readonly untrimmed?: boolean;
  readonly baseline?: "linear";
  /** Hz. */
  readonly highPass?: number;
}

/** The simplest first. */
const correctionsAt = (highPass: number): Correction[] => [
  { untrimmed: true },
  { baseline: "linear" },
  { baseline: "linear", untrimmed: true },
  { baseline: "linear", highPass },
  { baseline: "linear", highPass, untrimmed: true },
];

/** A correction may leave this share of the tolerance. */
const RESIDUAL_SHARE = 0.5;

const corrected = (given: Processing, { untrimmed, baseline, highPass }: Correction): Processing => ({
  ...given,
  trim: untrimmed ? undefined : given.trim,
  baseline: baseline ?? given.baseline,
  filter: highPass ? { ...highPassAt(highPass), ...given.filter, highPass } : given.filter,
});

const effectsUnder = (processing: Processing, asRead: Motion, usage: RecordUsage): Effect[] =>
  driftEffects({ motion: processMotion(asRead, processing), asRead, processing }, usage);

function works(processing: Processing, asRead: Motion, usage: RecordUsage): boolean {
  try {
    return effectsUnder(processing, asRead, usage).every(({ excess }) => excess <= RESIDUAL_SHARE);
  } catch (error) {
    // A correction that is refused does not work.
    if (error instanceof InputError) return false;
    throw error;
  }
}

function adviceOn({ untrimmed, baseline, highPass }: Correction, style: AdviceStyle): Message {
  const keys = [baseline ? `baseline: ${baseline}` : [], highPass ? `filter: { highPass: ${highPass} }` : []].flat();
  const flags = [baseline ? `--baseline ${baseline}` : [], highPass ? `--high-pass ${highPass}` : []].flat();
  if (style === "export") return message("correct-by-export", { flags });
  const steps = { untrimmed, both: untrimmed && baseline !== undefined };
  return style === "study"
    ? message("correct-in-study", { ...steps, keys })
    : message("correct-by-flags", { ...steps, flags });
}

/** Counts the records that have some problem, and keeps the name and the details of the worst. */
export class WorstRecord<Details> {
  #count = 0;
  #severity = 0;
  #worst: (Details & { name: string }) | undefined;

  add(name: string, severity: number, details: Details): void {
    this.#count++;
    if (severity > this.#severity) [this.#severity, this.#worst] = [severity, { name, ...details }];
  }

  /** The values of a warning, if any record was added. */
  get values(): (Details & { name: string; among: number | undefined }) | undefined {
    return this.#worst && { ...this.#worst, among: this.#count > 1 ? this.#count : undefined };
  }
}

type WorstEffects = WorstRecord<{ effects: Message[] }>;

/** Adds the record if any effect is beyond its tolerance, and says whether it did. */
function addIfExcessive(worst: WorstEffects, name: string, effects: readonly Effect[]): boolean {
  const excessive = effects.filter(({ excess }) => excess > 1);
  if (excessive.length === 0) return false;
  const severity = Math.max(...excessive.map(({ excess }) => excess));
  worst.add(name, severity, { effects: excessive.map(({ description }) => description) });
  return true;
}

/** Takes records one at a time, and then warns of the worst. */
export class DriftCheck {
  readonly #usage: RecordUsage;
  readonly #style: AdviceStyle;
  readonly #drifting: WorstEffects = new WorstRecord();
  readonly #lateTriggered: WorstEffects = new WorstRecord();
  /** The corrections that have worked on every drifting record so far. */
  #corrections: readonly Correction[];

  constructor(usage: RecordUsage, style: AdviceStyle) {
    this.#usage = usage;
    this.#style = style;
    this.#corrections = correctionsAt(cornerFor(usage));
  }

  add(name: string, record: Processed): void {
    const { asRead, processing: given } = record;
    // Such a record is judged as it was read, since a baseline or a filter would hide the error in its PGV.
    const isLateTriggered = this.#usage.pgv && isLateTrigger(asRead);
    if (isLateTriggered && addIfExcessive(this.#lateTriggered, name, effectsUnder({}, asRead, { pgv: true }))) return;
    if (!addIfExcessive(this.#drifting, name, driftEffects(record, this.#usage))) return;
    // Without a trim, two corrections are the same processing.
    const tried = new Map<string, boolean>([[JSON.stringify(corrected(given, {})), false]]);
    this.#corrections = this.#corrections.filter((correction) => {
      const processing = corrected(given, correction);
      const key = JSON.stringify(processing);
      if (!tried.has(key)) tried.set(key, works(processing, asRead, this.#usage));
      return tried.get(key);
    });
  }

  get warnings(): Diagnostic[] {
    const [drifting, lateTriggered, correction] = [
      this.#drifting.values,
      this.#lateTriggered.values,
      this.#corrections.at(0),
    ];
    const isFromTrim = correction?.untrimmed && !correction.baseline;
    const advice = correction ? adviceOn(correction, this.#style) : message("no-correction");
    return [
      ...(drifting ? [warning("baseline-drift", { ...drifting, isFromTrim, advice })] : []),
      ...(lateTriggered ? [warning("late-trigger", lateTriggered)] : []),
    ];
  }
}
