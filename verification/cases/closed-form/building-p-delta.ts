import type { Building } from "../../../src/index.ts";
import { type Case, percent } from "../../support/case.ts";
import { freeVibration, G, stepRecord } from "../../support/motions.ts";
import { solve } from "../../support/study.ts";

const [MASS, STIFFNESS, YIELD_FORCE, DAMPING, THETA] = [1e5, 1e7, 2e5, 0.05, 0.1];

/** The heights give both storeys the same θ, so that P–Δ changes the periods and not the mode shapes. */
const TWO_STOREYS: Building = {
  gravity: true,
  storeys: [2, 1].map((floors) => ({
    mass: MASS,
    stiffness: STIFFNESS,
    yieldForce: 1e8,
    height: (floors * MASS * G) / (THETA * STIFFNESS),
  })),
};
const ONE_STOREY: Building = { gravity: true, storeys: [{ ...TWO_STOREYS.storeys[1], yieldForce: YIELD_FORCE }] };

const MODES = [1, 3].map((odd) => {
  const angle = (odd * Math.PI) / 5;
  const shape = [Math.sin(angle), Math.sin(2 * angle)];
  const participation = (shape[0] + shape[1]) / (shape[0] ** 2 + shape[1] ** 2);
  const omega = 2 * Math.sqrt(((1 - THETA) * STIFFNESS) / MASS) * Math.sin(angle / 2);
  return { omega, vector: shape.map((each) => participation * each) };
});

/** Under a step of 1 m/s². The dashpots are those without P–Δ, so the damping ratio rises as the frequency falls. */
function stepResponse(floor: number, time: number): { displacement: number; acceleration: number } {
  const damping = DAMPING / Math.sqrt(1 - THETA);
  let [displacement, acceleration] = [0, 0];
  for (const { omega, vector } of MODES) {
    const [u, v] = freeVibration(omega, damping, 1, 0)(time);
    displacement += (vector[floor] * (1 - u)) / omega ** 2;
    acceleration += vector[floor] * (1 - u - (2 * damping * v) / omega);
  }
  return { displacement, acceleration };
}

const peakOf = (at: (time: number) => number): number =>
  Math.max(...Array.from({ length: 10_000 }, (_, i) => at(i * 2e-4)));

/** The drift at which the area under the backbone less P–Δ equals the impulse's kinetic energy. */
function driftAfter(velocity: number): number {
  const [yieldDrift, collapseDrift] = [YIELD_FORCE / STIFFNESS, YIELD_FORCE / (THETA * STIFFNESS)];
  const area = ((1 - THETA) * YIELD_FORCE * collapseDrift) / 2;
  const left = area - (MASS * velocity ** 2) / 2;
  return collapseDrift - Math.sqrt((2 * left * (collapseDrift - yieldDrift)) / ((1 - THETA) * YIELD_FORCE));
}

export const buildingPDelta: Case = {
  name: "building-p-delta",
  model:
    "Shear buildings with gravity, whose storeys have 100 t, 10 MN/m and θ = 0.1. One has two elastic storeys and 5% damping, under a ground acceleration that is suddenly 1 m/s². The other has one storey that yields at 200 kN, under an impulse.",
  source:
    "Closed form: P–Δ multiplies each ω by √(1 − θ), and divides each damping ratio by it. The response is the sum of the modes' responses. After an impulse, the area under the backbone less P–Δ equals the kinetic energy.",
  async run() {
    const shaking = { loading: "earthquake", damping: DAMPING, freeVibration: 0 };
    const [shaken] = await solve("shear-building", [shaking], { record: stepRecord(), structure: TWO_STOREYS });
    const impulses = ["impulse", "first-mode"].flatMap((loading) =>
      [0.3, 0.5].map((initialVelocity) => ({ loading, initialVelocity })),
    );
    const struck = await solve("shear-building", impulses, { structure: ONE_STOREY });
    const periods = MODES.map(({ omega }, i) => ({
      label: `mode ${i + 1}`,
      expected: (2 * Math.PI) / omega,
      computed: shaken[`period${i + 1}`],
    }));
    const accelerations = [0, 1].map((floor) => ({
      label: `floor ${floor + 1}`,
      expected: peakOf((time) => stepResponse(floor, time).acceleration),
      computed: shaken[`acceleration${floor + 1}`],
    }));
    const shear = {
      label: "storey 1",
      expected: STIFFNESS * peakOf((time) => stepResponse(0, time).displacement),
      computed: shaken.shear1,
    };
    const drifts = impulses.map(({ loading, initialVelocity }, i) => ({
      label: `${loading}, ${initialVelocity} m/s`,
      expected: driftAfter(initialVelocity),
      computed: struck[i].drift1,
    }));
    return [
      { quantity: "Period (s)", tolerance: percent(0.0001), rows: periods },
      { quantity: "Peak floor acceleration (m/s²)", tolerance: percent(0.1), rows: accelerations },
      { quantity: "Peak storey shear (N)", tolerance: percent(0.1), rows: [shear] },
      { quantity: "Peak drift after yield (m)", tolerance: percent(0.1), rows: drifts },
    ];
  },
};
