import { expect, test } from "vitest";
import { curveOf } from "../../src/one-shot/overlay.ts";
import { spectrumCharts } from "../../src/one-shot/spectrum-figure.ts";

const overlayOf = (...rows) => ({ name: "code", si: "m/s²", points: rows.map(([x, y]) => ({ x, y })) });

/** A linear ramp, a plateau and a branch of T^(−5/3). */
const code = (period) => (period < 0.3 ? 8 + 40 * period : 20 * Math.min(1, (period / 0.7) ** (-5 / 3)));
const corners = [0, 0.3, 0.7, 5].map((period) => [period, code(period)]);

test.each(["none", "x", "y", "both"])("a code spectrum given by its corners is drawn true, with --log %s", (axes) => {
  const family = { quantity: "sa", si: "m/s²", unit: "gal", setting: "", curves: [{ name: "r", values: [1, 1] }] };
  const units = () => ({ factor: 100 });
  const drawing = { periods: [0.1, 3], overlays: [overlayOf(...corners)], units, remark: "", noun: "record", axes };
  const { points } = spectrumCharts([family], drawing)[0].series.find(({ reference }) => reference);
  expect([points[0].x, points.at(-1).x]).toEqual([0.1, 3]);
  const middle = (a, b, isLog) => (isLog ? Math.sqrt(a * b) : (a + b) / 2);
  for (const [i, to] of points.slice(1).entries()) {
    const x = middle(points[i].x, to.x, ["x", "both"].includes(axes));
    const y = middle(points[i].y, to.y, ["y", "both"].includes(axes));
    expect(Math.abs(y / (100 * code(x)) - 1)).toBeLessThan(3e-4);
  }
});

test("falling periods, blanks and steps are kept to, and nothing is extrapolated", () => {
  expect(curveOf(overlayOf(...corners.toReversed()), 0, 3)).toEqual(curveOf(overlayOf(...corners), 0, 3));
  const curve = curveOf(overlayOf([0.5, 4], [0.7, Number.NaN], [1, 4], [1, 2], [2, 2]), 0.1, 3);
  expect([curve[0].x, curve.at(-1).x]).toEqual([0.5, 2]);
  expect(curve.filter(({ x }) => x === 1).map(({ y }) => y)).toEqual([4, 2]);
  expect(curve.filter(({ x, y }) => x !== 1 && y !== (x < 1 ? 4 : 2))).toEqual([]);
});
