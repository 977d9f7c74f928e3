// Each fit over its data, and its residuals. They are drawn from the fit's table of residuals.

import type { Chart, Point, Series } from "../../charts/chart.ts";
import type { FigureSpec } from "../../charts/figure-schema.ts";
import { unique } from "../../common/collections.ts";
import { display } from "../../common/display.ts";
import { exp, log } from "../../common/elementary.ts";
import { sum } from "../../common/numbers.ts";
import { type Message, message } from "../../diagnostics/diagnostic.ts";
import type { Plan } from "../../sweep/job/plan.ts";
import type { Table } from "../../tables/data-frame.ts";
import type { GroupingStep, Step } from "../../tables/spec/steps.ts";
import type { Row } from "../tables/table-info.ts";
import { subtitleOf } from "./figure-source.ts";

export interface FitFigure {
  readonly spec: FigureSpec;
  /** Adds the lines that no row gives. */
  finish(chart: Chart): Chart;
}

/** A fit with more rows has them all in one figure. */
const MOST_APART = 6;

/** A black line across the points of a chart. */
const withLine =
  (name: string, valueAt: (x: number) => number) =>
  (chart: Chart): Chart => {
    const xs = chart.series.flatMap(({ points }) => points.map(({ x }) => Number(x))).sort((a, b) => a - b);
    const points = [xs[0], xs[xs.length - 1]].map((x): Point => ({ x, y: valueAt(x) }));
    return { ...chart, series: [...chart.series, { name, reference: true, points }] };
  };

/** Unlike the column `fitted`, this is blank in a row that the fit left out, which the figure then reports. */
const FITTED = "observed - residual";

function withFittedLine(chart: Chart): Chart {
  const [observed, { points }] = chart.series;
  const line: Series = {
    name: "Fitted",
    reference: true,
    points: points.map(({ x, y }) => ({ x, y })).sort((a, b) => Number(a.x) - Number(b.x)),
  };
  return { ...chart, series: [observed, line] };
}

/** The one term or column along which the equation varies, if there is only one. */
function onlyVariable({ statistic, by, spec }: GroupingStep, plan: Plan): string | undefined {
  const varies = (name: string): boolean =>
    !by.includes(name) && !(plan.parameterNames.includes(name) && plan.fixedValueOf(name) !== undefined);
  const read = statistic.inputs
    .slice(0, spec.weights === undefined ? -1 : -2)
    .filter(({ names }) => names.some(varies));
  const columns = unique(read.flatMap(({ names }) => names.filter(varies)));
  return read.length === 1 ? read[0].text : columns.length === 1 ? columns[0] : undefined;
}

function groupOf(
  { name, by }: Step,
  row: Row | undefined,
): Pick<FigureSpec, "table" | "mark" | "where"> & { heading: string } {
  const keys = row ? by : [];
  const where = Object.fromEntries(keys.map((key) => [key, row?.[key] as number]));
  const heading = [name, ...keys.map((key) => `${key} ${display(where[key])}`)].join(", ");
  return { table: `${name}-residuals`, mark: "point", where: keys.length > 0 ? where : undefined, heading };
}

function ofFit(step: GroupingStep, row: Row | undefined, plan: Plan): FitFigure[] {
  const { heading, ...common } = groupOf(step, row);
  const response = String(step.spec.fit);
  const x = row && onlyVariable(step, plan);
  const xTitle = x ? undefined : `Fitted ${response}`;
  const title = `${step.spec.envelope ? "Envelope" : "Fit"}: ${heading}`;
  const overData: FitFigure = x
    ? {
        spec: { ...common, title, x, y: ["observed", FITTED], yTitle: response },
        finish: withFittedLine,
      }
    : {
        spec: { ...common, title, x: "fitted", y: "observed", xTitle, yTitle: response },
        finish: withLine("Equal", (value) => value),
      };
  const residuals = {
    ...common,
    title: `Residuals: ${heading}`,
    x: x ?? "fitted",
    y: "residual",
    xTitle,
    yTitle: `Residual of ${response}`,
  };
  return [overData, { spec: residuals, finish: withLine("Zero", () => 0) }];
}

function ofCloud(step: GroupingStep, row: Row, columns: readonly string[]): FitFigure[] {
  const { heading, ...common } = groupOf(step, row);
  const [x, y] = [String(row.measure), columns[step.statistic.parts?.values.indexOf(String(row.measure)) ?? 0]];
  const line = withLine("Fitted", (value) => exp(Number(row.a) + Number(row.b) * log(value)));
  return [
    {
      spec: { ...common, title: `Cloud: ${heading}, against ${x}`, x, y: String(step.spec.cloud), log: "both" },
      finish: line,
    },
    {
      spec: {
        ...common,
        title: `Residuals: ${heading}, against ${x}`,
        x,
        y,
        log: "x",
        yTitle: `Residual of ln(${step.spec.cloud})`,
      },
      finish: withLine("Zero", () => 0),
    },
  ];
}

const withRemark =
  (remark: Message | false | undefined) =>
  ({ spec, finish }: FitFigure): FitFigure => ({
    spec,
    finish: (chart) => ({
      ...finish(chart),
      subtitle: [chart.subtitle, subtitleOf([remark])].filter(Boolean).join(". ") || undefined,
    }),
  });

/** The points of an earlier table do not show the cases that it left out. */
function exclusionsOf({ source }: GroupingStep, rows: readonly Row[]): Message | false {
  const count = sum(rows.map(({ excluded }) => Number(excluded ?? 0)));
  return "source" in source && count > 0 && message("fit-excludes", { count });
}

/** A row with no fit has no figure. Its note says why. */
export function fitFigures(plan: Plan, steps: readonly Step[], tables: readonly Table[]): FitFigure[] {
  return steps.flatMap(({ name, pooled, fit, transform }) => {
    const tableOf = (wanted: string): Table | undefined => tables.find((table) => table.name === wanted);
    // A reduction that an earlier release stored lacks the residuals' other columns.
    if (!fit || fit.spec.save === false || (pooled && !tableOf(name)?.hidden)) return [];
    const table = tableOf(fit.name);
    const rows = table?.rows
      .map((row): Row => Object.fromEntries(table.columns.map((column, i) => [column, row[i]])))
      .filter((row) => row[fit.statistic.estimates[0]] !== null);
    if (fit.spec.cloud === undefined)
      return rows && rows.length <= MOST_APART
        ? rows.flatMap((row) => ofFit(fit, row, plan).map(withRemark(exclusionsOf(fit, [row]))))
        : ofFit(fit, undefined, plan).map(withRemark(exclusionsOf(fit, rows ?? [])));
    const remark =
      rows && rows.length > MOST_APART && message("first-fits-drawn", { shown: MOST_APART, count: rows.length });
    return (rows ?? [])
      .slice(0, MOST_APART)
      .flatMap((row) => ofCloud(fit, row, transform?.columns ?? []))
      .map(withRemark(remark));
  });
}
