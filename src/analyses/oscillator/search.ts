// The parameters that choose how a strength is searched for.

import * as z from "zod";
import { message } from "../../diagnostics/diagnostic.ts";
import type { Target } from "../../dynamics/search/targets.ts";
import { ignoredParameters } from "../advice.ts";
import type { Advice, CornerCase } from "../types.ts";
import { oscillatorAdvice } from "./advice.ts";
import type { OscillatorParameters } from "./cases.ts";

const SEARCH_STEP = 0.005;

export const SEARCH_METHOD =
  "Exact histories scan the strengths in steps of 1% or less if the limit is collapse or near it, or if the spring deteriorates. Otherwise rough histories survey them, and exact ones try each place that comes close to the limit. An exhaustive search always scans, at its own step.";

export const searchShape = {
  search: z
    .enum(["fast", "exhaustive"])
    .optional()
    .describe(
      "How the strength is searched for. The default is fast. With exhaustive, a whole history is run at every step of strength",
    ),
  searchStep: z
    .number()
    .min(1e-5, "would take millions of histories for each case; give at least 0.00001")
    .max(0.1, "is a share of the strength, at most 0.1; for 0.5% write 0.005")
    .optional()
    .describe(
      `The fraction by which an exhaustive search lowers the strength at each step. The default is ${SEARCH_STEP}`,
    ),
};

export type SearchParameters = OscillatorParameters & z.output<z.ZodObject<typeof searchShape>>;

export const exhaustiveStepOf = ({ search, searchStep = SEARCH_STEP }: SearchParameters): Target["exhaustiveStep"] =>
  search === "exhaustive" ? searchStep : undefined;

const isExhaustive = ({ parameters }: CornerCase<SearchParameters>): boolean => parameters.search === "exhaustive";

export const searchAdvice: Advice<SearchParameters> = {
  ...oscillatorAdvice,
  warnings: (samples, seconds) => [
    ...oscillatorAdvice.warnings(samples, seconds),
    ...ignoredParameters(samples, { searchStep: [isExhaustive, message("needs-exhaustive-search")] }),
  ],
};
