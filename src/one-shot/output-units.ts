// The units in which a one-shot command prints, writes and draws. The rows that it returns stay in SI.

import { InputError } from "../common/errors.ts";
import { GRAVITY } from "../common/numbers.ts";
import { quoted } from "../common/words.ts";

/** For each choice: the SI units that it replaces, each with the new unit and the factor to it. */
const CHOICES = {
  si: {},
  gal: { "m/s²": ["gal", 100], "m/s": ["cm/s", 100], m: ["cm", 100], "m²/s²": ["cm²/s²", 1e4] },
  g: { "m/s²": ["g", 1 / GRAVITY] },
} as const;

const SPELLINGS: Readonly<Record<string, keyof typeof CHOICES>> = {
  si: "si",
  "m/s2": "si",
  gal: "gal",
  "cm/s2": "gal",
  g: "g",
};

export interface Shown {
  readonly unit: string;
  /** Times a value in SI. */
  readonly factor: number;
}

export type Units = (si: string) => Shown;

export function outputUnits(choice = "si"): Units {
  const spelling = String(choice).normalize("NFKC").toLowerCase().replace("^", "");
  if (!Object.hasOwn(SPELLINGS, spelling))
    throw new InputError(`--output-unit ${quoted(String(choice))} is not known; choose from gal, g and si`);
  const replaced: Readonly<Record<string, readonly [string, number]>> = CHOICES[SPELLINGS[spelling]];
  return (si) => {
    const [unit, factor] = replaced[si] ?? [si, 1];
    return { unit, factor };
  };
}

/** In plain ASCII, so that a CSV file needs no byte-order mark. */
export const withUnit = (name: string, unit: string): string => (unit ? `${name} (${unit.normalize("NFKC")})` : name);
