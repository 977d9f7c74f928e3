// A site table's other columns as properties of the records, and the properties that cases.csv shows.

import { FURTHER_COLUMNS, RECORD_COLUMNS } from "../analyses/columns.ts";
import { unique } from "../common/collections.ts";
import { InputError } from "../common/errors.ts";
import { shortened, suggest } from "../common/words.ts";
import { type Diagnostic, message, notice } from "../diagnostics/diagnostic.ts";
import type { RecordSummary } from "../motion/collection/duplicates.ts";
import { nameAndUnit } from "../motion/sites/other-columns.ts";
import { FACTS } from "../motion/sites/site-columns.ts";
import type { Input, Job } from "../sweep/job/job.ts";
import type { Study } from "./load/schema.ts";

export interface SiteProperty {
  /** Its key in `RecordFacts.columns`. */
  readonly heading: string;
  readonly name: string;
  readonly unit?: string;
}

const OWN_COLUMNS = [...Object.keys({ ...RECORD_COLUMNS, ...FURTHER_COLUMNS }), "record", "suite", "case"];
/** A site table's column of such a name gives the property, if no record's file does. */
const LABELS = ["station", "component", "date"] as const;

/** A wider table would make cases.csv many times as large. */
const MOST_BY_DEFAULT = 20;

export const isSiteProperty = (name: string): boolean => !OWN_COLUMNS.includes(name);

/** A name that the cases have already gets the prefix site_. */
export function sitePropertiesOf(
  records: readonly RecordSummary[],
  { outputs, variants }: Pick<Job, "outputs" | "variants">,
): SiteProperty[] {
  const unknown: readonly string[] = LABELS.filter((name) => records.every((record) => record[name] === undefined));
  const taken = new Set([
    ...OWN_COLUMNS.filter((name) => !unknown.includes(name)),
    ...["status", "reason", ...outputs],
    ...variants.flatMap(({ axes }) => axes.map(({ name }) => name)),
  ]);
  const headings = new Set<string>();
  for (const { columns = {} } of records) for (const heading in columns) headings.add(heading);
  return [...headings].map((heading) => {
    let { name, unit } = nameAndUnit(heading);
    while (taken.has(name)) name = `site_${name}`;
    taken.add(name);
    return { heading, name, unit };
  });
}

export const siteUnits = (properties: readonly SiteProperty[]): Record<string, string> =>
  Object.fromEntries(properties.flatMap(({ name, unit }) => (unit === undefined ? [] : [[name, unit]])));

export function sitePropertyNotices(properties: readonly SiteProperty[], { recordColumns }: Study): Diagnostic[] {
  if (properties.length === 0) return [];
  const listed = properties.map(({ name, unit }) => message("site-property", { name, unit }));
  const renamed = properties.flatMap(({ heading, name }) => {
    const was = nameAndUnit(heading).name;
    return was === name ? [] : notice("site-property-renamed", { was, name });
  });
  const areTooMany = recordColumns === undefined && properties.length > MOST_BY_DEFAULT;
  return [notice("site-properties", { ...shortened(listed, MOST_BY_DEFAULT), areTooMany }), ...renamed];
}

/** For `Job.recordColumns`. By default they are those that a site table may give, if the study has one. */
export function recordColumnsOf({ recordColumns, sites }: Study, inputs: readonly Input[]): string[] | undefined {
  const all = Object.keys(inputs[0]?.properties ?? {});
  const isKnown = (name: string): boolean => inputs.some(({ properties }) => properties[name] !== null);
  if (recordColumns === "all") return all.filter(isKnown);
  const unknown = recordColumns?.find((name) => !all.includes(name));
  if (unknown !== undefined)
    throw new InputError(`recordColumns: a record has no property ${unknown}; ${suggest(unknown, all)}`);
  if (recordColumns || !sites) return recordColumns && unique(recordColumns);
  const others = all.filter(isSiteProperty);
  const facts = all.filter((name) => [...FACTS, "station"].includes(name) && isKnown(name));
  return others.length > MOST_BY_DEFAULT ? facts : [...facts, ...others];
}
