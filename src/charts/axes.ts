import { nice, ticks } from "d3-array";
import { log10 } from "../common/elementary.ts";
import { significant } from "../common/numbers.ts";
import type { Limits } from "./chart.ts";
import { widthOf } from "./text.ts";

export const TICK_SIZE = 12;

export interface Axis {
  /** From 0 at the axis's start to 1 at its end. */
  scale(value: number | string): number;
  /** A minor tick has a grid line and no label. */
  readonly ticks: readonly { readonly position: number; readonly label?: string }[];
}

export interface Space {
  /** In pixels. */
  readonly length: number;
  readonly isVertical: boolean;
}

function numberText(value: number, decimals?: number): string {
  const size = Math.abs(value);
  let text = decimals === undefined ? String(significant(value, 10)) : value.toFixed(decimals);
  if (size > 0 && (size < 1e-4 || size >= 1e6)) text = significant(value, 8).toExponential().replace("e+", "e");
  return text.replaceAll("-", "−");
}

/** Labels ticks greedily, in the order of `wanted`, and skips a label that would overlap another. */
function labelled(
  all: readonly number[],
  wanted: readonly number[],
  scale: Axis["scale"],
  textOf: (value: number) => string,
  { length, isVertical }: Space,
): Axis {
  const margin = (value: number): number => (isVertical ? 0.6 * TICK_SIZE : widthOf(textOf(value), TICK_SIZE) / 2 + 3);
  const taken: number[] = [];
  for (const value of wanted)
    if (taken.every((other) => Math.abs(scale(value) - scale(other)) * length >= margin(value) + margin(other)))
      taken.push(value);
  return {
    scale,
    ticks: [...new Set([...all, ...taken])].map((value) => ({
      position: scale(value),
      label: taken.includes(value) ? textOf(value) : undefined,
    })),
  };
}

/** With `areIntegers`, no tick falls between two integers. */
export function linearAxis(low: number, high: number, { min, max }: Limits, space: Space, areIntegers: boolean): Axis {
  let [from, to] = [min ?? Math.min(low, max ?? low), max ?? Math.max(high, min ?? high)];
  if (to - from <= 1e-9 * Math.abs(to)) {
    const margin = Math.abs(to) / 10 || 1;
    [from, to] = [min ?? (from === 0 && max === undefined ? 0 : from - margin), max ?? to + margin];
  }
  const count = Math.max(
    2,
    Math.min(Math.round(space.length / (space.isVertical ? 40 : 55)), areIntegers ? to - from : Infinity),
  );
  // Rounding the ends to half a tick step wastes less space.
  const rounded = nice(from, to, 2 * count);
  [from, to] = [min ?? rounded[0], max ?? rounded[1]];
  const all = ticks(from, to, count);
  const decimals = Math.max(0, ...all.map((value) => (String(significant(value, 10)).split(".")[1] ?? "").length));
  const scale = (value: number | string): number => (Number(value) - from) / (to - from);
  const axisWith = (wanted: readonly number[]): Axis =>
    labelled(all, wanted, scale, (value) => numberText(value, Math.min(decimals, 10)), space);
  const whole = axisWith(all);
  // If the labels overlap, label every second tick.
  return whole.ticks.every(({ label }) => label)
    ? whole
    : axisWith(all.filter((value) => Math.round(value / (all[1] - all[0])) % 2 === 0));
}

/** The ends are at 1, 2, 3 or 5 times a power of ten, and both are labelled. */
export function logAxis(low: number, high: number, { min, max }: Limits, space: Space): Axis {
  const [least, most] = [min ?? Math.min(low, max ?? low), max ?? Math.max(high, min ?? high)];
  const first = Math.floor(log10(least)) - 1;
  const powers = Array.from({ length: Math.ceil(log10(most)) - first + 2 }, (_, i) => first + i);
  const multiples = (...digits: number[]): number[] =>
    powers.flatMap((power) => digits.map((digit) => Number(`${digit}e${power}`)));
  const tolerance = least === most ? -1e-9 : 1e-9;
  const from = min ?? (multiples(1, 2, 3, 5).findLast((value) => value <= least * (1 + tolerance)) as number);
  const to = max ?? (multiples(1, 2, 3, 5).find((value) => value >= most * (1 - tolerance)) as number);
  const within = (...digits: number[]): number[] =>
    multiples(...digits).filter((value) => value >= from && value <= to);
  const decades = log10(to / from);
  const scale = (value: number | string): number => log10(Number(value) / from) / decades;
  const all = decades > 5 ? within(1) : within(1, 2, 3, 4, 5, 6, 7, 8, 9);
  const wanted = [
    from,
    to,
    ...within(1),
    ...(decades > 3.5 ? [] : [...within(5), ...within(2)]),
    ...(decades > 1 ? [] : all),
  ];
  return labelled(all, [...new Set(wanted)], scale, numberText, space);
}

/** A label needs `pitch` pixels. If there is no space for all, every nth is shown. */
export function categoryAxis(names: readonly string[], { length }: Space, pitch: number): Axis {
  const positions = new Map(names.map((name, i) => [name, (i + 0.5) / names.length]));
  const stride = Math.ceil((names.length * pitch) / length);
  return {
    scale: (name) => positions.get(String(name)) as number,
    ticks: [...positions].filter((_, i) => i % stride === 0).map(([label, position]) => ({ position, label })),
  };
}
