/** Of ground-motion records and site tables. */
export const records = {} as const;
