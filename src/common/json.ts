// Stored JSON, which is checked against a schema when it is read.

import * as z from "zod";

export const encodeJson = (value: unknown): Uint8Array => Buffer.from(JSON.stringify(value));

export const fitsSchema = <T>(value: unknown, schema: z.ZodType<T>): value is T => schema.safeParse(value).success;

/**
 * Undefined unless the bytes are JSON that fits the schema. The result is the JSON itself and not zod's copy, so its
 * keys keep their order, on which a job's hash depends.
 */
export function decodeJson<T>(bytes: Uint8Array | undefined, schema: z.ZodType<T>): T | undefined {
  try {
    const value = JSON.parse(Buffer.from(bytes ?? []).toString());
    return fitsSchema(value, schema) ? value : undefined;
  } catch {
    return undefined;
  }
}

export const listOf = <Item extends z.ZodType>(item: Item): z.ZodReadonly<z.ZodArray<Item>> => z.array(item).readonly();

/** An object or a list whose content is not checked: it is very large, or an earlier release may have stored another form. */
export const opaque = <T extends object>(): z.ZodType<T> => z.custom<T>((value) => value instanceof Object);

/** An object of which only some keys are checked: those that every release has stored. */
export const withKeys = <T extends object>(shape: { readonly [Key in keyof T]?: z.ZodType }): z.ZodType<T> =>
  z.looseObject(shape) as z.ZodType as z.ZodType<T>;
