// Plain arithmetic, so that the tables of the probes depend on no analysis of the product's.
import { z } from "zod";

export default {
  name: "probe",
  parameters: { x: z.number(), kind: z.number() },
  outputs: { y: "" },
  solve: (cases, { acceleration }) =>
    cases.map(({ parameters: { x, kind } }) => {
      const sample = acceleration[100 + Math.floor(40 * x)];
      if (sample > 1.5) return { status: kind === 1 ? "collapsed" : "failed", reason: "too large" };
      return { status: "ok", values: { y: 0.1 + x * kind * (1 + sample * sample) } };
    }),
};
