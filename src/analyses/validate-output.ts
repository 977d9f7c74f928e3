// Validates the charts and tables that an analysis returns, since it may be a plugin.

import * as z from "zod";
import { InputError, messageOf } from "../common/errors.ts";
import { parseWith } from "../common/parse.ts";
import { isRowStream } from "../common/row-stream.ts";
import type { AnyAnalysis } from "./types.ts";

const point = z.object({
  x: z.custom((x) => typeof x === "number" || typeof x === "string", "must be a number or text"),
  y: z.custom((y) => typeof y === "number", "must be a number"),
});
const series = z.array(z.object({ name: z.string(), points: z.array(point) }));
const chart = z.object({ title: z.string(), xTitle: z.string(), yTitle: z.string(), series });
const fileName = z.string().regex(/^[\p{L}\p{N}_-]+(?:~\d+)?$/u, "is no plain file name");
const rows = z.custom(
  (each) => isRowStream(each) || (Array.isArray(each) && each.every((row) => row instanceof Object)),
  "must be a list of rows",
);

const SCHEMAS = {
  exhibit: chart.optional(),
  replay: z.strictObject({
    tables: z.record(fileName, rows).optional(),
    charts: z.record(fileName, chart).optional(),
    drawings: z
      .record(
        fileName,
        z.custom((each) => typeof each === "function", "must be a function"),
      )
      .optional(),
    replayed: z.record(z.string(), z.unknown()).optional(),
  }),
};

/** Calls an analysis's `exhibit` or `replay`. Any error names the analysis. */
export function validatedOutput<T>({ name }: AnyAnalysis, part: keyof typeof SCHEMAS, call: () => T): T {
  try {
    const value = call();
    if (value instanceof Promise) throw new Error("it must not be async");
    parseWith(z.object({ result: SCHEMAS[part] }), { result: value });
    return value;
  } catch (error) {
    throw new InputError(`the ${part} of ${name}: ${messageOf(error)}`);
  }
}
