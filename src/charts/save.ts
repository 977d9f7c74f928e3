import { InputError } from "../common/errors.ts";
import { writeWhole } from "../files/write.ts";
import type { Chart } from "./chart.ts";

export const stampFor = (label: string | undefined): string | undefined => label && `From ${label} records`;

/** Vega loads only when there is something to draw. */
export async function saveChart(path: string, chart: Chart, synthetic: boolean): Promise<void> {
  if (!/\.svg$/i.test(path)) throw new InputError(`${path}: a plot is an SVG file; end its name with .svg`);
  writeWhole(path, await (await import("./svg.ts")).renderChart(chart, stampFor(synthetic ? "synthetic" : undefined)));
}
