/** What the note column of a table may hold. */
export const notes = {} as const;
