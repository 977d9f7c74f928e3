/** Of starting, resuming and reducing a run. */
export const runs = {
  "notices-cut-short": "Later notices are only in the driver's log.",
} as const;

/** The reasons that a case of any analysis may have. They are short, since millions of rows may have one. */
export const runReasons = {
  "peak-cut-short": "freeVibration may end before the peak; raise it, or use auto",
  "residual-cut-short": "freeVibration ends before the residual displacement has settled",
  "impulse-cut-short": "cycles ends before the peak; raise it, or use auto",
  "never-settled": "the motion had not settled when the longest free vibration ended",
  stopped: "stopped: {cause}{timedOut?; --case-timeout allows more|}",
} as const;
