/** Of a study, its inventory and its formulas. */
export const study = {} as const;
