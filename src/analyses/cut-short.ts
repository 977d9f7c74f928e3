/** The reasons of rows whose stated length ends before the answer. They are short, since millions of rows may have one. */
export const CUT_SHORT = {
  peak: "freeVibration may end before the peak; raise it, or use auto",
  residual: "freeVibration ends before the residual displacement has settled",
  impulse: "cycles ends before the peak; raise it, or use auto",
  never: "the motion had not settled when the longest free vibration ended",
} as const;

export const RESIDUAL_COLUMN = /residualDisplacement|residualRatio|endDisplacement/;
