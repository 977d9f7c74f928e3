// Seeded random frames that use every kind of part.

import { Random } from "../../src/common/random.ts";
import { NEEDED } from "./oscillators.ts";

const RULES = ["bilinear", "bilinear", "clough", "takeda", "takeda-trilinear", "flag", "bouc-wen"];

/** One or two storeys and bays on soil springs, with a deck on a bearing, and perhaps a gap and a damper. */
export function randomBridge(seed) {
  const random = new Random(seed);
  const oneOf = (...items) => items[random.index(items.length)];
  const rules = oneOf(RULES, RULES, RULES, [...RULES, "imk"]);
  const rule = (strength) => {
    const model = oneOf(...rules);
    const isUnequal = ["bilinear", "clough", "takeda"].includes(model) && oneOf(true, false);
    const innerLoops = model === "takeda" ? oneOf(true, false) : undefined;
    const values = { model, ...NEEDED[model], innerLoops, postYieldRatio: oneOf(0, 0.02, 0.1) };
    return [isUnequal ? [strength, strength * random.between(0.7, 1.5)] : strength, values];
  };
  const hinge = (strength) => {
    const [yieldMoment, values] = rule(strength * random.between(0.8, 1.2));
    return { yieldMoment, stiffness: oneOf(undefined, random.between(2e9, 2e10)), ...values };
  };
  const spring = (stiffness, strength) => {
    const [yieldForce, values] = rule(strength * random.between(0.7, 1.3));
    return { stiffness: stiffness * random.between(0.5, 2), yieldForce, ...values };
  };

  const [storeys, bays, gravity] = [oneOf(1, 2), oneOf(1, 2), oneOf(true, false)];
  const [nodes, members, springs] = [{}, [], []];
  for (let floor = 0; floor <= storeys; floor++)
    for (let line = 0; line <= bays; line++) {
      const node = `n${floor}${line}`;
      nodes[node] = {
        x: 6 * line,
        y: 4 * floor,
        mass: random.between(1e4, 3e4),
        fix: floor === 0 && ["y", "rotation"],
      };
      const section = { E: 2.5e10, A: 0.5, I: random.between(0.005, 0.02), rigidEnds: oneOf([0, 0], [0.3, 0.3]) };
      if (floor === 0) springs.push({ node, direction: "x", ...spring(2e8, 4e5), dashpot: oneOf(undefined, 1e6) });
      else
        members.push({
          name: `c${floor}${line}`,
          from: `n${floor - 1}${line}`,
          to: node,
          ...section,
          hinge: hinge(3e5),
        });
      if (floor > 0 && line > 0)
        members.push({ from: `n${floor}${line - 1}`, to: node, ...section, massPerLength: 800, hinge: hinge(2.5e5) });
    }

  nodes.deck = { x: 0, y: 4 * storeys, massX: random.between(3e4, 1e5), fix: ["y", "rotation"] };
  const ends = { from: `n${storeys}0`, to: "deck", direction: "x" };
  const stop = { name: "stop", ...ends, gap: oneOf(-1, 1) * random.between(0.003, 0.02) };
  const damper = {
    name: "damper",
    ...ends,
    dashpot: random.between(5e4, 2e5),
    velocityExponent: oneOf(0.3, 0.6, 1, 1.5),
  };
  const links = [
    { name: "bearing", ...ends, ...spring(1e7, 8e4), damping: oneOf(undefined, 0.03) },
    ...oneOf([], [{ ...stop, stiffness: 1e8 }], [{ ...stop, ...spring(5e7, 1e5) }]),
    ...oneOf([], [damper], [{ ...damper, stiffness: 3e7, inSeries: true }]),
  ];
  const rayleigh = oneOf(undefined, "by-part", { mass: 0.3, stiffness: 0.003 });
  return { nodes, members, springs, links, gravity, rayleigh, top: "deck", footing: "n00" };
}
