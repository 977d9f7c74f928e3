import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import * as z from "zod";
import { unique } from "../common/collections.ts";
import { InputError } from "../common/errors.ts";
import { quoted } from "../common/words.ts";
import { at, type OnNotice, tell, warning } from "../diagnostics/diagnostic.ts";
import { columnOf, columnsLike, emptyHeadings, rawColumn } from "../files/number-table/columns.ts";
import { type NumberTable, unitsAbove } from "../files/number-table/number-table.ts";
import { type Warn, withTableFile } from "../files/number-table/table-file.ts";
import { sizeIn, splitUnit, toSi } from "../files/si.ts";
import type { CorrectionInput } from "./correction.ts";
import { BASE_DAMPING } from "./damping-case.ts";

export interface SpectrumOptions {
  readonly ductility?: number;
  readonly fromDamping?: number;
  readonly onNotice?: OnNotice;
}

const DAMPING_HEADING = /^(?:damping|h|減衰定数)$/i;
const DUCTILITY_IN_HEADING = /(?:^|[^a-z])(?:mu|μ|ductility|塑性率)\s*[=_ ]?\s*(\d+(?:[.,]\d+)?)/i;

const axisSchema = z.object({ name: z.string(), values: z.array(z.unknown()).optional() });
const jobSchema = z.object({ variants: z.array(z.object({ axes: z.array(axisSchema) })) });
const tableSchema = z.object({
  quantity: z.string().optional(),
  definition: z.object({ summarize: z.coerce.string().optional(), from: z.string().optional() }).optional(),
  pivot: z.object({ value: z.string().optional() }).optional(),
});

/** Undefined if the file is missing, or is not one that quakesweep wrote. */
function readJson<T>(schema: z.ZodType<T>, path: string): T | undefined {
  try {
    return schema.parse(JSON.parse(readFileSync(path, "utf8")));
  } catch {
    return undefined;
  }
}

/** Whether it is the wide form of one of quakesweep's own tables, which must then be of yield coefficients. */
function isOwnWide(path: string): boolean {
  const long = /-wide\.csv$/i.test(path) ? readJson(tableSchema, path.replace(/-wide\.csv$/i, ".json")) : undefined;
  if (!long?.pivot) return false;
  const { value = "mean" } = long.pivot;
  if (long.definition?.summarize === "yieldCoefficient" && !/^(?:sd|dispersion|count|excluded)/.test(value))
    return true;
  throw new InputError(`it holds the ${value} of ${long.quantity}, and a spectrum of yieldCoefficient is needed`);
}

/** The column of yield coefficients in one of quakesweep's own tables. The JSON file beside it says what it averages. */
function ownColumn(table: NumberTable, path: string, warn: Warn): number | undefined {
  const { labels = [] } = table;
  if (labels.includes("corrected") && labels.includes("yieldCoefficient")) warn(warning("spectrum-not-corrected"));
  if (labels.includes("yieldCoefficient") && !labels.includes("excluded")) return labels.indexOf("yieldCoefficient");
  if (!["count", "excluded", "mean"].every((name) => labels.includes(name))) return undefined;
  const definition = readJson(tableSchema, path.replace(/\.csv$/i, ".json"))?.definition;
  if (definition && !definition.from && definition.summarize !== "yieldCoefficient")
    throw new InputError(`its mean is that of ${definition.summarize}, and a spectrum of yieldCoefficient is needed`);
  if (!definition || definition.from) warn(warning("spectrum-mean-assumed"));
  return labels.indexOf("mean");
}

const DAMPING_IN_TEXT = /(?:(?<![a-z])h ?=|damping(?: ratio)? ?[=:]?|減衰(?:定数)? ?[=:]?) ?(\d*\.?\d+) ?(%)?/gi;

const dampingsIn = (text: string): number[] =>
  [...text.matchAll(DAMPING_IN_TEXT)].map(
    ([, value, percent]) => Number(value) / (percent || Number(value) >= 1 ? 100 : 1),
  );

/** The spectrum's dampings: from a column, from the headings, or from the job of the run that wrote it. */
function dampingsOf(table: NumberTable, path: string, isOwn: boolean): unknown[] {
  const [column] = columnsLike(table, DAMPING_HEADING);
  if (column !== undefined) return unique(columnOf(table, column));
  const headed = dampingsIn(table.labels?.join() ?? "");
  if (headed.length > 0) return unique(headed);
  const job = isOwn ? readJson(jobSchema, join(dirname(path), "../job.json")) : undefined;
  const dampings = job?.variants.flatMap(({ axes }) => axes).filter(({ name }) => name === "damping") ?? [];
  if (dampings.some(({ values }) => !values))
    throw new InputError(
      "its run's damping is not one number, but a formula, a distribution or a column; give a spectrum at one",
    );
  return unique(dampings.flatMap(({ values }) => values));
}

const isSeconds = (unit: string): boolean => sizeIn(unit, "s") === 1;
/** A coefficient may be headed as in g. */
const isCoefficient = (unit: string): boolean => ["", "g"].some((each) => sizeIn(unit, each) === 1);

function checkUnit(label: string | undefined, fits: (unit: string) => boolean, rule: string): void {
  const { bracket = "" } = splitUnit(label ?? "");
  if (bracket !== "" && toSi(bracket) && !fits(bracket))
    throw new InputError(`its column ${quoted(label ?? "")} is in ${bracket}, and ${rule}; convert the column`);
}

/** Period, then values. Their ductility is a column of its own, or in each heading ("mu=2"), or else given. */
export function readSpectrum(
  path: string,
  { ductility, fromDamping = BASE_DAMPING, onNotice }: SpectrumOptions = {},
): Promise<CorrectionInput["ordinates"]> {
  const report: Warn = (each) => tell(onNotice, each);
  const warn: Warn = (each) => report(at(path, each));
  return withTableFile(path, report, (table) => {
    if (columnsLike(table, /freq|Hz|振動数|周波数/i).length > 0)
      throw new InputError("it is by frequency; give periods in seconds");
    const [periodColumn = 0] = columnsLike(table, /^(?:period|T\b|T[0_(]|周期|固有周期|等価固有周期)/i);
    const [ductilityColumn] = columnsLike(table, /^(?:ductility|mu|μ|塑性率)$/i);
    const own = ownColumn(table, path, warn);
    if (own !== undefined && table.labels?.[periodColumn] !== "period" && table.labels?.includes("excluded"))
      throw new InputError("it has no column period; group the table by period and ductility");
    const dampings = dampingsOf(table, path, own !== undefined || isOwnWide(path));
    if (dampings.some((damping) => damping !== fromDamping))
      throw new InputError(
        dampings.length > 1
          ? `it is for the dampings ${dampings.join(", ")}; give a spectrum at one`
          : `it is at a damping of ${dampings[0]}, not ${fromDamping}; say so with --from-damping`,
      );
    const titled = dampingsIn(table.heading.map(({ cells }) => cells.join(" ")).join("\n"));
    if (titled.length > 0 && !titled.includes(fromDamping))
      warn(warning("spectrum-title-damping", { titled: titled[0], taken: fromDamping }));
    const others = [periodColumn, ductilityColumn, ...columnsLike(table, DAMPING_HEADING)];
    const columns = own === undefined ? [...table.places.keys()].filter((i) => !others.includes(i)) : [own];
    const headed = columns.map(
      (i) => Number(DUCTILITY_IN_HEADING.exec(table.labels?.[i] ?? "")?.[1].replace(",", ".")) || undefined,
    );
    if (columns.length === 0 || (columns.length > 1 && headed.includes(undefined)))
      throw new InputError(
        'it needs one column of values beside the period, or one for each ductility, headed like "mu=2"',
      );
    for (const name of emptyHeadings(table).filter((each) => DUCTILITY_IN_HEADING.test(each)))
      warn(warning("spectrum-column-empty", { name }));
    checkUnit(table.labels?.[periodColumn], isSeconds, "a period is in seconds");
    for (const column of columns) checkUnit(table.labels?.[column], isCoefficient, "a yield coefficient has no unit");
    const above = columns.flatMap((column) => unitsAbove(table, column)).find((unit) => !isCoefficient(unit));
    if (above && !sizeIn(above, "s"))
      throw new InputError(
        `a line above its heading gives ${above}, and a yield coefficient has no unit; convert the values, and remove that unit`,
      );
    const periods = columnOf(table, periodColumn);
    const ductilities = ductilityColumn === undefined ? undefined : columnOf(table, ductilityColumn);
    return columns.flatMap((column, i) => {
      const values = own === undefined ? columnOf(table, column) : rawColumn(table, column);
      return Array.from(values).flatMap((yieldCoefficient, n) => {
        const [line, period] = [table.lines[n], periods[n]];
        const target = ductilities?.[n] ?? headed[i] ?? ductility;
        if (target === undefined)
          throw new InputError("it gives no ductility; add a column of that name, or pass --ductility");
        if (!(period > 0))
          throw new InputError(`line ${line}: the period ${period} is not above zero; remove that line`);
        if (!Number.isNaN(yieldCoefficient)) return { period, ductility: target, yieldCoefficient };
        warn(warning("spectrum-line-empty", { line }));
        return [];
      });
    });
  });
}
