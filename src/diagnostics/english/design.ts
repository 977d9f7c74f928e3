/** Of the design calculations. */
export const design = {} as const;
