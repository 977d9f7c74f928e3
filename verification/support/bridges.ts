// The fourteen bridges that OpenSees has solved, as quakesweep's models. data/README.md describes them.

import type { Frame } from "../../src/index.ts";

type Member = NonNullable<Frame["members"]>[number];
type Hinge = NonNullable<Member["hinge"]>;
type Link = NonNullable<Frame["links"]>[number];

function pier(hinge: Partial<Hinge>, more: Partial<Frame>): Frame {
  const base: Hinge = { at: "from", stiffness: 1e10, yieldMoment: 1.2e7, postYieldRatio: 0.004, ...hinge };
  return {
    nodes: { base: { x: 0, y: 0, fix: true }, top: { x: 0, y: 10, massX: 6e5, weight: more.gravity ? 5.88399e6 : 0 } },
    members: [{ name: "hinge", from: "base", to: "top", E: 3e10, A: 3, I: 0.35, hinge: base }],
    top: "top",
    rayleigh: { mass: 0.6, stiffness: 0 },
    ...more,
  };
}

function portal(model: "bilinear" | "clough", more: Partial<Frame>): Frame {
  const spring = { stiffness: 5e8, postYieldRatio: 0.005 };
  const column = { E: 2.5e10, A: 0.36, I: 0.0054, hinge: { at: "from", ...spring, yieldMoment: 6e5 } as const };
  const [weight, weightPerLength] = more.gravity ? [6e5, 5e4] : [0, 0];
  const hinge: Hinge = { ...spring, model, yieldMoment: [2.5e5, 5e5] };
  return {
    nodes: {
      leftBase: { x: 0, y: 0, fix: true },
      rightBase: { x: 8, y: 0, fix: true },
      left: { x: 0, y: 5, massX: 8e4, weight, load: 1 },
      right: { x: 8, y: 5, massX: 8e4, weight },
    },
    members: [
      { name: "base_left", from: "leftBase", to: "left", ...column },
      { name: "base_right", from: "rightBase", to: "right", ...column },
      { name: "beam", from: "left", to: "right", E: 2.5e10, A: 0.32, I: 0.008, weightPerLength, hinge },
    ],
    top: "left",
    rayleigh: { mass: 0.5, stiffness: 0.002 },
    ...more,
  };
}

function isolated(gravity: boolean): Frame {
  const hinge: Hinge = { at: "from", model: "clough", stiffness: 4e10, yieldMoment: 1.1e7, postYieldRatio: 0.01 };
  const bearing = { stiffness: 5e7, yieldForce: 6e5, postYieldRatio: 0.15, dashpot: 1.5e5 };
  return {
    gravity,
    nodes: {
      footing: { x: 0, y: 0, massX: 2.5e5, inertia: 1.5e6, fix: ["y"] },
      pier_top: { x: 0, y: 10, massX: 1.2e5, weight: gravity ? 9.022118e6 : 0 },
      deck: { x: 0, y: 10, massX: 8e5, fix: ["y", "rotation"], load: 1 },
    },
    members: [{ name: "hinge", from: "footing", to: "pier_top", E: 3e10, A: 5, I: 1.5, hinge }],
    links: [{ name: "bearing", from: "pier_top", to: "deck", direction: "x", ...bearing }],
    springs: [
      { node: "footing", direction: "x", stiffness: 1.2e9, dashpot: 1.5e7 },
      { node: "footing", direction: "rotation", stiffness: 4e10, dashpot: 2e8 },
    ],
    top: "deck",
    footing: "footing",
    rayleigh: { mass: 0, stiffness: 0.008 },
  };
}

function twoDecks(...links: Pick<Link, "name" | "stiffness" | "gap">[]): Frame {
  const member = (n: number, I: number, stiffness: number): Member => ({
    name: `hinge${n}`,
    from: `base${n}`,
    to: `deck${n}`,
    E: 3e10,
    A: 3,
    I,
    hinge: { at: "from", stiffness, yieldMoment: 1.2e7, postYieldRatio: 0.01 },
  });
  return {
    nodes: {
      base1: { x: 0, y: 0, fix: true },
      deck1: { x: 0, y: 8, massX: 5e5 },
      base2: { x: 10, y: 0, fix: true },
      deck2: { x: 10, y: 8, massX: 8e5 },
    },
    members: [member(1, 0.4, 2e10), member(2, 0.15, 1e10)],
    links: links.map((link) => ({ from: "deck1", to: "deck2", direction: "x", ...link })),
    top: "deck1",
    rayleigh: { mass: 0.4, stiffness: 0.004 },
  };
}

/** The damper runs from the ground to the top, so that its deformation is the top's displacement. */
const damped = (damper: Partial<Link>): Frame =>
  pier(
    { postYieldRatio: 0.02 },
    {
      rayleigh: { mass: 0.25, stiffness: 0 },
      links: [{ name: "damper", from: "base", to: "top", direction: "x", ...damper }],
    },
  );

const CONTACT = { name: "contact", stiffness: 5e8, gap: -0.04 };

export const BRIDGES: Readonly<Record<string, Frame>> = {
  a1: pier({}, { gravity: true }),
  a2: pier({ model: "clough" }, { gravity: true }),
  a3: pier({}, { gravity: true, pDelta: false }),
  b1: portal("bilinear", { gravity: true }),
  b2: portal("clough", { gravity: true }),
  b3: portal("bilinear", { gravity: true, pDelta: false }),
  b4: portal("bilinear", {}),
  c1: isolated(false),
  c2: isolated(true),
  d1: twoDecks(CONTACT),
  d2: twoDecks(CONTACT, { name: "restrainer", stiffness: 4e7, gap: 0.03 }),
  d3: twoDecks(),
  e1: damped({ dashpot: 8e5, velocityExponent: 0.5 }),
  e2: damped({ dashpot: 7e5, velocityExponent: 0.3, stiffness: 6e7, inSeries: true }),
};
