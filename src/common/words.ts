export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

export const counted = (count: number, noun: string): string => `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;

/** Quotes a user's text for a message, cut short if it is long. */
export const quoted = (text: string): string => `"${text.length > 60 ? `${text.slice(0, 57)}...` : text}"`;

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + Number(a[i] !== b[j])));
    row = next;
  }
  return row[b.length];
}

/** The choice of which a name may be a misspelling. */
export function nearestTo(name: string, choices: readonly string[]): string | undefined {
  const distances = choices.map((choice) => editDistance(name.slice(0, 60).toLowerCase(), choice.toLowerCase()));
  const nearest = Math.min(...distances);
  const sharesLetters = nearest < name.length;
  return sharesLetters && nearest <= Math.max(2, name.length / 3) ? choices[distances.indexOf(nearest)] : undefined;
}

/** Advice for a misspelt name: the nearest choice, or else all of them. */
export function suggest(name: string, choices: readonly string[]): string {
  const nearest = nearestTo(name, choices);
  if (nearest !== undefined) return `did you mean ${nearest}?`;
  return choices.length > 0 ? `choose from ${choices.join(", ")}` : "none is defined";
}

/** The flag of an option: `maxCost` gives `--max-cost`. */
export const flagOf = (name: string): string => `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** The start of a long list, for a message such as "{shown}[ and {more} more]". */
export const shortened = <T>(items: readonly T[], most: number): { shown: T[]; more: number | undefined } => ({
  shown: items.slice(0, most),
  more: items.length > most ? items.length - most : undefined,
});

export const lowerFirst = (label: string): string => label.replace(/^[A-Z](?=[a-z])/, (first) => first.toLowerCase());

/** The first sentence of a key's description, to quote inside a message. */
export const asPhrase = (description: string | undefined): string | undefined =>
  description && lowerFirst(description.split(". ")[0]);
