// The report's text, one function to a section.

import { Document, isScalar, visit } from "yaml";
import { labelOf } from "../../charts/labels.ts";
import { groupBy, picked, unique } from "../../common/collections.ts";
import { costText, display } from "../../common/display.ts";
import { sum } from "../../common/numbers.ts";
import { counted, grouped } from "../../common/words.ts";
import { type Diagnostic, textOf } from "../../diagnostics/diagnostic.ts";
import { sourceName } from "../../motion/collection/source.ts";
import { READ_OPTIONS } from "../../motion/formats/format.ts";
import { OPTIONAL_UNITS } from "../../motion/measures/optional-measures.ts";
import { processingText } from "../../motion/processing/processing.ts";
import type { RunFolder } from "../../run-folder/folder.ts";
import { PROPERTY_UNITS } from "../../study/inputs.ts";
import type { Study } from "../../study/load/schema.ts";
import type { Plan } from "../../sweep/job/plan.ts";
import type { Reduction } from "../../sweep/reduce/reducer.ts";
import { provenanceOf } from "../export/tables.ts";
import type { Listing } from "../tables/table-info.ts";
import { facts, type Html, html, paragraphs } from "./html.ts";
import { htmlTable, tableOf } from "./html-table.ts";

export const MOST_ROWS = 200;
const MOST_NOTICES = 20;
const MOST_RECORDS = 3000;

function range(values: readonly number[]): string {
  const sorted = values.toSorted((a, b) => a - b);
  return unique([sorted[0], sorted.at(-1)].map(display)).join(" to ");
}

const LISTED = [
  "id",
  "suite",
  "event",
  "station",
  "component",
  "magnitude",
  "distance",
  "groundType",
  "pga",
  "duration",
  "cav",
  "si",
  "jmaIntensity",
  "hash",
] as const;

const HEADINGS: Partial<Record<string, string>> = { id: "Record", hash: "SHA-256" };

export function suiteSection({ manifest: { records, skipped } }: RunFolder, figures: Html): Html | undefined {
  if (records.length === 0) return undefined;
  const suites = [...groupBy(records, (record) => record.suite)].map(([suite, members]) => {
    const durations = members.map((record) => record.duration);
    return [
      suite ?? "all",
      members.length,
      new Set(members.flatMap((record) => record.event ?? [])).size || null,
      range(members.map((record) => record.pga)),
      range(durations),
      sum(durations) / members.length,
    ];
  });
  const shown = records.slice(0, MOST_RECORDS);
  const listed = LISTED.filter((name) => shown.some((record) => record[name] !== undefined)).map((name) => ({
    name,
    heading: HEADINGS[name] ?? labelOf(name, { ...PROPERTY_UNITS, ...OPTIONAL_UNITS }),
    values: shown.map((record) => (name === "hash" ? record.hash.slice(0, 12) : record[name])),
  }));
  const reasons = skipped.slice(0, MOST_RECORDS).map(({ origin, reason }) => [origin, reason]);
  const more = (count: number): Html | false =>
    count > MOST_RECORDS && html`<p class="note">run.json lists the rest.</p>`;
  return html`<h2>Records</h2>
${htmlTable(["Suite", "Records", "Earthquakes", "PGA (m/s²)", "Duration (s)", "Mean duration (s)"], suites)}${figures}
<details><summary>Each record</summary>${tableOf(listed)}${more(records.length)}</details>
${skipped.length > 0 && html`<details><summary>${grouped(skipped.length)} left out</summary>${htmlTable(["File", "Reason"], reasons)}${more(skipped.length)}</details>`}`;
}

export function excludedSection(
  { jump, collapsed, failed }: Reduction["counts"],
  examples: Listing,
  hasCases: boolean,
): Html {
  const excluded = collapsed + failed;
  return html`<h2>Excluded cases</h2>
<p>${excluded === 0 ? "No case collapsed or failed." : `${grouped(collapsed)} collapsed and ${grouped(failed)} failed. A collapse exceeds every displacement and ductility, and ranks above all others in a percentile. It cannot enter a mean of them, which is then that of the survivors. A failed case enters nothing.`}
${jump > 0 && `In ${counted(jump, "case")} the ductility jumps past its target. These are included, at the ductility reached.`}</p>
${examples.rows.length > 0 && htmlTable(examples.columns, examples.rows)}${hasCases && excluded > examples.rows.length && html`<p class="note">cases.csv lists the rest.</p>`}`;
}

function valuesText(plan: Plan, name: string): string {
  const texts = plan.columnsOf(name).map(({ axis }) => {
    if ("count" in axis) return `1 to ${grouped(axis.count)}`;
    if ("drawn" in axis) {
      const keys = Object.entries(axis.drawn).map(([key, value]) =>
        key === "distribution" ? value : `${key} ${value}`,
      );
      const others = axis.mix?.map(([other]) => other).filter((other) => other !== name) ?? [];
      const how = axis.sobol
        ? "; in Sobol's design"
        : others.length > 0
          ? `; correlated with ${others.join(" and ")}`
          : "";
      return keys.join(", ") + how;
    }
    return "formula" in axis && !("inventory" in axis) ? `= ${axis.formula}` : undefined;
  });
  if (!texts.includes(undefined)) return unique(texts).join("; ");
  const values = plan.valuesOf(name).filter((value) => value !== null);
  if (values.length <= 12) return values.map(display).join(", ");
  const span = values.every((value) => typeof value === "number")
    ? `from ${range(values)}`
    : `such as ${display(values[0])}`;
  return `${grouped(values.length)} values${plan.hasAllValues(name) ? "" : " or more"}, ${span}`;
}

const keysText = (given: object): string =>
  Object.entries(given)
    .map(([key, value]) => `${key} ${value instanceof Object && !Array.isArray(value) ? keysText(value) : value}`)
    .join(", ");

function recordFacts({ records = [], select, sites }: Study): [string, string | undefined][] {
  const ofSources = records.flatMap((source): [string, string | undefined][] => [
    [`Records${source.suite ? ` of ${source.suite}` : ""}`, sourceName(source)],
    ["Read with", READ_OPTIONS.flatMap((key) => keysText(picked(source, [key])) || []).join(", ") || undefined],
    ["Selected by", source.select && keysText(source.select)],
    ["Processing", processingText(source)],
  ]);
  return [
    ...ofSources,
    ["All selected by", select && keysText(select)],
    ["Site table", typeof sites === "object" ? keysText(sites) : sites],
  ];
}

/** With each list of plain values, and each row of a list, on one line. */
function yamlOf(definition: object): string {
  const document = new Document(definition, { aliasDuplicateObjects: false });
  visit(document, {
    Seq(_, list) {
      list.flow = list.items.every(isScalar);
    },
    Map(key, map) {
      map.flow = typeof key === "number" && map.items.every(({ value }) => isScalar(value));
    },
  });
  return document.toString({ lineWidth: 120 });
}

export function methodSection(run: RunFolder, notices: readonly Diagnostic[], method = "It is the user's own."): Html {
  const { plan } = run;
  const { study } = run.manifest;
  const { analysis, units } = plan.job;
  const { figures: _, ...definition } = study;
  return html`<h2>Method</h2>
<p>The analysis is ${analysis.name}. ${method}</p>
${facts([...plan.parameterNames.map((name) => [labelOf(name, units), valuesText(plan, name)] as const), ...recordFacts(study)])}
${paragraphs(notices.slice(0, MOST_NOTICES).map(textOf))}
${notices.length > MOST_NOTICES && html`<p class="note">run.json has the rest of these notices.</p>`}
<details><summary>The study as it ran</summary><pre>${yamlOf(definition).slice(0, 100_000)}</pre></details>`;
}

export function provenanceSection(run: RunFolder, counts: Reduction["counts"]): Html {
  const { runner, time, cost } = run.manifest;
  const entries = Object.entries(provenanceOf(run, counts)).map(([key, value]) => [labelOf(key), value] as const);
  const spent = runner !== "local" ? costText(cost) : undefined;
  return html`<h2>Provenance</h2>${facts([...entries, ["Runner", runner], ["Started", time.started], ["Cost", spent]])}`;
}
