import * as z from "zod";
import { builtInAnalyses } from "../analyses/domain.ts";
import { rangeSchema, studySchema } from "./schema.ts";

const convert = (schema: z.ZodType): Record<string, unknown> => {
  const { $schema: _, ...converted } = z.toJSONSchema(schema, {
    io: "input",
    target: "draft-7",
    unrepresentable: "any",
  });
  return converted;
};

/** For editors. It knows each built-in analysis's parameters. */
export function studyJsonSchema(): object {
  const range = { $ref: "#/definitions/range" };
  const perAnalysis = builtInAnalyses.map(({ name, parameters, structure }) => {
    const axes = Object.entries(parameters).map(([key, schema]) => [
      key,
      { anyOf: [convert(schema), { type: "array", items: convert(schema) }, range] },
    ]);
    const own = {
      properties: {
        parameters: { properties: Object.fromEntries(axes), additionalProperties: structure !== undefined },
      },
    };
    return { if: { not: { properties: { analysis: { const: name } } } }, else: own };
  });
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "quakesweep study",
    ...convert(studySchema),
    definitions: { range: convert(rangeSchema) },
    allOf: perAnalysis,
  };
}
