// Adds to each record what a site table or PEER's search report says of it, and keeps count of who got nothing.

import { counted, quoted } from "../../common/words.ts";
import { noEffect } from "../../diagnostics/ignored-options.ts";
import { COMPANION, type Place } from "../../files/io/archives.ts";
import { someOf } from "../collection/assumed.ts";
import type { GroundMotion } from "../record.ts";
import { folded } from "./names.ts";
import { type Described, readSearchReport } from "./search-report.ts";
import type { SiteTable } from "./site-table.ts";

const NAMED = 3;

export class Describer {
  readonly #sites: SiteTable | undefined;
  readonly #reported = new Map<string, Described>();
  /** PEER's files that no report had described when they were read. */
  readonly #unreported: string[] = [];
  readonly #unlisted = new Set<string>();
  /** How many records had each fact of their earthquake replaced by the site table. */
  readonly #replaced = new Map<string, number>();
  /** By the earthquake that a file names, the one that the site table gives in its place. */
  readonly #renamed = new Map<string, string>();
  readonly #counts = { all: 0, unlisted: 0, toRupture: 0, toEpicentre: 0, scaled: 0 };

  constructor(sites: SiteTable | undefined) {
    this.#sites = sites;
  }

  /** Takes note of a file, if it is a search report. */
  learn({ name, bytes }: Place & { readonly bytes: Uint8Array }): void {
    if (COMPANION.test(name))
      for (const [file, described] of readSearchReport(bytes)) this.#reported.set(file, described);
  }

  /** The site table overrides the report. */
  describe(record: GroundMotion): GroundMotion {
    const rows = [this.#reported.get(folded(record.id))?.facts ?? {}, ...(this.#sites?.rowsFor(record) ?? [])];
    return rows.reduce<GroundMotion>((known, row) => {
      const { distanceTo: _, ...rest } = known;
      return { ...(row.distance === undefined ? known : rest), ...row };
    }, record);
  }

  /** For a record whose facts matter. */
  count(record: GroundMotion): void {
    const [counts, reported] = [this.#counts, this.#reported.get(folded(record.id))];
    const described = this.describe(record);
    const { distance, distanceTo } = described;
    for (const fact of ["event", "magnitude", "distance"] as const)
      if (record[fact] !== undefined && record[fact] !== described[fact])
        this.#replaced.set(fact, (this.#replaced.get(fact) ?? 0) + 1);
    if (record.event !== undefined && record.event !== described.event)
      this.#renamed.set(structuredClone(record.event), String(described.event));
    counts.all++;
    if (distance !== undefined) counts[distanceTo ? "toRupture" : "toEpicentre"]++;
    if (reported?.isScaled) counts.scaled++;
    if (!reported && record.format === "PEER") this.#unreported.push(record.id);
    if (this.#sites?.rowsFor(record).length !== 0) return;
    counts.unlisted++;
    // A string cut from a file's text would keep all that text alive.
    this.#unlisted.add(structuredClone(record.station ?? record.id));
  }

  #siteWarnings({ path, warnings: own }: SiteTable): string[] {
    const replaced = [...this.#replaced].map(([fact, count]) => `the ${fact} of ${counted(count, "record")}`);
    const warnings = [...own];
    const pairs = [...this.#renamed].map(([own, given]) => `${quoted(own)} becomes ${quoted(given)}`);
    const check = pairs.length > 0 ? ` Check that each is the same earthquake: ${someOf(pairs, "; ")}.` : "";
    if (replaced.length > 0)
      warnings.push(`${path} replaces what their files give as ${replaced.join(", and ")}.${check}`);
    const { all, unlisted } = this.#counts;
    const names = `${[...this.#unlisted].slice(0, NAMED).join(", ")}${this.#unlisted.size > NAMED ? " and others" : ""}`;
    if (unlisted === 0) return warnings;
    return [
      ...warnings,
      unlisted === all
        ? noEffect("sites", `no row of ${path} matches a record or its station, such as ${names}`)
        : `No row of ${path} matches ${unlisted} of the ${all} records: ${names}.`,
    ];
  }

  /** On the distances that are not to the epicentre. */
  get notices(): string[] {
    const { toRupture, toEpicentre } = this.#counts;
    if (toRupture === 0) return [];
    const others = toEpicentre > 0 ? `; for the other ${toEpicentre} it is to the epicentre` : "";
    return [
      this.#reported.size > 0 || this.#sites?.isSearchReport
        ? `PEER's _SearchResults.csv gives ${counted(toRupture, "record")} a magnitude, Vs30 and distance. That distance is Rrup, to the rupture${others}.`
        : `The distance of ${counted(toRupture, "record")} is to the rupture${others}.`,
    ];
  }

  get warnings(): string[] {
    const { scaled } = this.#counts;
    const warnings = this.#sites ? this.#siteWarnings(this.#sites) : [];
    if (scaled > 0)
      warnings.push(`PEER's search gave ${counted(scaled, "record")} a scale factor, which is not applied.`);
    if (this.#reported.size > 0 && this.#unreported.length > 0) {
      const late = this.#unreported.some((id) => this.#reported.has(folded(id)));
      warnings.push(
        late
          ? "PEER's _SearchResults.csv was met after some of its records, and is not used for those; give it as sites."
          : `PEER's _SearchResults.csv does not list ${counted(this.#unreported.length, "record")}, such as ${this.#unreported[0]}.`,
      );
    }
    return warnings;
  }
}
