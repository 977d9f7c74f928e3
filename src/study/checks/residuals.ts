// A random intercept splits each residual in two. Neither part can measure what differs between the groups.

import { groupBy } from "../../common/collections.ts";
import { type Diagnostic, warning } from "../../diagnostics/diagnostic.ts";
import type { Plan } from "../../sweep/job/plan.ts";
import { columnsIn } from "../../tables/formulas/syntax.ts";
import { expandedInput, type Step } from "../../tables/spec/steps.ts";

/** A step and those before it, the last first. */
const chainOf = (step: Step): Step[] => [step, ...("source" in step.source ? chainOf(step.source as Step) : [])];

const namesRead = (step: Step): string[] =>
  (step.statistic ?? step.transform).inputs.flatMap(({ term }) => columnsIn(expandedInput(step, term)));

/** Whether a property of the records has one value in each group, as a magnitude has in each earthquake. */
function isOfGroup(name: string, group: string, { job: { inputs } }: Plan): boolean {
  if (!(name in inputs[0].properties)) return false;
  const groups = groupBy(inputs, ({ id, properties }) => (group === "record" ? id : properties[group]));
  return [...groups.values()].every((own) =>
    own.every(({ properties }) => properties[name] === own[0].properties[name]),
  );
}

export function residualWarnings(step: Step, plan: Plan): Diagnostic[] {
  const chain = chainOf(step);
  const split = chain.findIndex(({ fit }) => fit?.spec.random !== undefined);
  const group = String(chain[split]?.fit?.spec.random);
  // A table with a row for each group only lists the parts.
  if (split < 0 || !step.statistic || step.keys.includes(group)) return [];
  const read = chain.slice(0, split).flatMap((each) => (each.fit ? [] : namesRead(each)));
  const readsWithin = read.includes("withinResidual");
  if (read.includes("betweenResidual") || (readsWithin && read.includes("residual")))
    return [warning("shrunk-residuals")];
  // The size or the square of withinResidual may well depend on the group, so only the plain column is checked.
  const { inputs } = step.statistic;
  const subject = expandedInput(step, inputs[inputs.length - 1].term);
  if (!("name" in subject && subject.name === "withinResidual")) return [];
  const across = [...namesRead(step), ...step.by.flatMap((name) => columnsIn(expandedInput(step, { name })))];
  const name = across.find((each) => isOfGroup(each, group, plan));
  return name ? [warning("trend-within-groups", { name, group })] : [];
}
