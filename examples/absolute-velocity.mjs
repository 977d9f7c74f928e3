// An analysis of your own. Run it with:
//   quakesweep run examples/absolute-velocity.yaml --plugin examples/absolute-velocity.mjs
// For AWS, deploy with the same --plugin first.

import { defineAnalysis, z } from "quakesweep";

/** Cumulative absolute velocity, counting only the acceleration above a threshold. */
export default defineAnalysis({
  name: "absolute-velocity",
  parameters: { threshold: z.number().min(0).default(0) },
  units: { threshold: "m/s²" },
  outputs: { cav: "m/s", timeAbove: "s" },
  // Optional: the seconds that one case takes, which balances the shards.
  cost: (_case, { samples }) => samples * 2e-8,
  solve: (cases, { dt, acceleration }) =>
    cases.map(({ parameters: { threshold } }) => {
      const strong = acceleration.map(Math.abs).filter((value) => value > threshold);
      return {
        status: "ok",
        values: { cav: dt * strong.reduce((sum, value) => sum + value, 0), timeAbove: dt * strong.length },
      };
    }),
});
