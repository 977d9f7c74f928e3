// Reads the keys of a JSON Schema, and says in words what each takes.

import type * as z from "zod";
import { unique } from "../../../src/common/collections.ts";
import { grouped } from "../../../src/common/words.ts";
import { jsonSchemaOf } from "../../../src/study/load/json-schema.ts";
import { code, listOf } from "./markdown.ts";

/** The part of JSON Schema that zod writes for a study. */
export interface Schema {
  readonly type?: string | readonly string[];
  readonly format?: string;
  readonly description?: string;
  readonly default?: unknown;
  readonly const?: unknown;
  readonly enum?: readonly unknown[];
  readonly anyOf?: readonly Schema[];
  readonly minimum?: number;
  readonly maximum?: number;
  readonly exclusiveMinimum?: number;
  readonly exclusiveMaximum?: number;
  readonly items?: Schema | readonly Schema[];
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema | boolean;
  readonly required?: readonly string[];
}

export interface Key {
  readonly name: string;
  readonly schema: Schema;
  readonly isRequired: boolean;
}

export const schemaOf = (schema: z.ZodType): Schema => jsonSchemaOf(schema);

/** The keys of a schema that is an object, or a list or mapping of objects, or a choice that includes one. */
export function keysOf({ properties, required = [], anyOf = [], items, additionalProperties }: Schema): Key[] {
  if (properties)
    return Object.entries(properties).map(([name, schema]) => ({ name, schema, isRequired: required.includes(name) }));
  return [anyOf, items, additionalProperties].flat().flatMap((each) => (typeof each === "object" ? keysOf(each) : []));
}

const numberText = (value: number): string => (Math.abs(value) >= 1000 ? grouped(value) : String(value));

function rangeOf({ minimum, maximum, exclusiveMinimum, exclusiveMaximum }: Schema): string {
  // Zod gives every integer this maximum.
  const most = maximum === Number.MAX_SAFE_INTEGER ? undefined : maximum;
  if (minimum !== undefined && most !== undefined) return ` from ${numberText(minimum)} to ${numberText(most)}`;
  const bounds = Object.entries({ "≥": minimum, ">": exclusiveMinimum, "≤": most, "<": exclusiveMaximum });
  return bounds.flatMap(([sign, value]) => (value === undefined ? [] : ` ${sign} ${numberText(value)}`)).join(" and");
}

function choicesOf(schema: Schema): string[] {
  const { type, anyOf, items } = schema;
  if (anyOf) return anyOf.flatMap(choicesOf);
  if (schema.enum || "const" in schema) return (schema.enum ?? [schema.const]).map(code);
  if (typeof type === "object") return type.flatMap((each) => choicesOf({ ...schema, type: each }));
  if (type === "number" || type === "integer") return [type + rangeOf(schema)];
  if (type === "boolean") return [code(true), code(false)];
  if (type === "null") return [code(null)];
  if (type === "string") return [schema.format ?? "text"];
  if (type === "object") return [schema.properties ? "keys" : "mapping"];
  if (type !== "array") throw new Error(`the manual has no words for the schema ${JSON.stringify(schema)}`);
  if (Array.isArray(items)) return [`list of ${items.length} numbers`];
  const item = items as Schema;
  return [item.enum || item.type === "number" ? `list (${valuesOf(item)})` : "list"];
}

export const valuesOf = (schema: Schema): string => listOf(unique(choicesOf(schema)), "or");

export function defaultOf({ schema, isRequired }: Key): string {
  if (isRequired) return "required";
  const value = schema.default;
  if (typeof value === "object") return Array.isArray(value) && value.length > 0 ? code(`[${value.join(", ")}]`) : "";
  return value === undefined ? "" : code(value);
}
