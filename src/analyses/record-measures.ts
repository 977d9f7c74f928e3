// A study's `measures`: formulas of each case's record, after any scaling, such as psa(period).

import { parseUnit } from "../common/units.ts";
import * as schemas from "../dynamics/schemas.ts";
import { type ElasticResponse, elasticResponse } from "../dynamics/sdof/elastic-response.ts";
import type { Motion } from "../dynamics/sdof/oscillator.ts";
import type { Description } from "../tables/description.ts";
import { type Getter, getterOf, type Scope } from "../tables/formulas/expression.ts";
import { type Formulas, FUNCTIONS } from "../tables/formulas/operations.ts";
import { parseTerm, type Term } from "../tables/formulas/syntax.ts";
import type { MaybeUnit } from "../tables/formulas/units.ts";
import { formulas } from "./formulas.ts";
import { AVERAGED_PERIODS, averageOver, INTENSITY_DAMPING } from "./intensity.ts";

/** Each function's unit, and how many periods it takes. A damping ratio may follow them. */
export const SPECTRAL = {
  psa: { unit: "m/s²", periods: 1 },
  sa: { unit: "m/s²", periods: 1 },
  sv: { unit: "m/s", periods: 1 },
  sd: { unit: "m", periods: 1 },
  averagePsa: { unit: "m/s²", periods: 2 },
} as const;

type Call = Extract<Term, { call: string }> & { readonly call: keyof typeof SPECTRAL };

export const isSpectral = (term: Term): term is Call => "call" in term && Object.hasOwn(SPECTRAL, term.call);

export const spectralUnit = ({ call }: Call): MaybeUnit => parseUnit(SPECTRAL[call].unit);

/** The elastic histories that one call takes. */
export const historiesOf = ({ call }: Call): number => (call === "averagePsa" ? AVERAGED_PERIODS : 1);

/** Why a call's values cannot be used, if they cannot. */
export function argumentProblem(call: Call["call"], values: readonly number[]): string | undefined {
  const periods = values.slice(0, SPECTRAL[call].periods);
  for (const [i, value] of values.entries()) {
    const [name, schema] = i < periods.length ? ["period", schemas.period] : ["damping", schemas.dampingRatio];
    const issue = schema.safeParse(value).error?.issues[0];
    if (issue) return `the ${name} ${value} ${issue.message}`;
  }
  return periods[0] > periods[1]
    ? `the first period, ${periods[0]}, is longer than the last, ${periods[1]}`
    : undefined;
}

/** Sampled periods never repeat, so the cache is emptied at this size. */
const MOST_CACHED = 20_000;
const caches = new WeakMap<Motion, Map<string, number>>();

function spectralValue(motion: Motion, call: Call["call"], values: readonly number[]): number {
  if (argumentProblem(call, values)) return Number.NaN;
  const damping = values[SPECTRAL[call].periods] ?? INTENSITY_DAMPING;
  const responseAt = (period: number): ElasticResponse => elasticResponse(motion, period, damping);
  if (call !== "averagePsa") return responseAt(values[0])[call];
  return averageOver(values[0], values[1], (period) => responseAt(period).psa);
}

/** The functions that a measure may call. Without a motion they serve only to check a formula. */
export function measureFormulas(motion?: Motion): Formulas {
  const cache = (motion && caches.get(motion)) ?? new Map<string, number>();
  if (motion) caches.set(motion, cache);
  const spectral = Object.entries(SPECTRAL).map(([call, { periods }]) => {
    const apply = (...values: number[]): number => {
      const key = `${call} ${values}`;
      if (cache.size > MOST_CACHED) cache.clear();
      if (!cache.has(key)) cache.set(key, spectralValue(motion as Motion, call as Call["call"], values));
      return cache.get(key) as number;
    };
    return [call, { arity: [periods, periods + 1], apply }];
  });
  return { ...formulas, ...Object.fromEntries(spectral) };
}

const FACTOR: Term = { name: "scaleFactor" };
const times = (...operands: Term[]): Term => ({ operator: "*", operands });

/** Rewrites a formula of the scaled record in terms of the stored one. */
function ofScaledRecord(term: Term, describe: (column: string) => Description): Term {
  if ("operands" in term) {
    const own = { ...term, operands: term.operands.map((each) => ofScaledRecord(each, describe)) };
    return isSpectral(term) ? times(FACTOR, own) : own;
  }
  const scaling = "name" in term && describe(term.name).scaling;
  if (scaling === "linear") return times(FACTOR, term);
  if (scaling === "squared") return times(times(FACTOR, FACTOR), term);
  if (scaling !== "logarithmic") return term;
  return { operator: "+", operands: [term, times({ value: 2 }, { call: "log10", operands: [FACTOR] })] };
}

/** `describe` is given only if the cases scale their records. */
export function measureGetter(
  formula: string,
  motion: Motion,
  scope: Scope,
  describe?: (column: string) => Description,
): Getter {
  const term = parseTerm(formula);
  return getterOf(describe ? ofScaledRecord(term, describe) : term, scope, {
    ...FUNCTIONS,
    ...measureFormulas(motion),
  });
}
