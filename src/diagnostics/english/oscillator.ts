/** Of the analyses of one oscillator. */
export const oscillator = {} as const;

/** The reasons of its cases. */
export const oscillatorReasons = {} as const;
