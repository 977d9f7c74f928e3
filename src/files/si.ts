// The one reader of units: those of headings, rows of units, number formats, record files and flags.

import { groupBy } from "../common/collections.ts";
import { GRAVITY } from "../common/numbers.ts";
import type { Unit } from "../common/units.ts";
import { isSameUnit, NO_UNIT, parseUnit, timesPower, unitText } from "../common/units.ts";
import { normalizeText } from "./text/encoding.ts";

/** For each SI unit, the size of each symbol in it. `g` stays apart, since it also serves as a ratio to the weight. */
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
    nm: 1e-9,
    μm: 1e-6,
    in: 0.0254,
    inch: 0.0254,
    inches: 0.0254,
    feet: 0.3048,
    ft: 0.3048,
    mi: 1609.344,
    miles: 1609.344,
  },
  s: {
    s: 1,
    S: 1,
    sec: 1,
    seg: 1,
    secs: 1,
    second: 1,
    seconds: 1,
    秒: 1,
    ms: 1e-3,
    msec: 1e-3,
    msecs: 1e-3,
    ミリ秒: 1e-3,
    μs: 1e-6,
    us: 1e-6,
  },
  Hz: { Hz: 1, kHz: 1e3 },
  kg: { kg: 1, t: 1e3, ton: 1e3, tonne: 1e3, tonnes: 1e3, トン: 1e3, Mg: 1e3 },
  N: {
    N: 1,
    kN: 1e3,
    MN: 1e6,
    kgf: GRAVITY,
    tf: 1e3 * GRAVITY,
    tonf: 1e3 * GRAVITY,
    kip: 4448.2216152605,
    kips: 4448.2216152605,
    lbf: 4.4482216152605,
  },
  N·m: { Nm: 1, kNm: 1e3, MNm: 1e6 },
  "N/m²": { Pa: 1, kPa: 1e3, MPa: 1e6, GPa: 1e9 },
  "m/s": { kine: 0.01, カイン: 0.01 },
  "m/s²": { gal: 0.01, gals: 0.01, ガル: 0.01, mgal: 1e-5 },
  rad: { rad: 1, mrad: 1e-3 },
  g: { g: 1, G: 1, mg: 1e-3, "%g": 0.01 },
};

const SYMBOLS = new Map(
  Object.entries(SIZES).flatMap(([si, sizes]) =>
    Object.entries(sizes).map(([symbol, size]) => [symbol, { unit: parseUnit(si), size }] as const),
  ),
);

const BY_LOWER_CASE = groupBy(SYMBOLS, ([symbol]) => symbol.toLowerCase());

export interface Conversion {
  readonly unit: string;
  readonly factor: number;
}

/** kn, Kn and KN are kN. But mN is not MN: in a symbol of mixed case, the prefix m or M is kept as typed. */
function symbolFor(typed: string): { unit: Unit; size: number } | undefined {
  if (SYMBOLS.has(typed) || typed.length === 1) return SYMBOLS.get(typed);
  const lower = typed.toLowerCase();
  const keepsPrefix = /^m.{1,2}$/.test(lower) && typed !== lower && typed !== typed.toUpperCase();
  const alike = (BY_LOWER_CASE.get(lower) ?? []).filter(([symbol]) => !keepsPrefix || symbol[0] === typed[0]);
  return alike.length === 1 ? alike[0][1] : undefined;
}

const UNIT_PREFIX = /^(?:(?:units?|単位)\s?[:=]?\s?|in\s+(?![/·*]))/i;
/** "in kips" may be a force, or a moment in inch-kips. */
const AMBIGUOUS = /^in\s+(?:kips?|lbf)$/i;

/** Rewrites a unit as a product of powers: ms-2 is m/s², and kN-m is kN·m. */
const asProduct = (text: string): string =>
  normalizeText(text)
    .trim()
    .replace(UNIT_PREFIX, "")
    .replace(/\.$/, "")
    .replaceAll("**", "^")
    .replace(/^([cm]?m)s(?=\^?-[12]$)/, "$1 s")
    .replace(/^mps(?=2?$)/, "m/s")
    .replace(/(?<=\p{L})[-.](?=(?:[cm]?m|in|ft)\b)/gu, "·");

/** Undefined for text that is no known unit. A dash says that there is none. */
export function toSi(text: string): Conversion | undefined {
  if (AMBIGUOUS.test(text)) return undefined;
  const product = asProduct(text);
  if (/^[-―ー—]+$/.test(product)) return { unit: "", factor: 1 };
  let [unit, factor] = [NO_UNIT, 1];
  const multiplied = new Set<string>();
  for (const [symbol, power] of parseUnit(product)) {
    const known = symbolFor(symbol);
    if (!known || !Number.isInteger(power)) return undefined;
    // No one multiplies two units of one kind, so such a text is a list or a sentence.
    if (power > 0 && multiplied.size === multiplied.add(unitText(known.unit)).size) return undefined;
    unit = timesPower(unit, known.unit, power);
    for (let i = 0; i < Math.abs(power); i++) factor = power > 0 ? factor * known.size : factor / known.size;
  }
  return { unit: unitText(unit), factor };
}

/** `sizeIn("cm", "m")` is 0.01. Undefined if either unit is unknown, or if their dimensions differ. */
export function sizeIn(text: string, wanted: string): number | undefined {
  const [from, to] = [toSi(text), toSi(wanted)];
  return from && to && isSameUnit(parseUnit(from.unit), parseUnit(to.unit)) ? from.factor / to.factor : undefined;
}

export const isSameConversion = (a: Conversion | undefined, b: Conversion | undefined): boolean =>
  a !== undefined && a.unit === b?.unit && Math.abs(a.factor / b.factor - 1) < 1e-12;

export const unbracketed = (word: string): string => word.replace(/^[([](.*)[)\]]$/, "$1");

/** Splits "period (s)" into its stem and its bracket. A bracket in the middle counts only if it is a unit. */
export function splitUnit(title: string): { stem: string; bracket?: string } {
  const plain = normalizeText(title.slice(0, 300))
    .replace(/[【〔〈《{]|<(?=[^<>]+>$)/g, "[")
    .replace(/[】〕〉》}]|>$/g, "]")
    .trim();
  const [inner, unit = ""] = /[([]([^()[\]]+)[)\]]/.exec(plain) ?? [];
  const within = inner && toSi(unit) ? { stem: plain.replace(inner, " ").trim(), bracket: unit } : undefined;
  const [, stem, round, square, percent] =
    /^(.*?)\s*(?:\(((?:[^()]|\([^()]*\))*)\)|\[([^[\]]*)\]|(%))$/.exec(plain) ?? [];
  const bracket = (round ?? square ?? percent)?.trim() || undefined;
  if (stem === undefined || (within && bracket && !toSi(bracket))) return within ?? { stem: plain };
  return { stem, bracket };
}

/** A heading whose last words are a unit, with no brackets: period_s, vs30_m_sec, "Force, kN" or "height in m". */
export function splitTrailingUnit(title: string): { stem: string; bracket: string } | undefined {
  const plain = normalizeText(title.slice(0, 300)).trim();
  for (const { index, 0: gap } of plain.matchAll(/(?<=.)(?:\s+in\s+|[\s_,/:]+)/g)) {
    const bracket = plain.slice(index + gap.length).replace(/_(?:per_)?(?=s(?:ec)?2?$|[cm]?m[23]?$)/, "/");
    if (/\p{L}/u.test(bracket) && toSi(bracket)) return { stem: plain.slice(0, index), bracket };
  }
  return undefined;
}

const BASES: Readonly<Record<string, string>> = { N: "kg·m/s²", Hz: "1/s", rad: "", g: "" };

/** In kg, m and s, so that N·s²/m is seen to be a mass. */
export const inBaseUnits = (unit: Unit): Unit =>
  [...unit].reduce<Unit>(
    (base, [symbol, power]) =>
      timesPower(base, parseUnit(Object.hasOwn(BASES, symbol) ? BASES[symbol] : symbol), power),
    NO_UNIT,
  );
