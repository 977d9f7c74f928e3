import { vocabulary } from "../../analyses/domain.ts";
import type { FigureSpec } from "../../charts/figure-schema.ts";
import { labelOf, nameOf } from "../../charts/labels.ts";
import { MOST_COLOURS } from "../../charts/styles.ts";
import { lowerFirst } from "../../common/words.ts";
import type { Plan } from "../../sweep/job/plan.ts";

const MOST_OUTPUTS = 4;

const areNumbers = (plan: Plan, name: string): boolean => plan.valuesOf(name).every((each) => typeof each === "number");

/** The x axis for an inventory or random samples, which form no curve: the period, or another numeric parameter. */
function scatteredBy(plan: Plan): string | undefined {
  const numbered = plan.grids
    .flatMap(({ columns }) => columns.filter(({ axis }) => "count" in axis))
    .map(({ name }) => name);
  const candidates = plan.parameterNames.filter(
    (name) =>
      !numbered.includes(name) &&
      plan.columnsOf(name).some(({ over }) => over.some((dimension) => numbered.includes(dimension.name))) &&
      plan.valuesOf(name).length > 1 &&
      areNumbers(plan, name),
  );
  return candidates.includes("period") ? "period" : candidates.at(-1);
}

/** For a study that lists no figures: the analysis's main outputs, against the longest axis. */
export function defaultFigures(plan: Plan, wanted: readonly string[] | undefined): FigureSpec[] {
  const { outputs, inputs } = plan.job;
  const weight = (name: string): number =>
    areNumbers(plan, name) && name !== "case" ? plan.valuesOf(name).length * (name === "period" ? 2 : 1) : 0;
  const isAxis = (name: string): boolean => plan.columnsOf(name).every(({ axis }) => "values" in axis && !axis.follows);
  const [x, series, third, ...rest] = ["case", ...plan.parameterNames]
    .filter((name) => isAxis(name) && plan.valuesOf(name).length > 1)
    .sort((a, b) => weight(b) - weight(a));
  const shown = (wanted?.filter((name) => outputs.includes(name)) ?? outputs.slice(0, MOST_OUTPUTS)).map((name) => {
    const isSigned = vocabulary.describe(plan.job, name).sign === "direction";
    const label = labelOf(name, plan.job.units);
    return isSigned ? { y: `abs(${name})`, yTitle: `Size of the ${label.toLowerCase()}` } : { y: name, yTitle: label };
  });
  const words = (name: string): string => lowerFirst(nameOf(name));
  const against = (xWords: string, axes: Partial<FigureSpec> & Pick<FigureSpec, "x" | "mark">): FigureSpec[] =>
    shown.map((y) => ({ title: `${y.yTitle.replace(/ \(.*/, "")} against ${xWords}`, table: "cases", ...y, ...axes }));
  const scattered = scatteredBy(plan);
  if (scattered) {
    const colours = [x, series, third].find(
      (name) => name && name !== scattered && plan.valuesOf(name).length <= MOST_COLOURS,
    );
    return against(words(scattered), { x: scattered, series: colours, mark: "point" });
  }
  if (!x) return inputs.length > 1 ? against("PGA", { x: "pga", mark: "point" }) : [];

  const panels = third && plan.valuesOf(third).length <= 6 ? third : undefined;
  const averaged = [inputs.length > 1 && "records", !panels && third, ...rest].flatMap((name) => name || []);
  const values = plan.valuesOf(x) as number[];
  const wide =
    weight(x) > 0 &&
    values.every((value) => value > 0) &&
    values.some((value) => value >= 20 * values[0] || values[0] >= 20 * value);
  const mean = averaged.length > 0 ? `, mean over ${averaged.map(words).join(" and ")}` : "";
  return against(words(x) + mean, { x, series, panels, mark: "line", log: wide ? "x" : undefined });
}

/** With fewer records, the report's list of them is enough. */
const FEWEST_RECORDS = 5;

/** Scatter plots of the records' properties, where both vary. */
export function suiteFigures(plan: Plan): FigureSpec[] {
  const series = plan.keyColumns.includes("suite") ? "suite" : undefined;
  const varies = (name: string): boolean =>
    new Set(plan.job.inputs.flatMap(({ properties }) => properties[name] ?? [])).size > 1;
  const pairs = [
    ["Magnitude against distance", "distance", "magnitude"],
    ["Magnitude against duration", "duration", "magnitude"],
    ["PGA against duration", "duration", "pga"],
  ];
  return pairs.flatMap(([title, x, y]) =>
    plan.job.inputs.length >= FEWEST_RECORDS && varies(x) && varies(y)
      ? { title, table: "records", x, y, series, mark: "point" }
      : [],
  );
}
