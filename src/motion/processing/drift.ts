// The warning on records that drift, with a correction that has been tried on each of them.

import { InputError } from "../../common/errors.ts";
import { significant } from "../../common/numbers.ts";
import { counted } from "../../common/words.ts";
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

function adviceOn({ untrimmed, baseline, highPass }: Correction, place: Interface): string {
  const keys = [baseline && `baseline: ${baseline}`, highPass && `filter: { highPass: ${highPass} }`];
  const flags = [baseline && `--baseline ${baseline}`, highPass && `--high-pass ${highPass}`].filter(Boolean).join(" ");
  if (place === "export") return `use the file that quakesweep records FILE ${flags} --export DIR writes`;
  const steps =
    place === "study"
      ? [untrimmed && "leave out trim", baseline && `set ${keys.filter(Boolean).join(" and ")} under records`]
      : [untrimmed && "leave out --trim", baseline && `pass ${flags}`];
  return steps.filter(Boolean).join(", and ");
}

export const worstOf = ({ count, name }: { count: number; name: string }): string =>
  count > 1 ? `${name}, the worst of ${counted(count, "record")},` : name;

/** The records that have an effect beyond what is tolerated, and the worst of them. */
class Tally {
  count = 0;
  name = "";
  #effects: readonly Effect[] = [];

  /** Whether this record is one. */
  add(name: string, all: readonly Effect[]): boolean {
    const effects = all.filter(({ excess }) => excess > 1);
    if (effects.length === 0) return false;
    const largest = (among: readonly Effect[]): number => Math.max(...among.map(({ excess }) => excess));
    if (largest(effects) > largest(this.#effects)) [this.name, this.#effects] = [name, effects];
    this.count++;
    return true;
  }

  get changes(): string {
    return this.#effects.map(({ quantity, ratio }) => `${quantity} ${significant(ratio, 3)} times`).join(" and ");
  }
}

/** Is shown records one at a time, and then warns of the worst. */
export class Drift {
  readonly #uses: Uses;
  readonly #place: Interface;
  readonly #drifting = new Tally();
  readonly #incomplete = new Tally();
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
    if (isIncomplete && this.#incomplete.add(name, effectsUnder({}, asRead, { pgv: true }))) return;
    if (!this.#drifting.add(name, driftEffects(record, this.#uses))) return;
    // Without a trim, two corrections are the same processing.
    const tried = new Map<string, boolean>([[JSON.stringify(corrected(given, {})), false]]);
    this.#corrections = this.#corrections.filter((correction) => {
      const processing = corrected(given, correction);
      const key = JSON.stringify(processing);
      if (!tried.has(key)) tried.set(key, works(processing, asRead, this.#uses));
      return tried.get(key);
    });
  }

  get warnings(): string[] {
    const [drifting, incomplete, correction] = [this.#drifting, this.#incomplete, this.#corrections.at(0)];
    const cause = correction?.untrimmed && !correction.baseline ? " once it is trimmed" : "";
    const advice = correction
      ? `Unless that is meant, ${adviceOn(correction, this.#place)}.`
      : "None of the corrections that were tried removes it; use a record that its publisher has corrected.";
    const warnings: string[] = [];
    if (drifting.count > 0)
      warnings.push(
        `${worstOf(drifting)} has an offset or a drift in its baseline${cause}, which makes ${drifting.changes} what it would be without. ${advice}`,
      );
    if (incomplete.count > 0)
      warnings.push(
        `${worstOf(incomplete)} starts during the shaking. As read, it has an offset or a drift that makes ${incomplete.changes} what it would be without, by a rough estimate. Its first velocity is unknown, so no baseline or filter is sure to correct that. Use the whole recording, or another measure than PGV.`,
      );
    return warnings;
  }
}
