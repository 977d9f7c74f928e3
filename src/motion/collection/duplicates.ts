// A record counts once, however many files hold it.

import { normalize } from "node:path";
import { compareText, groupBy } from "../../common/collections.ts";
import { type Diagnostic, type Message, notice, warning } from "../../diagnostics/diagnostic.ts";
import type { Measures } from "../measures/measures.ts";
import type { OptionalMeasures } from "../measures/optional-measures.ts";
import type { GroundMotion } from "../record.ts";

export type RecordSummary = Omit<GroundMotion, "acceleration"> &
  Measures &
  OptionalMeasures & { readonly samples: number; readonly hash: string; readonly suite: string | undefined };

/** A string cut from a file's text keeps all that text in memory, and a copy does not. */
export const detached = <T>(value: T): T => structuredClone(value);

export function summarize(record: GroundMotion, measures: Measures, hash: string, suite?: string): RecordSummary {
  const { acceleration, ...facts } = record;
  return detached({ ...facts, ...measures, samples: acceleration.length, hash, suite });
}

export interface Skipped {
  readonly origin: string;
  /** A file is `bad` if it is damaged or needs a flag, and `other` if it holds no ground acceleration. */
  readonly kind: "bad" | "other" | "left-out" | "duplicate";
  readonly reason: string;
  /** Whether the user named this very file. */
  readonly named?: boolean;
}

/** The files that stop a run, unless it has --skip-bad. */
export const badFiles = (skipped: readonly Skipped[]): Skipped[] =>
  skipped.filter(({ kind, named }) => kind === "bad" || (kind === "other" && named));

/** One line for a stored run, since the files that it lacks change the suite behind every table. */
export function badFileWarnings(skipped: readonly Skipped[]): Diagnostic[] {
  // Two sources may reach the same file.
  const count = new Set(badFiles(skipped).map(({ origin }) => normalize(origin))).size;
  return count > 0 ? [warning("bad-files-left-out", { count })] : [];
}

/** Keys that the corrected and uncorrected volumes of a record share: file stem, or station, day and component. */
function volumeKeys({ id, suite, station, date, component, borehole }: RecordSummary): string[] {
  const stem = id.toLowerCase().replace(/(?:_[aru])?\.(?:v[12][ac]?|raw|smc)(?=#|$)/, ".*");
  return [
    `${suite} ${stem}`,
    ...(station && date && component ? [[suite, station, date, component, !borehole].join()] : []),
  ];
}

const duplicate = (record: RecordSummary, reason: string): Skipped => ({
  origin: placeOf(record),
  kind: "duplicate",
  reason,
});

function withoutUncorrected(records: readonly RecordSummary[], skipped: Skipped[]): RecordSummary[] {
  const corrected = new Map(
    records.flatMap((record) => (record.uncorrected ? [] : volumeKeys(record).map((key) => [key, record] as const))),
  );
  return records.filter((record) => {
    const [better] = record.uncorrected ? volumeKeys(record).flatMap((key) => corrected.get(key) ?? []) : [];
    if (better) skipped.push(duplicate(record, `it is the uncorrected form of ${placeOf(better)}`));
    return !better;
  });
}

export function distinct(candidates: readonly RecordSummary[], skipped: Skipped[]): RecordSummary[] {
  const sorted = withoutUncorrected(candidates, skipped).toSorted(
    (a, b) => compareText(a.suite ?? "", b.suite ?? "") || compareText(a.id, b.id) || compareText(a.hash, b.hash),
  );
  const kept = [...groupBy(sorted, (record) => `${record.suite} ${record.hash}`).values()].map(([first, ...copies]) => {
    for (const copy of copies) skipped.push(duplicate(copy, `it has the same samples as ${placeOf(first)}`));
    return first;
  });
  const byId = groupBy(kept, (record) => record.id);
  return kept.map((record) =>
    byId.get(record.id)?.some((other) => other.hash !== record.hash)
      ? { ...record, id: `${record.id}~${record.hash.slice(0, 8)}` }
      : record,
  );
}

export const placeOf = (record: Pick<GroundMotion, "id" | "origin" | "synthetic">): string =>
  record.synthetic
    ? record.id
    : `${record.origin}${record.origin.endsWith(record.id) ? "" : (/#[^#]*$/.exec(record.id)?.[0] ?? "")}`;

const MANY_SKIPPED = {
  other: "other-files-left-out",
  "left-out": "unselected-left-out",
  duplicate: "duplicates-left-out",
} as const;

/** Each bad file is named, and the others only if they are few. `whereListed` says where to find them all. */
export function skipNotices(skipped: readonly Skipped[], whereListed: string | Message): Diagnostic[] {
  return [...groupBy(skipped, (each) => each.kind)].flatMap(([kind, members]) => {
    if (members.length <= 3 || kind === "bad")
      return members.map(({ origin, reason }) => notice("record-left-out", { origin, reason }));
    const [{ origin, reason }] = members;
    return notice(MANY_SKIPPED[kind], { count: members.length, origin, reason, whereListed });
  });
}
