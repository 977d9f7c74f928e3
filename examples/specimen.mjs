// An impulse test in which a specimen stands in for the upper storey. Run it with: node examples/specimen.mjs
// Here the specimen is simulated. In a laboratory, impose() would move the actuator and read the load cell.

import { setImmediate } from "node:timers/promises";
import { impulsePushover } from "quakesweep";

const building = {
  storeys: [
    { mass: 50_000, stiffness: 4e7, yieldForce: 9e5 },
    { mass: 20_000, stiffness: 1e7, yieldForce: 2e5 },
  ],
};

let plasticDrift = 0;
const specimen = {
  storeys: [2],
  async impose([drift]) {
    await setImmediate();
    const shear = Math.max(-2e5, Math.min(2e5, 1e7 * (drift - plasticDrift)));
    plasticDrift = drift - shear / 1e7;
    return [shear];
  },
};

const { drifts } = await impulsePushover(building, { velocity: 1, specimen });
console.log(
  `Peak drifts with the simulated specimen: ${drifts.map((drift) => `${(1000 * drift).toFixed(1)} mm`).join(", ")}`,
);
