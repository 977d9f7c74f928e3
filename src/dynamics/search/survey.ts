// A rough curve of one oscillator's ductility against its strength. It says where a search should look, and is never
// an answer. Strengths are counted in places, the strongest first. Every 9% there is a pilot, and the places between
// two pilots are a cell, which is screened only when it is wanted. No value depends on what else is asked for.

import { exp, log } from "../../common/elementary.ts";
import { clamp } from "../../common/numbers.ts";
import { softensBeforeYield } from "../hysteresis/properties.ts";
import type { Oscillator, Trial } from "../sdof/oscillator.ts";
import { type Fineness, finenessOf } from "./fineness.ts";

/** Some strengths of one oscillator, which come in fours. */
export interface Look {
  readonly oscillator: Oscillator;
  readonly strengths: number[];
  /** For each four, a step at which their histories may end. */
  readonly stopStep: number[];
  /** The screen adds each strength's to these: its ductility, and the step after which it never comes near that again. */
  readonly ductilities: number[];
  readonly busyUntil: number[];
}

export interface Screen {
  look(looks: readonly Look[]): void;
}

/** In the logarithm of strength. */
const PILOT_STEP = 0.09;
/** A spring that is never linear is made this much stronger, again and again, until its ductility is under this. */
const [STRIDE, CLEAR_OF_YIELD] = [1.9, 0.6];
/** The survey gives up at about a billionth of its first strength. */
const MOST_PILOTS = 228;

/** For each size of cell, the share of the first strength at each place. */
const sharesOf = new Map<number, number[]>();

export class Survey {
  readonly oscillator: Oscillator;
  /** Whether its first strength is that of first yield, so that the ductility there is 1. */
  readonly startsAtYield: boolean;
  readonly fineness: Fineness;
  /** The places from one pilot to the next. */
  readonly cell: number;
  readonly #screen: Screen;
  readonly #shares: number[];
  #first = 0;
  /** The pilots' ductilities, and how long each is busy. */
  #pilots: number[] = [];
  #busyUntil: number[] = [];
  /** At each place of the cells that have been screened, and NaN at others. */
  readonly #ductilities: number[] = [];
  /** For each of those cells, the step at which its histories may end. */
  readonly #stopStep: number[] = [];

  /** `yieldsAt` is the strength at which a linear spring would just yield. */
  constructor(screen: Screen, oscillator: Oscillator, yieldsAt: number) {
    this.fineness = finenessOf(oscillator);
    this.oscillator = oscillator;
    this.startsAtYield = !softensBeforeYield(oscillator.model);
    this.cell = this.fineness.cell;
    this.#screen = screen;
    this.#shares = sharesOf.get(this.cell) ?? [1];
    sharesOf.set(this.cell, this.#shares);
    this.#first = this.startsAtYield ? yieldsAt : STRIDE * yieldsAt;
  }

  #shareAt(place: number): number {
    const shares = this.#shares;
    while (shares.length <= place) shares.push(exp((-PILOT_STEP * shares.length) / this.cell));
    return shares[place];
  }

  strengthAt(place: number): number {
    const whole = Math.floor(place);
    const share = this.#shareAt(whole);
    return this.#first * (share + (place - whole) * (this.#shareAt(whole + 1) - share));
  }

  /** The first pilot, after the strongest, that reaches a ductility. It is 0 if none has. */
  pilotAt(ductility: number): number {
    const pilots = this.#pilots;
    for (let i = 1; i < pilots.length && i < MOST_PILOTS; i++) if (pilots[i] >= ductility) return i;
    return 0;
  }

  /** The first cell in which the curve may come to a ductility. Some pilot must have reached that. */
  firstCellNear(ductility: number): number {
    return this.pilotAt(this.fineness.near * ductility) - 1;
  }

  /** The place at which a search gives up. */
  get end(): number {
    return MOST_PILOTS * this.cell;
  }

  #pilotsUpTo(count: number): Look {
    const look: Look = {
      oscillator: this.oscillator,
      strengths: [],
      stopStep: [],
      ductilities: this.#pilots,
      busyUntil: this.#busyUntil,
    };
    for (let i = this.#pilots.length; i < count || i % 4 > 0; i++) {
      look.strengths.push(this.#first * this.#shareAt(i * this.cell));
      if (i % 4 === 0) look.stopStep.push(Infinity);
    }
    return look;
  }

  /** The next pilots to send, until one has passed the one that reaches a ductility. */
  pilotsFor(ductility: number): Look | undefined {
    if (!this.startsAtYield && this.#pilots[0] > CLEAR_OF_YIELD) {
      this.#first *= STRIDE;
      [this.#pilots, this.#busyUntil] = [[], []];
    }
    const [count, reaching] = [this.#pilots.length, this.pilotAt(ductility)];
    if (reaching > 0) return reaching + 1 < count ? undefined : this.#pilotsUpTo(reaching + 2);
    if (count >= MOST_PILOTS || !(this.#first > 0)) return undefined;
    // Ask for most of those that equal displacement predicts: asking for too many wastes work, but changes nothing.
    const reached = this.#pilots.at(-1) ?? (this.startsAtYield ? 1 : 1 / STRIDE);
    return this.#pilotsUpTo(count + clamp((0.8 * log(ductility / reached)) / PILOT_STEP, 4, 24));
  }

  /** The strengths within some cells. Their neighbours among the pilots say for how long to follow them. */
  lookInto(cells: readonly number[]): Look {
    const [pilots, busyUntil, size] = [this.#pilots, this.#busyUntil, this.cell];
    const look: Look = { oscillator: this.oscillator, strengths: [], stopStep: [], ductilities: [], busyUntil: [] };
    for (const cell of cells) {
      // Beside a collapse, the weakest late shaking may decide.
      const stopStep =
        Math.max(pilots[cell], pilots[cell + 1], pilots[cell + 2]) === Infinity
          ? Infinity
          : Math.max(busyUntil[Math.max(0, cell - 1)], busyUntil[cell], busyUntil[cell + 1], busyUntil[cell + 2]);
      for (let i = 1; i < size; i++) look.strengths.push(this.#first * this.#shareAt(cell * size + i));
      for (let i = 1; i < size; i += 4) look.stopStep.push(stopStep);
    }
    return look;
  }

  /** Takes in what the screen has made of `lookInto`. */
  note(cells: readonly number[], look: Look): void {
    const [pilots, busyUntil, size, ductilities] = [this.#pilots, this.#busyUntil, this.cell, this.#ductilities];
    let next = 0;
    for (const cell of cells) {
      while (ductilities.length <= (cell + 1) * size) ductilities.push(Number.NaN);
      while (this.#stopStep.length <= cell) this.#stopStep.push(Number.NaN);
      ductilities[cell * size] = pilots[cell];
      ductilities[(cell + 1) * size] = pilots[cell + 1];
      let stopStep = Math.max(busyUntil[cell], busyUntil[cell + 1]);
      let highest = Math.max(pilots[cell], pilots[cell + 1]);
      for (let i = 1; i < size; i++, next++) {
        ductilities[cell * size + i] = look.ductilities[next];
        highest = Math.max(highest, look.ductilities[next]);
        stopStep = Math.max(stopStep, look.busyUntil[next]);
      }
      this.#stopStep[cell] = highest === Infinity ? Infinity : stopStep;
    }
  }

  /** The cell of a place, which is screened now if it has not been. */
  #cellOf(place: number): number {
    const cell = Math.max(0, Math.ceil(place / this.cell) - 1);
    if (cell < this.#stopStep.length && this.#stopStep[cell] >= 0) return cell;
    this.#screen.look([this.#pilotsUpTo(cell + 3)]);
    const look = this.lookInto([cell]);
    this.#screen.look([look]);
    this.note([cell], look);
    return cell;
  }

  /** At a whole place. */
  at(place: number): number {
    if (!(place < this.#ductilities.length && this.#ductilities[place] >= 0)) this.#cellOf(place);
    return this.#ductilities[place];
  }

  /** At any place, on the line between its neighbours. */
  around(place: number): number {
    const whole = Math.floor(place);
    const before = this.at(whole);
    return whole === place || before === Infinity ? before : before + (place - whole) * (this.at(whole + 1) - before);
  }

  trialAt(place: number): Trial {
    return {
      oscillator: this.oscillator,
      yieldForce: this.strengthAt(place),
      stopStep: this.#stopStep[this.#cellOf(place)],
    };
  }
}
