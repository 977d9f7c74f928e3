// How hard the rest of a record can still shake an oscillator near one frequency. README.md derives it.

import { cos, exp, log, sin } from "../../common/elementary.ts";
import { square } from "../../common/numbers.ts";
import type { Motion } from "../oscillator.ts";

/** Band n lies at 2^(n/2) rad/s. */
const SPACING = Math.LN2 / 2;
/** Of each band's filter. */
const DAMPING = 0.2;
/** The largest amplitude of an oscillator over the root mean square that its band's shaking gives it. */
const CREST = 3;
/** Keeps the filter off denormal numbers where the record is zero. */
const FLOOR = 1e-30;

export const bandOf = (frequency: number): number => Math.round(log(frequency) / SPACING);
const frequencyOf = (band: number): number => exp(band * SPACING);

/** A value for each run of `length` samples. */
interface Segments {
  readonly length: number;
  readonly values: Float64Array;
}

/** The root mean square, over each half period, of w where w′ = (i − ζ) ω w + ag. It is a velocity. */
function envelopeOf({ acceleration, dt }: Motion, band: number): Segments {
  const angle = Math.min(Math.PI / 2, frequencyOf(band) * dt);
  const length = Math.max(4, Math.round(Math.PI / angle));
  const [along, across] = [cos(angle), sin(angle)].map((part) => part * exp(-DAMPING * angle));
  const values = new Float64Array(Math.ceil(acceleration.length / length));
  let real = 0;
  let imaginary = 0;
  for (let segment = 0, i = 0; segment < values.length; segment++) {
    let squares = 0;
    for (const end = Math.min(acceleration.length, i + length); i < end; i++) {
      const turned = along * real - across * imaginary + (acceleration[i] + FLOOR);
      imaginary = across * real + along * imaginary;
      real = turned;
      squares += real * real + imaginary * imaginary;
    }
    values[segment] = dt * Math.sqrt(squares / length);
  }
  return { length, values };
}

const envelopes = new WeakMap<Float64Array, Map<string, Segments>>();

export class Outlook {
  readonly #motion: Motion;
  readonly #bands = new Map<number, Map<number, Segments>>();

  constructor(motion: Motion) {
    this.#motion = motion;
  }

  #envelope(band: number): Segments {
    const { acceleration, dt } = this.#motion;
    const known = envelopes.get(acceleration) ?? new Map<string, Segments>();
    const envelope = known.get(`${dt} ${band}`) ?? envelopeOf(this.#motion, band);
    envelopes.set(acceleration, known.set(`${dt} ${band}`, envelope));
    return envelope;
  }

  #forces(band: number, decay: number): Segments {
    const { length, values: envelope } = this.#envelope(band);
    const [frequency, seconds] = [frequencyOf(band), length * this.#motion.dt];
    const kept = exp(-2 * decay * seconds);
    const weight = 2 * DAMPING * frequency * seconds;
    const values = new Float64Array(envelope.length);
    for (let i = values.length - 1, gathered = 0, most = 0; i >= 0; i--) {
      gathered = kept * gathered + weight * square(envelope[i]);
      most = Math.max(most, gathered, square(envelope[i]));
      values[i] = CREST * frequency * Math.sqrt(most);
    }
    return { length, values };
  }

  /** About the most force, over its mass, that the record from a sample on gives an oscillator of a band that decays at this rate. */
  forceAfter(sample: number, band: number, decay: number): number {
    let ofDecay = this.#bands.get(decay);
    if (!ofDecay) {
      ofDecay = new Map();
      this.#bands.set(decay, ofDecay);
    }
    let forces = ofDecay.get(band);
    if (!forces) {
      forces = this.#forces(band, decay);
      ofDecay.set(band, forces);
    }
    const segment = Math.floor(sample / forces.length);
    return segment < forces.values.length ? forces.values[segment] : 0;
  }
}
