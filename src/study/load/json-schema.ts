import * as z from "zod";
import { builtInAnalyses } from "../../analyses/domain.ts";
import { distributionSchema, rangeSchema, studySchema } from "./schema.ts";

export const jsonSchemaOf = (schema: z.ZodType): Record<string, unknown> => {
  const { $schema: _, ...converted } = z.toJSONSchema(schema, {
    io: "input",
    target: "draft-7",
    unrepresentable: "any",
  });
  return converted;
};

/** For editors, with each built-in analysis's parameters. */
export function studyJsonSchema(): object {
  const range = { $ref: "#/definitions/range" };
  const drawn = { $ref: "#/definitions/distribution" };
  const formula = { type: "string", pattern: "^\\s*=" };
  const perAnalysis = builtInAnalyses.map(({ name, parameters }) => {
    const axes = Object.entries(parameters).map(([key, schema]) => {
      const { description, ...value } = jsonSchemaOf(schema);
      return [key, { description, anyOf: [value, { type: "array", items: value }, range, drawn, formula] }];
    });
    const own = { properties: { parameters: { properties: Object.fromEntries(axes) } } };
    return { if: { not: { properties: { analysis: { const: name } } } }, else: own };
  });
  return {
    $schema: "http://json-schema.org/draft-07/schema#",
    title: "quakesweep study",
    ...jsonSchemaOf(studySchema),
    definitions: { range: jsonSchemaOf(rangeSchema), distribution: jsonSchemaOf(distributionSchema) },
    allOf: perAnalysis,
  };
}
