import { unique } from "../../common/collections.ts";
import { InputError } from "../../common/errors.ts";
import { suggest } from "../../common/words.ts";
import { type Expression, parseExpression } from "../formulas/expression.ts";
import type { Formulas } from "../formulas/operations.ts";
import type { Cases, Named, Source } from "../step-types/step-type.ts";

/** The columns that a formula may read. With `keys`, it may also look up TABLE.COLUMN. */
export class Scope {
  readonly names: string[];
  readonly #study: KnownTables;
  readonly #keys: readonly string[] | undefined;

  constructor(names: readonly string[], study: KnownTables, keys?: readonly string[]) {
    this.names = unique(names);
    this.#study = study;
    this.#keys = keys;
  }

  check(column: string, names: readonly string[] = this.names): void {
    const [table, field] = column.split(".");
    if (field === undefined) {
      if (!names.includes(column)) throw new InputError(`there is no column ${column}; ${suggest(column, names)}`);
      return;
    }
    const other = this.#study.sources.get(table);
    if (!this.#keys || !other?.pooled)
      throw new InputError(
        `${column}: only the columns of a table that pools records can look up, and only in an earlier such table`,
      );
    this.check(field, other.readable);
    for (const key of other.keys)
      if (!this.#keys.includes(key)) throw new InputError(`${column} needs ${key} in this table's by`);
  }

  #checkUnused(name: string): void {
    if (this.names.includes(name)) throw new InputError(`there is a column ${name} already; choose another name`);
  }

  parse = (text: string | number, own: readonly string[] = []): Expression => {
    const expression = parseExpression(text, this.#study.formulas);
    for (const name of own) this.#checkUnused(name);
    for (const column of expression.names) this.check(column, [...this.names, ...own]);
    return expression;
  };

  /** Each added column may read those before it. */
  add(columns: Named = {}): Map<string, Expression> {
    const added = new Map<string, Expression>();
    for (const [column, text] of Object.entries(columns)) {
      this.#checkUnused(column);
      added.set(column, this.parse(text));
      this.names.push(column);
    }
    return added;
  }
}

export interface KnownTables {
  readonly cases: Cases;
  readonly sources: ReadonlyMap<string, Source>;
  readonly formulas: Formulas;
}
