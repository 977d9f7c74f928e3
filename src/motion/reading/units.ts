import { InputError } from "../../common/errors.ts";
import { GRAVITY } from "../../common/numbers.ts";
import { quoted } from "../../common/words.ts";
import { toSi } from "../../files/si.ts";
import { normalizeText } from "../../files/text/encoding.ts";

const EXAMPLES = "g, mg, %g, g/10, gal, m/s2, cm/s2, mm/s2, nm/s2, in/s2, ft/s2";

const SECOND = "s(?:e[cg])?";
const PER_SECOND_SQUARED = new RegExp(
  String.raw`(mm|cm|nm|m|in|ft)s?\s?(?:[/_]\s?${SECOND}\s?(?:(?:\^|\*\*)?2|/\s?${SECOND})|[ .·*]s\^?-2)(?!\d)`,
  "g",
);

/** Gives every unit of acceleration one spelling, so that it can be found among other words. */
function canonical(text: string): string {
  return normalizeText(text)
    .toLowerCase()
    .replace(PER_SECOND_SQUARED, "$1/s2")
    .replace(/(?<![a-z])([cm]?m)s\^?-2(?!\d)/g, "$1/s2")
    .replace(/mps2/g, "m/s2")
    .replace(/ガル|gals/g, "gal");
}

/** In m/s². Here g is an acceleration, and old Californian files are in tenths of it. */
function accelerationOf(unit: string): number | undefined {
  if (unit === "g/10") return GRAVITY / 10;
  const si = toSi(unit);
  return si?.unit === "g" ? GRAVITY / (1 / si.factor) : si?.unit === "m/s²" ? si.factor : undefined;
}

/** A unit that the user or a header field names, in m/s². */
export function unitFactor(name: string): number {
  const factor = accelerationOf(canonical(name.trim()));
  if (factor !== undefined) return factor;
  throw new InputError(`${quoted(name)} is not a unit of acceleration; use one of ${EXAMPLES}`);
}

/** A multiplier beside the unit, as in "0.1 gal" or "×10^-3 g", is left for the user to state. */
export const hasScaledUnit = (heading: string): boolean =>
  /[([][^)\]]{0,12}(?<![\d.])(?:0?\.0*1|10+|e-?\d\d?|\^-?\d)\s?(?:g|gal|[cm]?m\/s2)[)\]]|(?<![a-z])(?:g|gal|s2)\s?[/*x×]\s?1|(?<![a-z\d])[x×*]\s?10/.test(
    canonical(heading.slice(0, 4000)),
  );

/** The unit that a heading such as `acc (g)` or `加速度(gal)` names, in m/s². Undefined if it names none, or several. */
export function unitIn(heading = ""): number | undefined {
  const text = canonical(heading.slice(0, 4000));
  if (/(?<![a-z])g\/10(?!\d)/.test(text)) return accelerationOf("g/10");
  if (hasScaledUnit(heading)) return undefined;
  const named = [
    ...text.matchAll(/(?<![a-z/])(gal|(?:mm|cm|nm|m|in|ft)\/s2)(?![a-z])/g),
    // A lone g is a unit only in brackets or after a word that announces one.
    ...text.matchAll(
      /(?:[([]\s?|acc\w{0,12}_|\b[ie]n |uni(?:ts?|dad(?:es)?)(?: of | are |\s?[:=]\s?| )|単位\s?[:=]?\s?|^)(g|mg|%g)(?=\s?[)\]]|[.,;]?$|[.,;]\s)/gm,
    ),
  ];
  const factors = new Set(named.map((match) => accelerationOf(match[1])));
  return factors.size === 1 ? [...factors][0] : undefined;
}
