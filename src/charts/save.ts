import { InputError } from "../common/errors.ts";
import { checkReplaceable } from "../files/replace.ts";
import { writeWhole } from "../files/write.ts";
import type { Chart } from "./chart.ts";

export const stampFor = (label: string | undefined): string | undefined => label && `From ${label} records`;

/** Every chart of ours has Vega's own opening, and this font. */
const isOwnChart = (svg: string): boolean =>
  /^<svg [^>]*class="marks"/.test(svg) && svg.includes('font-family="Arial, Helvetica, sans-serif"');

export function checkChartPath(path: string): void {
  if (!/\.svg$/i.test(path)) throw new InputError(`${path}: a plot is an SVG file; end its name with .svg`);
  checkReplaceable(path, isOwnChart);
}

/** Vega loads only when there is something to draw. */
export async function saveChart(path: string, chart: Chart, synthetic: boolean): Promise<void> {
  writeWhole(path, await (await import("./svg.ts")).renderChart(chart, stampFor(synthetic ? "synthetic" : undefined)));
}
