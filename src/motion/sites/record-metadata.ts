// Adds the facts of a site table and of PEER's search report to each record, and counts the records without any.

import { shortened } from "../../common/words.ts";
import { type Diagnostic, message, notice, warning } from "../../diagnostics/diagnostic.ts";
import { COMPANION, type Place } from "../../files/io/archives.ts";
import { detached } from "../collection/duplicates.ts";
import type { GroundMotion, RecordFacts } from "../record.ts";
import { folded } from "./names.ts";
import { type ReportEntry, readSearchReport } from "./search-report.ts";
import type { SiteTable } from "./site-table.ts";

/** A later row overrides what is known, except by a blank. */
export function withRow<Known extends RecordFacts>(known: Known, row: RecordFacts): Known {
  const { distanceTo: _, ...rest } = known;
  const filled = Object.entries(known.columns ?? {}).filter(([heading]) => (row.columns?.[heading] ?? null) === null);
  const columns = row.columns && { columns: { ...known.columns, ...row.columns, ...Object.fromEntries(filled) } };
  return { ...(row.distance === undefined ? known : (rest as Known)), ...row, ...columns };
}

export class RecordMetadata {
  readonly #sites: SiteTable | undefined;
  readonly #reported = new Map<string, ReportEntry>();
  /** PEER's files that no report had described when they were read. */
  readonly #unreported: string[] = [];
  readonly #unlisted = new Set<string>();
  readonly #replaced = new Map<string, number>();
  readonly #renamed = new Map<string, string>();
  readonly #counts = { all: 0, unlisted: 0, toRupture: 0, toEpicentre: 0, scaled: 0 };

  constructor(sites: SiteTable | undefined) {
    this.#sites = sites;
  }

  /** Keeps a file's facts, if it is a search report. */
  addReport({ name, bytes }: Place & { readonly bytes: Uint8Array }): void {
    if (COMPANION.test(name))
      for (const [file, described] of readSearchReport(bytes)) this.#reported.set(file, described);
  }

  /** The site table overrides the report. */
  describe(record: GroundMotion): GroundMotion {
    const rows = [this.#reported.get(folded(record.id))?.facts ?? {}, ...(this.#sites?.rowsFor(record) ?? [])];
    return rows.reduce(withRow<GroundMotion>, record);
  }

  /** Counts a record that is used, or that was left out only because it lacks a fact. */
  count(record: GroundMotion): void {
    const [counts, reported] = [this.#counts, this.#reported.get(folded(record.id))];
    const described = this.describe(record);
    const { distance, distanceTo } = described;
    for (const fact of ["event", "magnitude", "distance"] as const)
      if (record[fact] !== undefined && record[fact] !== described[fact])
        this.#replaced.set(fact, (this.#replaced.get(fact) ?? 0) + 1);
    if (record.event !== undefined && record.event !== described.event)
      this.#renamed.set(detached(record.event), String(described.event));
    counts.all++;
    if (distance !== undefined) counts[distanceTo ? "toRupture" : "toEpicentre"]++;
    if (reported?.isScaled) counts.scaled++;
    if (!reported && record.format === "PEER") this.#unreported.push(record.id);
    if (this.#sites?.rowsFor(record).length !== 0) return;
    counts.unlisted++;

    this.#unlisted.add(detached(record.station ?? record.id));
  }

  *#siteWarnings({ path, warnings }: SiteTable): Generator<Diagnostic> {
    yield* warnings;
    const [first, second, third] = [...this.#replaced].map(([fact, count]) =>
      message("fact-of-records", { fact, count }),
    );
    const events = [...this.#renamed].map(([from, to]) => message("event-renamed", { from, to }));
    const hasEvents = events.length > 0;
    if (first) yield warning("facts-replaced", { path, first, second, third, hasEvents, ...shortened(events, 3) });
    const { all, unlisted: count } = this.#counts;
    const examples = { path, shown: [...this.#unlisted].slice(0, 3), hasMore: this.#unlisted.size > 3 };
    if (count > 0)
      yield count === all
        ? warning("no-site-matches", examples)
        : warning("sites-unmatched", { count, all, ...examples });
  }

  get notices(): Diagnostic[] {
    const { toRupture: count, toEpicentre } = this.#counts;
    const code = this.#reported.size > 0 || this.#sites?.isSearchReport ? "peer-report-used" : "rupture-distance";
    const { path, disputed = [] } = this.#sites ?? {};
    const blank = shortened([...disputed], 6);
    return [
      ...(count > 0 ? [notice(code, { count, others: toEpicentre || undefined })] : []),
      ...(blank.shown.length > 0 ? [notice("site-columns-disputed", { path, ...blank })] : []),
    ];
  }

  get warnings(): Diagnostic[] {
    const [{ scaled }, unreported] = [this.#counts, this.#unreported];
    const warnings = this.#sites ? [...this.#siteWarnings(this.#sites)] : [];
    if (scaled > 0) warnings.push(warning("peer-scale-ignored", { count: scaled }));
    if (unreported.some((id) => this.#reported.has(folded(id)))) warnings.push(warning("peer-report-late"));
    else if (this.#reported.size > 0 && unreported.length > 0)
      warnings.push(warning("peer-report-incomplete", { count: unreported.length, example: unreported[0] }));
    return warnings;
  }
}
