// Every record's spectrum, their mean, and any design spectrum.

import { type Chart, onSharedAxes, type Point } from "../charts/chart.ts";
import { nameOf } from "../charts/labels.ts";
import { groupBy } from "../common/collections.ts";
import { grouped } from "../common/words.ts";
import { type Diagnostic, warning } from "../diagnostics/diagnostic.ts";
import type { Units } from "./output-units.ts";
import { curveOf, factorOnto, type Overlay } from "./overlay.ts";
import { type Family, titleOf } from "./spectrum-curves.ts";

/** More records than this are grey lines. With the mean, these take all the colours but one. */
const MOST_NAMED = 5;

export interface Drawing {
  readonly periods: readonly number[];
  readonly overlays: readonly Overlay[];
  readonly units: Units;
  /** The oscillator in a few words. */
  readonly oscillator: string;
  /** "record" or "pair". */
  readonly noun: string;
  /** The logarithmic axes. */
  readonly axes?: "x" | "y" | "both" | "none";
}

function panelsOf(families: readonly Family[], { periods, overlays, units, oscillator, noun, axes }: Drawing): Chart[] {
  const [{ quantity, si, unit, curves }] = families;
  const pointsOf = (values: readonly (number | null)[]): Point[] =>
    periods.map((x, i) => ({ x, y: values[i] ?? Number.NaN }));
  const isPositive = families.every((family) =>
    family.curves.every(({ values }) => values.every((y) => y === null || y > 0)),
  );
  const isBroad = periods[periods.length - 1] >= 10 * periods[0];
  const scale = axes ?? (!isBroad ? "none" : isPositive && !/^residual/.test(quantity) ? "both" : "x");
  const name = titleOf(quantity) === quantity ? nameOf(quantity) : `Size of ${nameOf(quantity).toLowerCase()}`;
  const panel: Chart = {
    title: `${name} spectrum`,
    xTitle: "Period (s)",
    yTitle: `${name}${unit && ` (${unit})`}`,
    log: scale === "none" ? undefined : scale,
    width: 420,
    height: 300,
    series: [],
  };
  const references = overlays.flatMap((overlay) => {
    const factor = (factorOnto(overlay, quantity, si) ?? Number.NaN) * units(si).factor;
    const points = curveOf(overlay, periods[0], periods[periods.length - 1]).map(({ x, y }) => ({ x, y: factor * y }));
    return points.length > 0 && !Number.isNaN(factor) ? { name: overlay.name, reference: true, points } : [];
  });
  const sentences = (...parts: readonly string[]): string =>
    parts
      .filter(Boolean)
      .map((part) => part[0].toUpperCase() + part.slice(1))
      .join(". ");
  if (curves.length === 1) {
    const parts = families.map(({ setting }) => setting.split(", "));
    const shared = parts[0].filter((part) => parts.every((own) => own.includes(part)));
    const series = families.map(({ curves: [{ name: record, values }] }, i) => ({
      name: sentences(parts[i].filter((part) => !shared.includes(part)).join(", ")) || record,
      points: pointsOf(values),
    }));
    const subtitle = [curves[0].name, sentences(shared.join(", "), oscillator)].filter(Boolean).join(". ");
    return [{ ...panel, subtitle, series: [...series, ...references] }];
  }
  return families.map(({ setting, curves: own, mean = [] }): Chart => {
    const lines = own.map(({ name: record, values }) => ({ name: record, points: pointsOf(values) }));
    const average = { name: `Mean of ${grouped(own.length)}`, points: pointsOf(mean), isBold: true };
    return {
      ...panel,
      subtitle: sentences(setting, oscillator),
      series: [average, ...(own.length > MOST_NAMED ? [] : lines), ...references],
      behind: own.length > MOST_NAMED ? { name: `Each ${noun}`, lines: lines.map(({ points }) => points) } : undefined,
    };
  });
}

/** Panels in one unit share their axes. Plain numbers do only within a quantity. */
export function spectrumCharts(families: readonly Family[], drawing: Drawing): Chart[] {
  const quantities = [...groupBy(families, ({ quantity }) => quantity).values()];
  const kindOf = ([{ quantity, si }]: readonly Family[]): string => (si && !/^residual/.test(quantity) ? si : quantity);
  return [...groupBy(quantities, kindOf).values()].flatMap((alike) =>
    onSharedAxes(alike.flatMap((same) => panelsOf(same, drawing))),
  );
}

export const undrawnOverlays = (overlays: readonly Overlay[], charts: readonly Chart[]): Diagnostic[] =>
  overlays
    .filter(({ name }) => !charts.some(({ series }) => series.some((each) => each.reference && each.name === name)))
    .map(({ name, si }) => warning("overlay-not-drawn", { name, unit: si, hasUnit: si !== "" }));
