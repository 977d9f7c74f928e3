import type { Frame } from "../../../src/index.ts";
import { assemble } from "../../../src/structures/frame/assemble.ts";
import { dynamicsOf } from "../../../src/structures/frame/history/dynamics.ts";
import { frameHistory } from "../../../src/structures/frame/history/histories.ts";
import { frameSchema } from "../../../src/structures/frame/schema.ts";
import { absolute, type Case, type Row } from "../../support/case.ts";

const [MASS, STIFFNESS, STEP] = [0.2533, 10, 0.1];
/** At 0.1 s, 0.2 s and so on. */
const ELASTIC = [0.0437, 0.2326, 0.6121, 1.0825, 1.4309, 1.4231, 0.9622, 0.1908, -0.6044, -1.1442];
const ELASTOPLASTIC = [0.0437, 0.2326, 0.6121, 1.1143, 1.6214, 1.9891, 2.0951, 1.924, 1.5602];

/** A study gives no displacement at each step, so this calls the frame's integrator itself. */
function rowsOf(published: readonly number[], yieldForce?: number): Row[] {
  const model: Frame = {
    nodes: { mass: { x: 0, y: 0, massX: MASS, fix: ["y", "rotation"] } },
    springs: [{ node: "mass", direction: "x", stiffness: STIFFNESS, yieldForce }],
    rayleigh: { mass: 2 * 0.05 * Math.sqrt(STIFFNESS / MASS), stiffness: 0 },
    top: "mass",
  };
  const acceleration = Float64Array.from({ length: 11 }, (_, i) =>
    i < 6 ? (-10 * Math.sin((Math.PI * i) / 6)) / MASS : 0,
  );
  const displacements = new Map<number, number>();
  const frame = assemble(frameSchema.parse(model));
  frameHistory(
    dynamicsOf(frame),
    { dt: STEP, acceleration },
    {
      step: STEP,
      observe: (time, _ground, state) => displacements.set(Math.round(time / STEP), state.at(frame.top)),
    },
  );
  return published.map((expected, i) => ({
    label: `t = ${(i + 1) / 10} s`,
    expected,
    computed: displacements.get(i + 1),
  }));
}

export const chopraPulse: Case = {
  name: "chopra-pulse",
  model:
    "A mass on a spring with 5% damping, under a half-sine force of 10 kip for 0.6 s, by Newmark's average acceleration at 0.1 s. The elastoplastic spring yields at 7.5 kip.",
  source:
    "Chopra's examples 5.3 to 5.5, as quoted in OpenSees's verification script NewmarkIntegrator.tcl. OpenSees itself differs from the printed values by up to 0.00013 in.",
  run: () => [
    { quantity: "Elastic displacement (in)", tolerance: absolute(2e-4), rows: rowsOf(ELASTIC) },
    { quantity: "Elastoplastic displacement (in)", tolerance: absolute(2e-4), rows: rowsOf(ELASTOPLASTIC, 7.5) },
  ],
};
