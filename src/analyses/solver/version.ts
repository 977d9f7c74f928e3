// Every worker and every function asks whether a job is a solver's, so this file imports nothing.

export const SOLVER_MARK = "+solver.";

export const isSolver = ({ version }: { readonly version?: string }): boolean =>
  version?.includes(SOLVER_MARK) ?? false;
