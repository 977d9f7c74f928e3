// One diagnostic for all the records whose direction or sensor place is assumed.

import { groupBy, unique } from "../../common/collections.ts";
import { shortened } from "../../common/words.ts";
import { type Diagnostic, message, notice, warning } from "../../diagnostics/diagnostic.ts";
import { ASSUMPTIONS } from "../record.ts";
import type { RecordSummary } from "./duplicates.ts";

const LONGEST_NAME = 100;

/** Files that differ in one letter, such as x.00E and x.00U, are often the components of one recording. */
function siblingsAmong(records: readonly RecordSummary[]): Set<string> {
  const letters = unique(records.map(({ origin }) => origin)).flatMap((origin) => {
    const from = Math.max(origin.search(/[^/\\]*$/), origin.length - LONGEST_NAME);
    return [...origin.slice(from).matchAll(/[a-z]/gi)].map(({ 0: letter, index }) => ({
      origin,
      letter: letter.toLowerCase(),
      rest: `${origin.slice(0, from + index)}*${origin.slice(from + index + 1)}`,
    }));
  });
  // The letters a, b, c only count the files.
  const sets = [...groupBy(letters, ({ rest }) => rest).values()].filter(
    (set) => set.length > 1 && set.every(({ letter }) => letter > "d"),
  );
  return new Set(sets.flat().map(({ origin }) => origin));
}

const SETTINGS = {
  direction: { flag: "--direction horizontal", key: "direction: horizontal" },
  place: { flag: "--sensor-place surface", key: "sensorPlace: surface" },
};

/** A warning if there is a hint that an assumption is wrong, and otherwise a notice. */
export function assumptionDiagnostics(records: readonly RecordSummary[]): {
  warnings: Diagnostic[];
  notices: Diagnostic[];
} {
  const assumed = records.filter((record) => record.assumed);
  if (assumed.length === 0) return { warnings: [], notices: [] };
  const unknown = ASSUMPTIONS.filter((what) => assumed.some((record) => record.assumed?.includes(what)));
  const lacksDirection = unknown.includes("direction");
  const values = {
    count: assumed.length,
    kind: assumed.some(({ vertical }) => vertical)
      ? message("as-ground-motion", { lacksDirection })
      : message("as-horizontal"),
    lacksDirection,
    lacksPlace: unknown.includes("place"),
    lacksBoth: unknown.length > 1,
    flags: unknown.map((what) => SETTINGS[what].flag),
    keys: unknown.map((what) => SETTINGS[what].key),
  };
  const siblings = lacksDirection ? siblingsAmong(records) : undefined;
  const hasSibling = (record: RecordSummary): boolean =>
    Boolean(record.assumed?.includes("direction") && siblings?.has(record.origin));
  const questionable = assumed.filter((record) => record.hint ?? hasSibling(record));
  const ids = (list: readonly RecordSummary[]): string[] => list.map(({ id }) => id);
  if (questionable.length === 0)
    return { warnings: [], notices: [notice("assumed-ground-motion", { ...values, ...shortened(ids(assumed), 3) })] };
  const reasons = [...groupBy(questionable, ({ hint }) => hint)].map(([hint, same]) =>
    message("records-with-hint", { ...shortened(ids(same), 3), hint: hint ?? message("sibling-file") }),
  );
  return { warnings: [warning("questionable-ground-motion", { ...values, ...shortened(reasons, 3) })], notices: [] };
}
