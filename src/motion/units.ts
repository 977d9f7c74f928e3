import { InputError } from "../common/errors.ts";
import { GRAVITY } from "../common/numbers.ts";
import { quoted } from "../common/words.ts";
import { plainForms } from "../files/text.ts";

/** Each unit in m/s². */
const UNITS: Readonly<Record<string, number>> = {
  g: GRAVITY,
  mg: GRAVITY / 1000,
  "%g": GRAVITY / 100,
  "g/10": GRAVITY / 10,
  gal: 0.01,
  "m/s2": 1,
  "cm/s2": 0.01,
  "mm/s2": 0.001,
  "nm/s2": 1e-9,
  "in/s2": 0.0254,
  "ft/s2": 0.3048,
};

const PER_SECOND_SQUARED =
  /(mm|cm|nm|m|in|ft)s?\s?(?:[/_]\s?s(?:ec)?\s?(?:(?:\^|\*\*)?2|\/\s?s(?:ec)?)|[ .·*]s\^?-2)(?!\d)/g;

function canonical(text: string): string {
  return plainForms(text)
    .toLowerCase()
    .replace(PER_SECOND_SQUARED, "$1/s2")
    .replace(/mps2/g, "m/s2")
    .replace(/ガル|gals/g, "gal");
}

/** A unit that the user or a header field names, in m/s². */
export function unitFactor(name: string): number {
  const key = canonical(name.trim());
  if (Object.hasOwn(UNITS, key)) return UNITS[key];
  throw new InputError(`${quoted(name)} is not a unit of acceleration; use one of ${Object.keys(UNITS).join(", ")}`);
}

/** A multiplier beside the unit, as in "0.1 gal" or "×10^-3 g", is left for the user to state. */
export const hasScaledUnit = (heading: string): boolean =>
  /[([][^)\]]{0,12}(?<![\d.])(?:0?\.0*1|10+|e-?\d\d?|\^-?\d)\s?(?:g|gal|[cm]?m\/s2)[)\]]|(?<![a-z])(?:g|gal|s2)\s?[/*x×]\s?1|(?<![a-z\d])[x×*]\s?10/.test(
    canonical(heading.slice(0, 4000)),
  );

/** The unit that a heading such as `acc (g)` or `加速度(gal)` names, in m/s². Undefined if it names none, or several. */
export function unitIn(heading: string): number | undefined {
  const text = canonical(heading.slice(0, 4000));
  if (/(?<![a-z])g\/10(?!\d)/.test(text)) return UNITS["g/10"];
  if (hasScaledUnit(heading)) return undefined;
  const named = [
    ...text.matchAll(/(?<![a-z/])(gal|(?:mm|cm|nm|m|in|ft)\/s2)(?![a-z])/g),
    // A lone g is a unit only in brackets or after a word that announces one.
    ...text.matchAll(
      /(?:[([]\s?|acc\w{0,12}_|\bin |units?(?: of | are |\s?[:=]\s?| )|単位\s?[:=]?\s?|^)(g|mg|%g)(?=\s?[)\]]|[.,;]?$|[.,;]\s)/gm,
    ),
  ];
  const factors = new Set(named.map((match) => UNITS[match[1]]));
  return factors.size === 1 ? [...factors][0] : undefined;
}
