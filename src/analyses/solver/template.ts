// Fills a case's values into an input file: {{height}}, {{1000 * height}}, or with a format {{height:10.3f}}.

import { namesIn } from "../../common/column-names.ts";
import { InputError, within } from "../../common/errors.ts";
import type { Scalar, Value } from "../../common/values.ts";
import { quoted, suggest } from "../../common/words.ts";
import { type Expression, parseExpression } from "../../tables/formulas/expression.ts";
import type { ListedFile } from "../listed-files.ts";

/** A backslash makes the braces plain text. */
const PLACEHOLDER = /\\\{\{|\{\{([^{}\r\n]*)\}\}/g;
/** As in C and Python: a width, a number of decimals, and a letter. */
const FORMAT = /:(\d{0,3})(?:\.(\d\d?))?([def])\s*$/;
/** In a script, other text could be read as commands. */
const PLAIN_WORD = /^[\p{L}\p{N}_.+-]*$/u;

interface Placeholder {
  readonly place: string;
  readonly expression: Expression;
  readonly format: RegExpExecArray | null;
  /** Set if it only adds, subtracts and multiplies integers. */
  readonly isCount: boolean;
}

export interface Template {
  /** The names that it reads. */
  readonly names: readonly string[];
  fill(values: Readonly<Record<string, Scalar | undefined>>): ListedFile;
}

function formatted(value: Value, { format, isCount }: Placeholder): string {
  if (value === null || (typeof value === "number" && !Number.isFinite(value)))
    throw new InputError("it has no finite value in this case");
  if (typeof value === "string" && !PLAIN_WORD.test(value))
    throw new InputError(
      `the text ${quoted(value)} has more than letters, digits and _ . + -; let the program read it from case.json`,
    );
  // Without a decimal point, Tcl and C would divide it as an integer, and Fortran would assume a point within it.
  if (!format)
    return typeof value === "number" && !isCount ? String(value).replace(/^-?\d+(?=e|$)/, "$&.0") : String(value);
  const [, width, decimals = "6", letter] = format;
  if (typeof value === "string") throw new InputError(`${value} is not a number`);
  const number = Number(value);
  if (letter === "d" && Math.abs(number - Math.round(number)) > 1e-14 * Math.abs(number))
    throw new InputError(`${value} is not a whole number`);
  const text =
    letter === "e"
      ? number.toExponential(Number(decimals)).replace(/(?<=e[+-])(?=\d$)/, "0")
      : number.toFixed(letter === "d" ? 0 : Number(decimals)) + (letter === "f" && Number(decimals) === 0 ? "." : "");
  if (width && text.length > Number(width)) throw new InputError(`${text} is wider than its ${width} columns`);
  if (number !== 0 && Number(text) === 0) throw new InputError(`${value} would be written as zero; give more decimals`);
  return text.padStart(Number(width));
}

/** Every word must be an integer parameter. That rules out functions, and also 2e3, whose e3 is read as a word. */
const isCount = (formula: string, integers: readonly string[]): boolean =>
  /^[\p{L}\p{N}_\s+*()-]*$/u.test(formula) && namesIn(formula).every((name) => integers.includes(name));

/** All but the placeholders keeps its bytes, whatever the file's encoding. */
export function parseTemplate(file: ListedFile, known: readonly string[], integers: readonly string[]): Template {
  const text = Buffer.from(file.bytes).toString("latin1");
  if (text.includes("\0"))
    throw new InputError(
      `${file.name}: a template must be text, and not UTF-16; save it as UTF-8, or list it in files`,
    );
  const parts: (Buffer | Placeholder)[] = [];
  let [at, line] = [0, 1];
  for (const { index, 0: whole, 1: inside } of text.matchAll(PLACEHOLDER)) {
    const before = text.slice(at, index);
    [at, line] = [index + whole.length, line + before.split("\n").length - 1];
    parts.push(Buffer.from(inside === undefined ? `${before}{{` : before, "latin1"));
    if (inside === undefined) continue;
    const source = Buffer.from(inside, "latin1").toString();
    const place = `${file.name}:${line}: {{${source}}}`;
    // One colon belongs to each ? of the formula.
    const hasFormat = source.split(":").length > source.split("?").length;
    const format = hasFormat ? FORMAT.exec(source) : null;
    if (hasFormat && !format) throw new InputError(`${place}: write a format as :10.3f, :12.4e or :5d`);
    const expression = within(`${place} (for plain braces, write \\{{)`, () =>
      parseExpression(source.slice(0, format?.index)),
    );
    const unknown = expression.names.find((name) => !known.includes(name));
    if (unknown) throw new InputError(`${place}: the solver has no parameter ${unknown}; ${suggest(unknown, known)}`);
    parts.push({ place, expression, format, isCount: isCount(expression.text, integers) });
  }
  parts.push(Buffer.from(text.slice(at), "latin1"));
  return {
    names: parts.flatMap((part) => ("expression" in part ? part.expression.names : [])),
    fill(values) {
      const bytesOf = (part: Placeholder): Buffer => {
        const value = part.expression.bind((name) => () => values[name] ?? null)(0);
        return Buffer.from(within(part.place, () => formatted(value, part)));
      };
      return { ...file, bytes: Buffer.concat(parts.map((part) => ("expression" in part ? bytesOf(part) : part))) };
    },
  };
}
