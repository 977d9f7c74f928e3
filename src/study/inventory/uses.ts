// How a study uses each name that may be a column of its inventory.

import { unique } from "../../common/collections.ts";
import { ARITHMETIC, ORDERINGS, parseTerm, type Term, termsIn } from "../../tables/formulas/syntax.ts";
import { formulasOfStudy, namesInFormulas, wordsInTables } from "../axes/formula-names.ts";
import type { StudyWithAnalysis } from "../context.ts";

interface Use {
  readonly name: string;
  /**
   * - `calculated`: in arithmetic or a function, or as a table's value. It must be a number.
   * - `ordered`: compared by < or >, or taken whole by a parameter. It may be a number or text.
   * - `plotted`: on a figure's axis, or as a fragility's intensity.
   * - `grouped`: in a table's `by`, or a figure's series or panels.
   * - `read`: any other mention.
   */
  readonly kind: "calculated" | "ordered" | "plotted" | "grouped" | "read";
  readonly formula: string;
}

export interface Usage extends StudyWithAnalysis {
  readonly uses: readonly Use[];
  /** The names in the formulas of parameters and structures. */
  readonly inFormulas: readonly string[];
  readonly inTables: readonly string[];
  readonly numeric: readonly string[];
  readonly grouped: readonly string[];
}

function kindOfOperands(term: Extract<Term, { operands: unknown }>): Use["kind"] {
  if ("call" in term) return term.call === "isBlank" ? "read" : "calculated";
  if ([...ARITHMETIC, "negate"].includes(term.operator)) return "calculated";
  const hasText = term.operands.some((operand) => "value" in operand && typeof operand.value === "string");
  return ORDERINGS.includes(term.operator) && !hasText ? "ordered" : "read";
}

/** `alone` is the use of a name that is the whole formula. */
function usesIn(source: unknown, alone: Use["kind"]): Use[] {
  if (typeof source !== "string") return [];
  let term: Term;
  try {
    term = parseTerm(source.slice(0, 1000));
  } catch {
    // It is refused later, with its line.
    return [];
  }
  if ("name" in term) return [{ name: term.name, kind: alone, formula: source }];
  return termsIn(term).flatMap((parent) =>
    "operands" in parent
      ? parent.operands.flatMap((each) =>
          "name" in each ? { name: each.name, kind: kindOfOperands(parent), formula: source } : [],
        )
      : [],
  );
}

export function usageOf(context: StudyWithAnalysis): Usage {
  const { tables, figures = [] } = context.study;
  const all = (sources: readonly unknown[], alone: Use["kind"]): Use[] =>
    sources.flatMap((each) => usesIn(each, alone));
  const uses = [
    ...Object.values(tables).flatMap((spec) => [
      ...all(
        [
          spec.summarize,
          spec.fit,
          spec.ratio,
          spec.model,
          spec.weights,
          spec.cloud,
          spec.sensitivity,
          ...(spec.against ?? []),
          ...Object.values(spec.terms ?? {}),
        ],
        "calculated",
      ),
      ...all([spec.where, spec.fragility, ...Object.values({ ...spec.with, ...spec.columns })], "read"),
      ...all([spec.intensity], "plotted"),
      ...all([...(spec.by ?? []), spec.random, spec.crossValidate], "grouped"),
    ]),
    ...all(Object.values(context.study.measures ?? {}), "calculated"),
    ...formulasOfStudy(context).flatMap(({ text }) => usesIn(text, "ordered")),
    ...figures
      .flatMap(({ x, y, where, series, panels }) => [
        ...all([x, y, where].flat(), "plotted"),
        ...all([series, panels], "grouped"),
      ])
      // The checks of figures deal with arithmetic on text.
      .map((use): Use => (["calculated", "ordered"].includes(use.kind) ? { ...use, kind: "plotted" } : use)),
  ];
  const namesUsed = (...kinds: Use["kind"][]): string[] =>
    unique(uses.filter(({ kind }) => kinds.includes(kind)).map(({ name }) => name));
  return {
    ...context,
    uses,
    inFormulas: namesInFormulas(context),
    inTables: wordsInTables(context),
    numeric: namesUsed("calculated", "ordered", "plotted"),
    grouped: namesUsed("grouped"),
  };
}
