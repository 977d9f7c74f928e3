import { pushFrame } from "../../../src/index.ts";
import { type Case, percent, single } from "../../support/case.ts";
import { G } from "../../support/motions.ts";

const [MASS, HEIGHT, PLASTIC_MOMENT] = [1e5, 4, 3e5];

export const portalMechanism: Case = {
  name: "portal-mechanism",
  model:
    "A portal frame, 4 m high and carrying 100 t, is pushed until both ends of both columns have yielded, at 300 kN m.",
  source: "Closed form: the load of the sway mechanism is 4 Mp / H.",
  run() {
    const section = { E: 2e11, A: 0.1, I: 1e-3 };
    const column = { ...section, hinge: { yieldMoment: PLASTIC_MOMENT } };
    const { curve } = pushFrame({
      nodes: {
        a: { x: 0, y: 0, fix: true },
        b: { x: 0, y: HEIGHT, mass: MASS / 2 },
        c: { x: 6, y: HEIGHT, mass: MASS / 2 },
        d: { x: 6, y: 0, fix: true },
      },
      members: [
        { from: "a", to: "b", ...column },
        { from: "b", to: "c", ...section },
        { from: "d", to: "c", ...column },
      ],
      top: "b",
    });
    const expected = (4 * PLASTIC_MOMENT) / HEIGHT / (MASS * G);
    return [single("Load over weight", expected, curve.at(-1)?.coefficient, percent(0.01))];
  },
};
