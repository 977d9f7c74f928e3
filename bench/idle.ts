// An analysis with the parameters and outputs of constant ductility, which solves nothing. What its run costs is the engine's.

import { constantDuctility } from "../src/analyses/oscillator/constant-ductility.ts";
import type { Outcome } from "../src/sweep/job/analysis.ts";

const outputs = Object.keys(constantDuctility.outputs);

/** Values of full length, which cost as much to write out as real ones. */
function outcome(): Outcome {
  const values: Record<string, number> = {};
  for (const name of outputs) values[name] = Math.random();
  return { status: "ok", values };
}

const idle: typeof constantDuctility = { ...constantDuctility, name: "idle", solve: (cases) => cases.map(outcome) };

export default idle;
