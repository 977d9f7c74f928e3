// The loop of each hysteresis rule but imk, with its parameters marked. k is the stiffness at yield.

import type { Chart } from "../../../src/charts/chart.ts";
import { AXES, arrowAt, endOf, type Given, loopOf, pathOf, settingsOf, within } from "./springs.ts";

const POST_YIELD = "slope = postYieldRatio × k";

export function bilinearLoop(): Chart {
  const rule = { model: "bilinear", postYieldRatio: 0.1 } satisfies Given;
  const [peak, reverseYield] = [endOf(rule, 4), endOf(rule, 4, 2)];
  return {
    ...AXES,
    ...within(6, 2),
    title: "The bilinear rule",
    subtitle: settingsOf(rule),
    series: [loopOf("Force", rule, [4, -4, 4])],
    annotations: [
      { at: endOf(rule, 1), text: "yield point", offset: [-25, -35] },
      { at: endOf(rule, 0.4), text: "slope = k", offset: [-35, 0] },
      { at: endOf(rule, 2.5), text: POST_YIELD, offset: [0, -30] },
      { at: endOf(rule, 4, -4, -3), text: "unloading\nslope = k", offset: [-35, -30] },
      { at: peak, to: [4.5, peak[1]] },
      { at: reverseYield, to: [4.5, reverseYield[1]] },
      { at: [4.4, peak[1]], to: [4.4, reverseYield[1]], line: "dimension", text: "2 × yield\nforce", offset: [6, 0] },
      arrowAt(rule, 3.4),
      arrowAt(rule, 4, -1),
    ],
  };
}

export function cloughLoop(): Chart {
  const rule = { model: "clough", postYieldRatio: 0.1, unloadingExponent: 0 } satisfies Given;
  return {
    ...AXES,
    ...within(6, 2),
    title: "Clough's rule",
    subtitle: settingsOf(rule),
    series: [loopOf("Force", rule, [3, -3, 4.5, -4.5])],
    annotations: [
      { at: endOf(rule, 0.75), text: "slope = k", offset: [-35, -25] },
      { at: endOf(rule, 2), text: POST_YIELD, offset: [-15, -50] },
      { at: endOf(rule, 3, -3, 4.5, 3.6), text: "unloading slope = k,\nas unloadingExponent is 0", offset: [0, 75] },
      {
        at: endOf(rule, 3, -3, -1),
        text: "reloading aims at the largest\nearlier point on that side",
        offset: [-45, -40],
      },
      { at: endOf(rule, 3), text: "largest earlier point", offset: [15, -35] },
      {
        at: endOf(rule, 3, -1),
        text: "on a side that has not yielded,\nreloading aims at the yield point",
        offset: [20, 45],
      },
      arrowAt(rule, 3, -3, 1.5),
      arrowAt(rule, 3, -3, 4.5, 1.5),
    ],
  };
}

function innerLoops(rule: Given): Chart {
  const path = [4, -4, 2, -0.5];
  const [without, inner] = [false, true].map((innerLoops) => ({ ...rule, innerLoops }));
  const reloading = (given: Given) => pathOf(given, [...path, 4], 0.05).slice(pathOf(given, path, 0.05).length - 1);
  return {
    ...AXES,
    ...within(6, 2),
    title: "Reloading after a small cycle",
    series: [
      { name: "innerLoops: false", points: reloading(without), isBold: true },
      { name: "innerLoops: true", points: reloading(inner), isBold: true },
      loopOf("The path before", rule, path),
    ],
    annotations: [
      {
        at: endOf(rule, 4, -4, 2),
        text: "innerLoops: true\naims first at this earlier turning point",
        offset: [-60, -55],
      },
      {
        at: endOf(without, ...path, 1.5),
        text: "innerLoops: false\naims straight at the largest point",
        offset: [15, 105],
      },
      { at: endOf(rule, 4), text: "largest point", offset: [0, -20] },
      { at: endOf(rule, ...path), text: "reloading starts", offset: [20, 70] },
    ],
  };
}

export function takedaLoops(): Chart[] {
  const rule = { model: "takeda", postYieldRatio: 0.1, unloadingExponent: 0.4 } satisfies Given;
  const peak = endOf(rule, 4.5);
  const loop: Chart = {
    ...AXES,
    ...within(6, 2),
    title: "Takeda's rule",
    subtitle: settingsOf(rule),
    series: [loopOf("Force", rule, [4.5, -4.5, 4.5])],
    annotations: [
      { at: endOf(rule, 0.85), text: "slope = k", offset: [-35, -25] },
      { at: endOf(rule, 3), text: POST_YIELD, offset: [-25, -40] },
      { at: peak, text: "ductility μ", offset: [0, -20] },
      { at: peak, to: [peak[0] - peak[1], 0], text: "slope = k", offset: [25, 10] },
      { at: endOf(rule, 4.5, 2.6), text: "unloading slope\n= k / μ^unloadingExponent", offset: [0, 75] },
      {
        at: endOf(rule, 4.5, -4.5, -1),
        text: "reloading aims at the largest\nearlier point on that side",
        offset: [-45, -40],
      },
      arrowAt(rule, 4.5, 0.3),
      arrowAt(rule, 4.5, -4.5, -3),
    ],
  };
  return [loop, innerLoops(rule)];
}

export function trilinearLoop(): Chart {
  const rule = {
    model: "takeda-trilinear",
    crackingForceRatio: 0.4,
    crackingDisplacementRatio: 0.15,
    postYieldRatio: 0.1,
    unloadingExponent: 0.4,
  } satisfies Given;
  const [x, y] = endOf(rule, rule.crackingDisplacementRatio);
  return {
    ...AXES,
    ...within(2.5, 1.5),
    title: "Takeda's trilinear rule",
    subtitle: settingsOf(rule),
    series: [loopOf("Force", rule, [2, -2, 2])],
    annotations: [
      { at: [x, y], text: "cracking point, at\n(crackingDisplacementRatio,\ncrackingForceRatio)", offset: [-60, -50] },
      { at: endOf(rule, 1), text: "yield point", offset: [-30, -20] },
      { at: endOf(rule, 1.5), text: POST_YIELD, offset: [0, -25] },
      { at: [-x, -y], to: endOf(rule, 1) },
      { at: [-x, -y], text: "the dashed line from the opposite\ncracking point has the slope ky", offset: [25, 75] },
      { at: endOf(rule, 2, 1), text: "unloading slope\n= ky / μ^unloadingExponent", offset: [10, 55] },
      { at: endOf(rule, 2), text: "ductility μ", offset: [0, 45] },
      arrowAt(rule, 2, -1.6),
      arrowAt(rule, 2, -2, -1.2),
    ],
  };
}

export function flagLoop(): Chart {
  const rule = { model: "flag", postYieldRatio: 0.1, flagHeight: 0.6 } satisfies Given;
  const closing = endOf(rule, 4, 1 - rule.flagHeight);
  return {
    ...AXES,
    ...within(5, 2),
    title: "The flag-shaped rule",
    subtitle: settingsOf(rule),
    series: [loopOf("Force", rule, [4, -4, 0])],
    annotations: [
      { at: endOf(rule, 1), to: [-0.6, 1] },
      { at: closing, to: [-0.6, closing[1]] },
      { at: [-0.5, 1], to: [-0.5, closing[1]], line: "dimension", text: "flagHeight × yield force", offset: [-6, 0] },
      { at: endOf(rule, 2.5), text: POST_YIELD, offset: [0, -30] },
      { at: endOf(rule, 4, 3.7), text: "slope = k", offset: [15, 25] },
      { at: endOf(rule, 4, 0), text: "no displacement is left\nat zero force", offset: [35, 35] },
      arrowAt(rule, 3.4),
      arrowAt(rule, 4, 1.8),
    ],
  };
}

export function boucWenLoop(): Chart {
  const rule = { model: "bouc-wen", postYieldRatio: 0.1 } satisfies Given;
  const [round, sharp] = [1, 10].map((sharpness) => ({ ...rule, sharpness }));
  return {
    ...AXES,
    ...within(5, 2),
    title: "The Bouc–Wen rule",
    subtitle: settingsOf(rule),
    series: [round, sharp].map((each) => ({
      name: `sharpness: ${each.sharpness}`,
      points: pathOf(each, [4, -4, 4], 0.05),
    })),
    annotations: [
      { at: endOf(round, 1), text: "a small sharpness\ngives a round corner", offset: [-15, 68] },
      { at: endOf(sharp, 4, -4, -2), text: "a large sharpness\ngives a sharp corner", offset: [-25, -40] },
      { at: endOf(sharp, 3), text: POST_YIELD, offset: [0, -25] },
      { at: endOf(sharp, 4, 3.3), text: "unloading\nslope = k", offset: [25, 25] },
      arrowAt(sharp, 4, -1),
    ],
  };
}
