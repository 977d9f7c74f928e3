// From the unit in a column's heading to SI.

import { GRAVITY } from "../common/numbers.ts";
import type { Unit } from "../common/units.ts";
import { NO_UNIT, parseUnit, timesPower, unitText } from "../common/units.ts";

/** By SI unit, each symbol's size in it. `g` is left as it is: as a share of the weight, it is no unit at all. */
const SIZES: Readonly<Record<string, Readonly<Record<string, number>>>> = {
  "": { "%": 0.01, percent: 0.01, ratio: 1, unitless: 1, 無次元: 1 },
  m: {
    m: 1,
    metres: 1,
    meters: 1,
    mm: 1e-3,
    cm: 1e-2,
    km: 1e3,
    M: 1,
    MM: 1e-3,
    CM: 1e-2,
    in: 0.0254,
    inch: 0.0254,
    inches: 0.0254,
    feet: 0.3048,
    ft: 0.3048,
  },
  s: { s: 1, S: 1, sec: 1, secs: 1, second: 1, seconds: 1, 秒: 1, ms: 1e-3, msec: 1e-3 },
  Hz: { Hz: 1, hz: 1 },
  kg: { kg: 1, t: 1e3, ton: 1e3, tonne: 1e3, tonnes: 1e3, トン: 1e3, Mg: 1e3 },
  N: {
    N: 1,
    kN: 1e3,
    KN: 1e3,
    MN: 1e6,
    kgf: GRAVITY,
    tf: 1e3 * GRAVITY,
    tonf: 1e3 * GRAVITY,
    kip: 4448.2216152605,
    kips: 4448.2216152605,
  },
  N·m: { Nm: 1, kNm: 1e3, MNm: 1e6 },
  "N/m²": { Pa: 1, kPa: 1e3, MPa: 1e6, GPa: 1e9 },
  "m/s": { kine: 0.01, カイン: 0.01 },
  "m/s²": { gal: 0.01, Gal: 0.01, ガル: 0.01 },
  rad: { rad: 1, mrad: 1e-3 },
  g: { g: 1, G: 1 },
};

const SYMBOLS = new Map(
  Object.entries(SIZES).flatMap(([si, sizes]) =>
    Object.entries(sizes).map(([symbol, size]) => [symbol, { unit: parseUnit(si), size }] as const),
  ),
);

export interface Conversion {
  readonly unit: string;
  readonly factor: number;
}

/** Undefined for text that is no known unit. */
export function toSi(text: string): Conversion | undefined {
  let [unit, factor] = [NO_UNIT, 1];
  for (const [symbol, power] of text === "-" ? [] : parseUnit(text.replace(/\.$/, ""))) {
    const known = SYMBOLS.get(symbol) ?? (symbol.length > 2 ? SYMBOLS.get(symbol.toLowerCase()) : undefined);
    if (!known || !Number.isInteger(power)) return undefined;
    unit = timesPower(unit, known.unit, power);
    for (let i = 0; i < Math.abs(power); i++) factor = power > 0 ? factor * known.size : factor / known.size;
  }
  return { unit: unitText(unit), factor };
}

const BASES: Readonly<Record<string, string>> = { N: "kg·m/s²", Hz: "1/s", rad: "", g: "" };

/** In kg, m and s, so that N·s²/m is seen to be a mass. */
export const inBaseUnits = (unit: Unit): Unit =>
  [...unit].reduce<Unit>(
    (base, [symbol, power]) =>
      timesPower(base, parseUnit(Object.hasOwn(BASES, symbol) ? BASES[symbol] : symbol), power),
    NO_UNIT,
  );
