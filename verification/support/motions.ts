// Ground motions that have closed-form responses. Each function writes a record's file, and returns its path.

import { writeCsv } from "./study.ts";

/** m/s². It is stated again here, so that a wrong value in quakesweep would show. */
export const G = 9.80665;

export function recordOf(dt: number, seconds: number, at: (time: number) => number, path?: string): string {
  const rows = Array.from({ length: Math.round(seconds / dt) + 1 }, (_, i) => ({
    "time (s)": (i * dt).toFixed(4),
    "acc (m/s2)": at(i * dt).toFixed(10),
  }));
  return writeCsv(rows, path);
}

/** 1 m/s² from the first instant, for 4 s. */
export const stepRecord = (): string => recordOf(0.01, 4, () => 1);

/** A triangle 0.002 s wide, which changes the ground's velocity by 1 m/s. */
export const impulseRecord = (): string => recordOf(0.001, 0.2, (time) => (Math.round(time * 1000) === 20 ? 1000 : 0));

/** The peak of a linear oscillator under a step load, over its static displacement. */
export const stepOvershoot = (damping: number): number =>
  1 + Math.exp((-Math.PI * damping) / Math.sqrt(1 - damping ** 2));

/** The free vibration of a linear oscillator from a displacement u0 and a velocity v0, as [u, v] at a time. */
export function freeVibration(omega: number, damping: number, u0: number, v0: number): (time: number) => number[] {
  const [decay, damped] = [damping * omega, omega * Math.sqrt(1 - damping ** 2)];
  return (time) => {
    const [cos, sin, envelope] = [Math.cos(damped * time), Math.sin(damped * time), Math.exp(-decay * time)];
    return [
      envelope * (u0 * cos + ((v0 + decay * u0) / damped) * sin),
      envelope * (v0 * cos - ((decay * v0 + omega ** 2 * u0) / damped) * sin),
    ];
  };
}

/** The root of a function that rises through zero between `low` and `high`, by bisection. */
export function rootOf(rising: (x: number) => number, low: number, high: number): number {
  const middle = (low + high) / 2;
  if (high - low < 1e-12) return middle;
  return rising(middle) < 0 ? rootOf(rising, middle, high) : rootOf(rising, low, middle);
}
