// Tests whether a table holds a paper's quantity, by evaluating its definition on synthetic cases with known answers.

import { formulas } from "../../analyses/formulas.ts";
import { modelDamping } from "../../design/damping-formulas.ts";
import { type Message, message } from "../../diagnostics/diagnostic.ts";
import { leastSquares, SingularFit } from "../../stats/least-squares.ts";
import type { Job } from "../../sweep/job/job.ts";
import { type Expression, parseExpression } from "../../tables/formulas/expression.ts";
import { toNumber } from "../../tables/formulas/values.ts";
import { quantityOf, type TableSpec } from "../../tables/spec/spec.ts";

type Tables = Job["tables"];
type Point = Readonly<Record<string, number>>;

const KNOWN = { residualRatio: 0.3141, duration: 12.34, c1: 1.234, c2: -0.0567, c3: 0.289 };
const AT: Point = { damping: 0.02, period: 0.7, ductility: 3 };
const GRID = { damping: [0.02, 0.11], period: [0.3, 0.7, 1.9], ductility: [3, 7] };

const strengthAt = (damping: number): number => 1 / (1 + 7 * damping);

function syntheticCase(column: string, point: Point): number {
  const { damping, period, ductility } = point;
  if (column === "achievedDuctility") return ductility;
  if (column === "equivalentDamping") return modelDamping(KNOWN, damping, period, ductility);
  if (column === "yieldCoefficient") return strengthAt(damping);
  if (column === "residualRatio" || column === "duration") return KNOWN[column];
  return Object.hasOwn(point, column) ? point[column] : 0.5 + 1 / (7 + column.length);
}

/** Evaluates tables on the synthetic cases, which are the same for every record. */
class Evaluator {
  readonly #tables: Tables;
  readonly #parsed = new Map<string | number, Expression>();

  constructor(tables: Tables) {
    this.#tables = tables;
  }

  #evaluate(text: string | number, read: (name: string) => number): number {
    const expression = this.#parsed.get(text) ?? parseExpression(text, formulas);
    this.#parsed.set(text, expression);
    return toNumber(expression.bind((name) => () => read(name))(0));
  }

  #onInput(spec: TableSpec, text: string | number, point: Point): number {
    return this.#evaluate(text, (name) =>
      Object.hasOwn(spec.with ?? {}, name)
        ? this.#onInput(spec, spec.with?.[name] ?? "", point)
        : this.valueAt(spec.from ?? "cases", name, point),
    );
  }

  #coefficient(spec: TableSpec, name: string, point: Point): number {
    const terms = Object.entries(spec.terms ?? {});
    let points = [point];
    for (const [key, values] of Object.entries(GRID))
      if (!spec.by?.includes(key))
        points = points.flatMap((each) => values.map((value) => ({ ...each, [key]: value })));
    try {
      const rows = points.map((each) => terms.map(([, text]) => this.#onInput(spec, text, each)));
      const observed = points.map((each) => this.#onInput(spec, spec.fit ?? "", each));
      return leastSquares(rows, observed).coefficients[terms.findIndex(([term]) => term === name)];
    } catch (error) {
      if (error instanceof SingularFit) return Number.NaN;
      throw error;
    }
  }

  /** NaN for a statistic other than a mean, a ratio or a coefficient. */
  valueAt(table: string, column: string, point: Point): number {
    if (table === "cases") return syntheticCase(column, point);
    const spec = this.#tables[table];
    if (Object.hasOwn(spec.columns ?? {}, column)) {
      return this.#evaluate(spec.columns?.[column] ?? "", (name) => {
        const [first, field] = name.split(".");
        return field ? this.valueAt(first, field, point) : this.valueAt(table, name, point);
      });
    }
    if (Object.hasOwn(spec.terms ?? {}, column)) return this.#coefficient(spec, column, point);
    if (spec.summarize !== undefined && column === "mean") return this.#onInput(spec, spec.summarize, point);
    if (spec.ratio !== undefined && column === "ratio")
      return (
        this.#onInput(spec, spec.ratio, point) /
        this.#onInput(spec, spec.ratio, { ...point, ...(spec.baseline as Point) })
      );
    const passesOn = spec.ratio !== undefined || spec.by?.includes(column) || column === "duration";
    return passesOn ? this.#onInput(spec, column, point) : Number.NaN;
  }
}

/** Each paper's table, by name, with its expected values on the synthetic cases. */
const EXPECTED = {
  "residual-ratio": { mean: KNOWN.residualRatio },
  coefficients: { c1: KNOWN.c1, c2: KNOWN.c2, c3: KNOWN.c3 },
  correction: { mean: strengthAt(AT.damping) / strengthAt(0.05), duration: KNOWN.duration },
};

const isPaperTable = (name: string): name is keyof typeof EXPECTED => Object.hasOwn(EXPECTED, name);

/** Defined if a table has the name of a paper's table, but holds something else. */
export function quantityMismatch(tables: Tables, name: string): Message | undefined {
  if (!isPaperTable(name)) return undefined;
  const evaluator = new Evaluator(tables);
  const matches = Object.entries(EXPECTED[name]).every(
    ([column, wanted]) => Math.abs(evaluator.valueAt(name, column, AT) / wanted - 1) < 1e-6,
  );
  if (matches) return undefined;
  return message("paper-quantity-differs", { name, held: quantityOf(tables, name), wanted: message(`paper-${name}`) });
}
