// The papers' figures, as printed, for the design calculations. A test holds the presets' published tables to them.

/** Hoshikuma, Nagaya and Unjoh (2001), table 2. */
export const PUBLISHED_RESIDUAL_RATIOS = [
  { postYieldRatio: -0.05, ductility: 2, mean: 0.249, sd: 0.134 },
  { postYieldRatio: -0.05, ductility: 4, mean: 0.253, sd: 0.129 },
  { postYieldRatio: -0.05, ductility: 6, mean: 0.299, sd: 0.139 },
  { postYieldRatio: 0, ductility: 2, mean: 0.218, sd: 0.126 },
  { postYieldRatio: 0, ductility: 4, mean: 0.18, sd: 0.115 },
  { postYieldRatio: 0, ductility: 6, mean: 0.181, sd: 0.11 },
  { postYieldRatio: 0.05, ductility: 2, mean: 0.19, sd: 0.117 },
  { postYieldRatio: 0.05, ductility: 4, mean: 0.131, sd: 0.092 },
  { postYieldRatio: 0.05, ductility: 6, mean: 0.131, sd: 0.092 },
  { postYieldRatio: 0.1, ductility: 2, mean: 0.164, sd: 0.108 },
  { postYieldRatio: 0.1, ductility: 4, mean: 0.094, sd: 0.072 },
  { postYieldRatio: 0.1, ductility: 6, mean: 0.068, sd: 0.051 },
] as const;

/** Tanaka and Murono (2013), table 2, with each suite's mean duration in seconds. */
export const PUBLISHED_DAMPING_CASES = [
  { case: 1, postYieldRatio: 0.1, c1: 1.53, c2: -0.028, c3: 0.177, duration: 16.5 },
  { case: 2, postYieldRatio: 0.01, c1: 2.14, c2: -0.039, c3: 0.251, duration: 16.5 },
  { case: 3, postYieldRatio: 0.1, c1: 1.51, c2: -0.04, c3: 0.213, duration: 68 },
] as const;

/** The same paper's σ of the correction factor from 5%, which it gives at T0 = 0.5 s and μ = 2 only. */
export const PUBLISHED_CORRECTION_SD = {
  damping: [0.01, 0.05, 0.07, 0.1, 0.2],
  sd: [0.12, 0, 0.05, 0.06, 0.1],
} as const;
