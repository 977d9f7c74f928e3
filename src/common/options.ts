// Each option is written once, in a table. The library's types, the checks and the command's flags all come from it.

import * as z from "zod";
import { parseWith } from "./parse.ts";

export interface Option<T = unknown> {
  /** As the command's help shows it, such as "--jobs <n>". */
  readonly flag: string;
  readonly help: string;
  readonly kind: "toggle" | "text" | "list" | "number";
  readonly choices?: readonly string[];
  readonly schema?: z.ZodType<T>;
}

export type OptionTable = Readonly<Record<string, Option>>;

/** The options object that the library takes. */
export type OptionsOf<Table extends OptionTable> = {
  readonly [Name in keyof Table]?: Table[Name] extends Option<infer T> ? T : never;
};

export const option = {
  toggle: (flag: string, help: string): Option<boolean> => ({ flag, help, kind: "toggle" }),
  text: (flag: string, help: string): Option<string> => ({ flag, help, kind: "text" }),
  list: <T = readonly string[]>(flag: string, help: string): Option<T> => ({
    flag,
    help: `${help}; repeatable`,
    kind: "list",
  }),
  number: (flag: string, help: string, schema: z.ZodType<number>): Option<number> => ({
    flag,
    help,
    kind: "number",
    schema,
  }),
  choice<const T extends string>(flag: string, help: string, choices: readonly T[]): Option<T> {
    return { flag, help, kind: "text", choices, schema: z.enum(choices) };
  },
};

export function checkOptions(table: OptionTable, options: object): void {
  const schemas = Object.entries(table).map(([name, { schema = z.unknown() }]) => [name, schema.optional()]);
  parseWith(z.object(Object.fromEntries(schemas)), options);
}
