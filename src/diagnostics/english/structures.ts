/** Of buildings, frames and identification. */
export const structures = {} as const;

/** The reasons of their cases. */
export const structureReasons = {} as const;
