// The warning on records that drift, with a correction that has been tried on each of them.

import { InputError } from "../../common/errors.ts";
import { type Diagnostic, type Message, message, warning } from "../../diagnostics/diagnostic.ts";
import type { Motion } from "../../dynamics/sdof/oscillator.ts";
import { cornerFor, driftEffects, type Effect, type Processed, type Uses } from "./drift-effects.ts";
import { highPassAt, startsInShaking } from "./drift-free.ts";
import { type Processing, processMotion } from "./processing.ts";

/** Where the user asks for processing: in a study file, by a command's flags, or by exporting the record first. */
export type Interface = "study" | "flags" | "export";

/** A change to a record's processing. */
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

/** A correction must leave no more than this share of the change that is tolerated. */
const LEFT_OVER = 0.5;

const corrected = (given: Processing, { untrimmed, baseline, highPass }: Correction): Processing => ({
  ...given,
  trim: untrimmed ? undefined : given.trim,
  baseline: baseline ?? given.baseline,
  filter: highPass ? { ...highPassAt(highPass), ...given.filter, highPass } : given.filter,
});

const effectsUnder = (processing: Processing, asRead: Motion, uses: Uses): Effect[] =>
  driftEffects({ motion: processMotion(asRead, processing), asRead, processing }, uses);

function works(processing: Processing, asRead: Motion, uses: Uses): boolean {
  try {
    return effectsUnder(processing, asRead, uses).every(({ excess }) => excess <= LEFT_OVER);
  } catch (error) {
    // The user would be refused it too.
    if (error instanceof InputError) return false;
    throw error;
  }
}

function adviceOn({ untrimmed, baseline, highPass }: Correction, place: Interface): Message {
  const keys = [baseline ? `baseline: ${baseline}` : [], highPass ? `filter: { highPass: ${highPass} }` : []].flat();
  const flags = [baseline ? `--baseline ${baseline}` : [], highPass ? `--high-pass ${highPass}` : []].flat();
  if (place === "export") return message("correct-by-export", { flags });
  const steps = { untrimmed, both: untrimmed && baseline !== undefined };
  return place === "study"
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

/** Is shown records one at a time, and then warns of the worst. */
export class Drift {
  readonly #uses: Uses;
  readonly #place: Interface;
  readonly #drifting: WorstEffects = new WorstRecord();
  readonly #incomplete: WorstEffects = new WorstRecord();
  /** Those that have worked on every drifting record so far. */
  #corrections: readonly Correction[];

  constructor(uses: Uses, place: Interface) {
    this.#uses = uses;
    this.#place = place;
    this.#corrections = correctionsAt(cornerFor(uses));
  }

  add(name: string, record: Processed): void {
    const { asRead, processing: given } = record;
    // Such a record is judged as it was read, since a baseline or a filter would hide the error in its PGV.
    const isIncomplete = this.#uses.pgv && startsInShaking(asRead);
    if (isIncomplete && addIfExcessive(this.#incomplete, name, effectsUnder({}, asRead, { pgv: true }))) return;
    if (!addIfExcessive(this.#drifting, name, driftEffects(record, this.#uses))) return;
    // Without a trim, two corrections are the same processing.
    const tried = new Map<string, boolean>([[JSON.stringify(corrected(given, {})), false]]);
    this.#corrections = this.#corrections.filter((correction) => {
      const processing = corrected(given, correction);
      const key = JSON.stringify(processing);
      if (!tried.has(key)) tried.set(key, works(processing, asRead, this.#uses));
      return tried.get(key);
    });
  }

  get warnings(): Diagnostic[] {
    const [drifting, incomplete, correction] = [
      this.#drifting.values,
      this.#incomplete.values,
      this.#corrections.at(0),
    ];
    const isFromTrim = correction?.untrimmed && !correction.baseline;
    const advice = correction ? adviceOn(correction, this.#place) : message("no-correction");
    return [
      ...(drifting ? [warning("baseline-drift", { ...drifting, isFromTrim, advice })] : []),
      ...(incomplete ? [warning("late-trigger", incomplete)] : []),
    ];
  }
}
