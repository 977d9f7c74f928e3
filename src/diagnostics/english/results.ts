/** Of tables, figures, the report and comparisons. */
export const results = {} as const;
