import { nice, ticks } from "d3-array";
import { log10 } from "../common/elementary.ts";
import { significant } from "../common/numbers.ts";
import type { Limits } from "./chart.ts";
import { widthOf } from "./text.ts";

export const TICK_SIZE = 12;

export interface Axis {
  /** From 0 at the axis's start to 1 at its end. */
  shareOf(value: number | string): number;
  /** Some have a grid line and no label. */
  readonly ticks: readonly { readonly share: number; readonly label?: string }[];
}

export interface Room {
  readonly length: number;
  readonly isUpright: boolean;
}

function numberText(value: number, decimals?: number): string {
  const size = Math.abs(value);
  const isPlain = size === 0 || (size >= 1e-4 && size < 1e6);
  const text = !isPlain
    ? significant(value, 8).toExponential().replace("e+", "e")
    : decimals === undefined
      ? String(significant(value, 10))
      : value.toFixed(decimals);
  return text.replaceAll("-", "−");
}

/** Labels ticks in the order of `wanted`, where each has room beside those before it. */
function labelled(
  all: readonly number[],
  wanted: readonly number[],
  shareOf: Axis["shareOf"],
  textOf: (value: number) => string,
  { length, isUpright }: Room,
): Axis {
  const reach = (value: number): number => (isUpright ? 0.6 * TICK_SIZE : widthOf(textOf(value), TICK_SIZE) / 2 + 3);
  const taken: number[] = [];
  for (const value of wanted)
    if (taken.every((other) => Math.abs(shareOf(value) - shareOf(other)) * length >= reach(value) + reach(other)))
      taken.push(value);
  return {
    shareOf,
    ticks: [...new Set([...all, ...taken])].map((value) => ({
      share: shareOf(value),
      label: taken.includes(value) ? textOf(value) : undefined,
    })),
  };
}

/** `areWhole` says that the data are counts, which need no ticks between them. */
export function linearAxis(low: number, high: number, { min, max }: Limits, room: Room, areWhole: boolean): Axis {
  let [from, to] = [min ?? Math.min(low, max ?? low), max ?? Math.max(high, min ?? high)];
  if (to - from <= 1e-9 * Math.abs(to)) {
    const reach = Math.abs(to) / 10 || 1;
    [from, to] = [min ?? (from === 0 && max === undefined ? 0 : from - reach), max ?? to + reach];
  }
  const count = Math.max(
    2,
    Math.min(Math.round(room.length / (room.isUpright ? 40 : 55)), areWhole ? to - from : Infinity),
  );
  // An end that is round at half the ticks' step wastes less room.
  const rounded = nice(from, to, 2 * count);
  [from, to] = [min ?? rounded[0], max ?? rounded[1]];
  const all = ticks(from, to, count);
  const decimals = Math.max(0, ...all.map((value) => (String(significant(value, 10)).split(".")[1] ?? "").length));
  const shareOf = (value: number | string): number => (Number(value) - from) / (to - from);
  const axisWith = (wanted: readonly number[]): Axis =>
    labelled(all, wanted, shareOf, (value) => numberText(value, Math.min(decimals, 10)), room);
  const whole = axisWith(all);
  // Where not every tick has room for a label, the rounder half have one.
  return whole.ticks.every(({ label }) => label)
    ? whole
    : axisWith(all.filter((value) => Math.round(value / (all[1] - all[0])) % 2 === 0));
}

/** Its ends are at 1, 2, 3 or 5 times a power of ten, and both are labelled. */
export function logAxis(low: number, high: number, { min, max }: Limits, room: Room): Axis {
  const [least, most] = [min ?? Math.min(low, max ?? low), max ?? Math.max(high, min ?? high)];
  const first = Math.floor(log10(least)) - 1;
  const powers = Array.from({ length: Math.ceil(log10(most)) - first + 2 }, (_, i) => first + i);
  const marks = (...digits: number[]): number[] =>
    powers.flatMap((power) => digits.map((digit) => Number(`${digit}e${power}`)));
  const slack = least === most ? -1e-9 : 1e-9;
  const from = min ?? (marks(1, 2, 3, 5).findLast((value) => value <= least * (1 + slack)) as number);
  const to = max ?? (marks(1, 2, 3, 5).find((value) => value >= most * (1 - slack)) as number);
  const within = (...digits: number[]): number[] => marks(...digits).filter((value) => value >= from && value <= to);
  const decades = log10(to / from);
  const shareOf = (value: number | string): number => log10(Number(value) / from) / decades;
  const all = decades > 5 ? within(1) : within(1, 2, 3, 4, 5, 6, 7, 8, 9);
  const wanted = [
    from,
    to,
    ...within(1),
    ...(decades > 3.5 ? [] : [...within(5), ...within(2)]),
    ...(decades > 1 ? [] : all),
  ];
  return labelled(all, [...new Set(wanted)], shareOf, numberText, room);
}

/** Only every so many are named, where `pitch` pixels to a name leave no room for all. */
export function categoryAxis(names: readonly string[], { length }: Room, pitch: number): Axis {
  const places = new Map(names.map((name, i) => [name, (i + 0.5) / names.length]));
  const stride = Math.ceil((names.length * pitch) / length);
  return {
    shareOf: (name) => places.get(String(name)) as number,
    ticks: [...places].filter((_, i) => i % stride === 0).map(([label, share]) => ({ share, label })),
  };
}
