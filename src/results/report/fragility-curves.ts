// For a study that lists no figures: the curves that its fragility tables have fitted.

import type { Chart, Point } from "../../charts/chart.ts";
import { evenSample } from "../../charts/drawable.ts";
import { nameOf } from "../../charts/labels.ts";
import { MOST_COLOURS } from "../../charts/styles.ts";
import { display } from "../../common/display.ts";
import { exp, log } from "../../common/elementary.ts";
import { counted } from "../../common/words.ts";
import { message } from "../../diagnostics/diagnostic.ts";
import { normalCdf } from "../../stats/normal.ts";
import type { Job } from "../../sweep/job/job.ts";
import type { TableSpec } from "../../tables/spec/spec.ts";
import type { ResultTable, Row } from "../tables/table-info.ts";
import { subtitleOf } from "./figure-source.ts";

const MOST_CURVES = 200;
const POINTS = 81;
/** A curve is drawn this many dispersions to each side of its median: from 0.6% to 99.4%. */
const Z_LIMIT = 2.5;

function curveOf({ median, dispersion }: Row): Point[] {
  return Array.from({ length: POINTS }, (_, i) => {
    const z = Z_LIMIT * ((2 * i) / (POINTS - 1) - 1);
    return { x: exp(log(Number(median)) + z * Number(dispersion)), y: normalCdf(z) };
  });
}

function chartOf(name: string, table: ResultTable, spec: TableSpec): Chart | undefined {
  const { fragility, intensity = "intensity" } = spec;
  const { title, keys, rows, units } = table;
  const fitted = rows.filter(({ median, dispersion }) => typeof median === "number" && typeof dispersion === "number");
  if (fitted.length === 0) return undefined;
  const byMedian = (a: Row, b: Row): number => Number(a.median) - Number(b.median);
  const shown = fitted.length > MOST_CURVES ? evenSample(fitted.toSorted(byMedian), MOST_CURVES) : fitted;
  const nameOfRow = (row: Row): string => keys.map((key) => display(row[key])).join(", ") || "Fitted";
  const omissions = [
    message("fitted-to", { condition: fragility }),
    fitted.length < rows.length && message("fits-not-drawn", { count: rows.length - fitted.length }),
    shown.length < fitted.length && message("curves-thinned", { shown: shown.length, count: fitted.length }),
  ];
  const areFew = shown.length <= MOST_COLOURS;
  return {
    title: `Fragility curves: ${title ?? name}`,
    subtitle: subtitleOf(omissions),
    xTitle: nameOf(String(intensity)) + (units.median ? ` (${units.median})` : ""),
    yTitle: "Probability",
    legendTitle: keys.map((key) => nameOf(key)).join(", ") || undefined,
    series: areFew ? shown.map((row) => ({ name: nameOfRow(row), points: curveOf(row) })) : [],
    behind: areFew ? undefined : { name: `Each of ${counted(shown.length, "row")}`, lines: shown.map(curveOf) },
  };
}

/** A table with no fit at all has no chart. Its notes say why. */
export function fragilityCharts({ tables: specs }: Job, tables: Readonly<Record<string, ResultTable>>): Chart[] {
  return Object.entries(specs)
    .filter(([name, spec]) => spec.fragility !== undefined && Object.hasOwn(tables, name))
    .flatMap(([name, spec]) => chartOf(name, tables[name], spec) ?? []);
}
