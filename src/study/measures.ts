// Checks a study's `measures`, and adds them to a job.

import { describeColumn } from "../analyses/domain.ts";
import { HISTORY_SECONDS_PER_SAMPLE } from "../analyses/intensity.ts";
import {
  argumentProblem,
  historiesOf,
  isSpectral,
  measureFormulas,
  spectralUnit,
} from "../analyses/record-measures.ts";
import { InputError, within } from "../common/errors.ts";
import { sum } from "../common/numbers.ts";
import { unitText } from "../common/units.ts";
import { suggest } from "../common/words.ts";
import { offsetsOver } from "../sweep/job/grid.ts";
import type { Job } from "../sweep/job/job.ts";
import { Plan } from "../sweep/job/plan.ts";
import { caseColumns, inputColumns } from "../sweep/reduce/case-frame.ts";
import { solvedOutputs } from "../sweep/worker/measure-cases.ts";
import { getterOf, parseExpression } from "../tables/formulas/expression.ts";
import { FUNCTIONS } from "../tables/formulas/operations.ts";
import { columnsIn, givesText, type Term, termsIn } from "../tables/formulas/syntax.ts";
import { isFactor, type MaybeUnit, unitOf } from "../tables/formulas/units.ts";
import { toNumber } from "../tables/formulas/values.ts";
import { MOST_SCANNED } from "./axes/corner-cases.ts";
import { knownValues } from "./checks/formulas.ts";
import type { LoadedStudy } from "./load/load.ts";
import { unitInCases } from "./tables/table-units.ts";

function checkName(name: string, plan: Plan): void {
  if (inputColumns(plan).includes(name))
    throw new InputError(
      `a record has a property ${name} already; give the measure another name, or list ${name} under recordColumns to have it in cases.csv`,
    );
  if ([...caseColumns(plan), "case"].includes(name))
    throw new InputError(`the cases have a column ${name} already; give the measure another name`);
}

function checkColumns(term: Term, plan: Plan): void {
  const known = [...plan.parameterNames, ...plan.job.outputs, ...plan.summary.properties];
  for (const name of columnsIn(term)) {
    if (!known.includes(name)) throw new InputError(`there is no column ${name}; ${suggest(name, known)}`);
    if (!["kept", "unstated"].includes(describeColumn(plan.job, name).ifCollapsed))
      throw new InputError(`${name} is a response, which a collapse changes; compute this under a table's with`);
  }
  if (givesText(term, (name) => knownValues(plan, name)?.some((value) => typeof value === "string") ?? false))
    throw new InputError("a measure is a number, and this gives text; use recordColumns, or a table's with");
}

/** Tries the periods that the parameters alone give. A period that depends on a result is blank where it is wrong. */
function checkPeriods(term: Term, plan: Plan): void {
  for (const call of termsIn(term).filter(isSpectral)) {
    const names = columnsIn(call);
    if (call.operands.flatMap(termsIn).some(isSpectral)) continue;
    for (const grid of plan.grids) {
      const columns = names.flatMap((name) => grid.column(name) ?? []);
      if (columns.length < names.length) continue;
      const scope = (name: string) => columns[names.indexOf(name)].at;
      const getters = call.operands.map((each) => getterOf(each, scope, { ...FUNCTIONS, ...measureFormulas() }));
      for (const offset of offsetsOver(grid.dimensionsOf(columns), MOST_SCANNED)) {
        const values = getters.map((valueAt) => toNumber(valueAt(offset)));
        const problem = values.some(Number.isNaN) ? undefined : argumentProblem(call.call, values);
        if (problem) throw new InputError(`in ${call.call}, ${problem}`);
      }
    }
  }
}

function unitOfMeasure(term: Term, plan: Plan): string | undefined {
  const units = new Map<string, MaybeUnit>();
  const withNames = (each: Term): Term => {
    if (!isSpectral(each)) return "operands" in each ? { ...each, operands: each.operands.map(withNames) } : each;
    units.set(`${each.call}()`, spectralUnit(each));
    return { name: `${each.call}()` };
  };
  const unit = unitOf(withNames(term), (name) => units.get(name) ?? unitInCases(plan, name), true);
  return unit && !isFactor(unit) ? unitText(unit) : undefined;
}

/** The job with a study's measures, in place of any that it has. */
export function withMeasures(given: Job, { study, locate }: LoadedStudy): Job {
  const old = given.measures?.map(({ name }) => name) ?? [];
  const units = Object.fromEntries(Object.entries(given.units ?? {}).filter(([name]) => !old.includes(name)));
  let job: Job = given.measures ? { ...given, outputs: solvedOutputs(given), units, measures: undefined } : given;
  for (const [name, text] of Object.entries(study.measures ?? {}))
    job = within(`${locate(["measures", name])}: measure ${name}`, () => {
      if (job.inputs[0].hash === "") throw new InputError("it measures records, and the study has none");
      const plan = new Plan(job);
      const { term, text: formula } = parseExpression(text, measureFormulas());
      checkName(name, plan);
      checkColumns(term, plan);
      checkPeriods(term, plan);
      const secondsPerSample = HISTORY_SECONDS_PER_SAMPLE * sum(termsIn(term).filter(isSpectral).map(historiesOf));
      const unit = unitOfMeasure(term, plan);
      return {
        ...job,
        outputs: [...job.outputs, name],
        units: unit === undefined ? job.units : { ...job.units, [name]: unit },
        measures: [...(job.measures ?? []), { name, formula, secondsPerSample }],
      };
    });
  return job;
}
