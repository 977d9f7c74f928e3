/** Of reading tables and other files. */
export const files = {} as const;
