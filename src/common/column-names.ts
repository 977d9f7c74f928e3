// What a column's name looks like.

export const COLUMN_NAME = /^[\p{L}_][\p{L}\p{N}_]*$/u;

/** Every word of a text that could name a column. */
export const namesIn = (text: string): string[] => text.match(/[\p{L}_][\p{L}\p{N}_]*/gu) ?? [];
