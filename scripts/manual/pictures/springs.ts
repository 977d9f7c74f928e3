// What the pictures of hysteresis rules share. Each spring has a stiffness of 1 and a yield force of 1.

import * as z from "zod";
import { type Annotation, type Chart, type Point, type Series, vertices } from "../../../src/charts/chart.ts";
import { hysteresisOf, hysteresisShape } from "../../../src/dynamics/hysteresis/parameters.ts";
import { createSpring } from "../../../src/dynamics/hysteresis/rules.ts";
import type { Spring } from "../../../src/dynamics/hysteresis/spring.ts";

/** A rule and its parameters, as a study file gives them. */
export type Given = z.input<z.ZodObject<typeof hysteresisShape>>;
export type Place = Annotation["at"];

const STEP = 0.01;

const springOf = (given: Given): Spring =>
  createSpring(hysteresisOf(z.strictObject(hysteresisShape).parse(given)), 1, 1);

/** The spring's path from rest, through each of the displacements in turn. */
export function pathOf(given: Given, displacements: readonly number[], step = STEP): Point[] {
  const spring = springOf(given);
  const points = [{ x: 0, y: 0 }];
  for (const to of displacements) {
    const from = points[points.length - 1].x;
    const count = Math.ceil(Math.abs(to - from) / step);
    for (let i = 1; i <= count; i++) {
      const x = from + ((to - from) * i) / count;
      points.push({ x, y: spring.move(x) });
    }
  }
  return points;
}

/** Where that path ends. */
export function endOf(given: Given, ...displacements: number[]): Place {
  const { x, y } = pathOf(given, displacements).at(-1) as Point;
  return [Number(x), y];
}

/** An arrow on the path, just before its end. */
export function arrowAt(given: Given, ...displacements: number[]): Annotation {
  const [before, end] = [0, ...displacements].slice(-2);
  const start = end - 0.05 * Math.sign(end - before);
  return { at: endOf(given, ...displacements.slice(0, -1), start), to: endOf(given, ...displacements), line: "arrow" };
}

/** It keeps some points between the corners, since a chart puts dots on a line of few points. */
export function loopOf(name: string, given: Given, displacements: readonly number[]): Series {
  const path = pathOf(given, displacements);
  const corners = new Set(vertices(path));
  return { name, points: path.filter((point, i) => corners.has(point) || i % 50 === 0) };
}

export const settingsOf = (given: object): string =>
  Object.entries(given)
    .map(([name, value]) => `${name}: ${value}`)
    .join(", ");

export const AXES = {
  xTitle: "Displacement over the yield displacement",
  yTitle: "Force over the yield force",
  width: 560,
  height: 320,
} satisfies Partial<Chart>;

export const within = (x: number, y: number): Pick<Chart, "xLimits" | "yLimits"> => ({
  xLimits: { min: -x, max: x },
  yLimits: { min: -y, max: y },
});
