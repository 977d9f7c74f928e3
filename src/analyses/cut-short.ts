import { message } from "../diagnostics/diagnostic.ts";

/** The reasons of rows whose stated length ends before the answer. */
export const CUT_SHORT = {
  peak: message("peak-cut-short"),
  residual: message("residual-cut-short"),
  impulse: message("impulse-cut-short"),
  never: message("never-settled"),
} as const;

export const RESIDUAL_COLUMN = /residualDisplacement|residualRatio|endDisplacement/;
