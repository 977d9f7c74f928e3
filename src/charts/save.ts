import { InputError } from "../common/errors.ts";
import { checkReplaceable } from "../files/io/replace.ts";
import { writeAtomically } from "../files/io/write.ts";
import type { Chart } from "./chart.ts";
import { PNG_MARK, pngOf } from "./png.ts";
import { renderChart } from "./svg.ts";
import { FONT } from "./text.ts";

export const sourceCaption = (label: string | undefined): string | undefined => label && `From ${label} records`;

/** Every SVG of ours, of any release, has this class and this font. */
export const isOwnChart = (head: string): boolean =>
  (/^<svg [^>]*class="marks"/.test(head) && head.includes(`font-family="${FONT}"`)) ||
  head.slice(0, 100).includes(PNG_MARK);

export function checkChartPath(path: string): void {
  if (!/\.(?:svg|png)$/i.test(path))
    throw new InputError(`${path}: a plot is an SVG or a PNG file; end its name with .svg or .png`);
  checkReplaceable(path, isOwnChart);
}

export async function saveSvg(path: string, svg: string): Promise<void> {
  writeAtomically(path, /\.png$/i.test(path) ? await pngOf(svg) : svg);
}

export async function saveChart(path: string, charts: Chart | readonly Chart[], synthetic: boolean): Promise<void> {
  await saveSvg(path, renderChart(charts, sourceCaption(synthetic ? "synthetic" : undefined)));
}
