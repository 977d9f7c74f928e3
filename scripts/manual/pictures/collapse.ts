// Springs that lose their strength: the rule imk, and P–Δ.

import type { Chart } from "../../../src/charts/chart.ts";
import { collapseDuctility } from "../../../src/dynamics/hysteresis/rules.ts";
import { AXES, endOf, type Given, loopOf, type Place, pathOf, settingsOf, within } from "./springs.ts";

const IMK = {
  model: "imk",
  postYieldRatio: 0.1,
  cappingDuctility: 4,
  postCappingRatio: -0.25,
  residualStrengthRatio: 0.3,
  ultimateDuctility: 11,
} satisfies Given;

function backbone(): Chart {
  const { cappingDuctility: cap, ultimateDuctility: ultimate, residualStrengthRatio: residual } = IMK;
  return {
    ...AXES,
    height: 240,
    xLimits: { min: 0, max: 12 },
    yLimits: { min: 0, max: 1.6 },
    title: "The IMK rule: its backbone",
    subtitle: settingsOf(IMK),
    series: [{ name: "Force", points: pathOf(IMK, [12], 0.025) }],
    annotations: [
      { at: endOf(IMK, 0.4), text: "slope = k", offset: [20, 0] },
      { at: endOf(IMK, 2), text: "slope = postYieldRatio × k", offset: [0, -45] },
      { at: endOf(IMK, cap), to: [cap, 0], text: "cappingDuctility", offset: [-6, -15] },
      { at: endOf(IMK, 5.5), text: "slope = postCappingRatio × k", offset: [25, -25] },
      { at: [8.5, 0], to: [8.5, residual], line: "dimension", text: "residualStrengthRatio", offset: [-6, 0] },
      { at: [ultimate, residual], text: "it fails at\nultimateDuctility", offset: [0, -30] },
    ],
  };
}

function deterioration(): Chart {
  const rule = { ...IMK, energyCapacity: 30 };
  const cycles = [3, -3, 3, -3, 3, -3, 3];
  return {
    ...AXES,
    ...within(5, 1.6),
    height: 260,
    title: "Cyclic deterioration",
    subtitle: `The same, with energyCapacity: ${rule.energyCapacity}`,
    series: [loopOf("Force", rule, cycles)],
    annotations: [
      { at: endOf(rule, 3), text: "first cycle", offset: [20, -10] },
      { at: endOf(rule, ...cycles), text: "fourth cycle", offset: [20, 10] },
      {
        at: endOf(rule, ...cycles.slice(0, -1), -1),
        text: "each cycle lowers the strength\nand the stiffness; a smaller\nenergyCapacity lowers them faster",
        offset: [-15, -65],
      },
    ],
  };
}

function pinching(): Chart {
  const pinch = { pinchForce: 0.25, pinchDisplacement: 0.4 };
  const rule = { ...IMK, ...pinch };
  const target = endOf(rule, 4);
  const aim: Place = [target[0], pinch.pinchForce * target[1]];
  const unloaded = target[0] - target[1];
  const [x, y] = endOf(rule, 4, -4, (1 - pinch.pinchDisplacement) * unloaded);
  return {
    ...AXES,
    ...within(5, 1.6),
    xLimits: { min: -5, max: 7 },
    height: 260,
    title: "Pinching",
    subtitle: `The same backbone, with ${settingsOf(pinch)}`,
    series: [loopOf("Force", rule, [4, -4, 4, -4])],
    annotations: [
      { at: target, text: "target", offset: [10, 0] },
      { at: [x, y], to: aim },
      { at: aim, text: "pinchForce ×\nthe target's force", offset: [5, 0] },
      { at: [x, y], text: "the pinch ends here", offset: [-110, -45] },
      { at: [x, y], to: [x, -0.7] },
      { at: [unloaded, 0], text: "u0, left by unloading\nfrom the target", offset: [25, 25] },
      { at: [unloaded, 0], to: [unloaded, -0.7] },
      { at: [x, -0.6], to: [unloaded, -0.6], line: "dimension", text: "pinchDisplacement × u0", offset: [0, 14] },
    ],
  };
}

export const imkLoops = (): Chart[] => [backbone(), deterioration(), pinching()];

export function pDelta(): Chart {
  const rule = { model: "bilinear", postYieldRatio: 0.05 } satisfies Given;
  const stabilityCoefficient = 0.15;
  const collapse = collapseDuctility(rule, stabilityCoefficient);
  const spring = pathOf(rule, [collapse], 0.05);
  const net = (x: number, force: number): number => Math.max(0, force - stabilityCoefficient * x);
  const [x, force] = endOf(rule, 5);
  return {
    ...AXES,
    height: 280,
    xLimits: { min: 0, max: 11 },
    yLimits: { min: 0, max: 1.6 },
    title: "P–Δ lowers the backbone",
    subtitle: settingsOf({ ...rule, stabilityCoefficient }),
    series: [
      { name: "The spring alone", points: spring },
      { name: "With P–Δ", points: spring.map(({ x, y }) => ({ x, y: net(Number(x), y) })) },
    ],
    annotations: [
      { at: endOf(rule, 3), text: "slope = postYieldRatio × k", offset: [0, -35] },
      {
        at: [x, force],
        to: [x, net(x, force)],
        line: "dimension",
        text: "stabilityCoefficient × k × displacement",
        offset: [6, 0],
      },
      { at: [collapse, 0], text: "collapse:\nno force is left", offset: [0, -35] },
    ],
  };
}
