// The report's text, one function to a section.

import { stringify } from "yaml";
import { labelOf } from "../../charts/labels.ts";
import { groupBy, unique } from "../../common/collections.ts";
import { display, dollars } from "../../common/display.ts";
import { sum } from "../../common/numbers.ts";
import type { Value } from "../../common/values.ts";
import { counted, grouped } from "../../common/words.ts";
import { wideName } from "../../study/shown-tables.ts";
import type { Plan } from "../../sweep/plan.ts";
import type { Reduction } from "../../sweep/reducer.ts";
import { provenanceOf } from "../export-tables.ts";
import type { RunFolder } from "../folder.ts";
import { cautionText, headlineOf, notesOf, publishedRemarks } from "../headline.ts";
import type { RunResult } from "../result.ts";
import type { Meaning, ResultTable } from "../shown-table.ts";
import { captionOf } from "../shown-table.ts";
import { facts, type Html, html, htmlTable } from "./html.ts";

export const MOST_ROWS = 40;
export const FIRST_ROWS = 12;
const MOST_NOTICES = 20;
const MOST_RECORDS = 500;

export interface Listing {
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Value[])[];
}

const isWarning = (notice: string): boolean => notice.startsWith("Warning: ");

const paragraphs = (notes: readonly string[]): Html[] => notes.map((text) => html`<p class="note">${text}</p>`);

/** A table that the study lays out, or sets beside published values, may be this long. */
const MOST_ASKED_ROWS = 200;

const fits = ({ rows, published }: ResultTable): boolean => rows.length <= (published ? MOST_ASKED_ROWS : MOST_ROWS);
const fitsWide = ({ wide }: ResultTable): boolean => wide !== undefined && wide.rows.length <= MOST_ASKED_ROWS;

/** Whole if it fits, or else its first rows. */
function tableSection(name: string, table: ResultTable, synthetic: boolean): Html {
  const { wide } = table;
  const isWhole = fits(table);
  const { columns, rows } = headlineOf(table, isWhole ? Infinity : FIRST_ROWS);
  const notes = [...publishedRemarks(table, isWhole), ...notesOf(table, isWhole).map((note) => `Note: ${note}.`)];
  const laidOut =
    wide &&
    fitsWide(table) &&
    html`<p class="note">Each cell is its ${wide.value}.</p>${htmlTable(wide.columns, wide.rows, wideName(name))}`;
  const long = (isWhole || !laidOut) && htmlTable(columns, rows, name);
  const remark = `${long && !isWhole ? ": the first rows" : ""}${synthetic ? " (synthetic records)" : ""}`;
  return html`<h3>${name}${remark}</h3><p>${captionOf(table)}</p>${laidOut}${long}${paragraphs(notes)}`;
}

/** `meanings` has every table that the run writes. */
export function resultSection(
  { tables, resampling, synthetic, cautions, notices }: RunResult,
  meanings: Readonly<Record<string, Meaning>>,
  firstCases: Listing,
): Html {
  const all = Object.entries(tables);
  const asked = all.filter(([, table]) => fits(table) || fitsWide(table) || table.published);
  const shown = asked.length > 0 ? asked : all.slice(0, 1);
  const unshown = all.filter((entry) => !shown.includes(entry));
  const others = Object.entries(meanings)
    .filter(([name]) => !Object.hasOwn(tables, name) || !fits(tables[name]))
    .map(([name, meaning]) => [
      name,
      Object.hasOwn(tables, name) ? counted(tables[name].rows.length, "row") : "rows for each record",
      captionOf(meaning),
    ]);
  return html`<h2>Result</h2>
${notices.filter(isWarning).map((notice) => html`<p class="banner">${notice}</p>`)}
${cautions.map((caution) => html`<p class="banner">${cautionText(caution)} Such cases are in the tables, and cases.csv marks each.</p>`)}
${shown.map(([name, table]) => tableSection(name, table, synthetic))}
${shown.length > 0 && resampling.length > 0 && html`<p class="note">±95% is how far the bootstrap interval reaches from the value before it. ${resampling.join(" ")}</p>`}
${shown.length === 0 && firstCases.rows.length > 0 && html`<h3>The first cases, in SI units</h3>${htmlTable(firstCases.columns, firstCases.rows)}`}
${others.length > 0 && html`<h3>Longer tables, in the folder tables</h3>${htmlTable(["Table", "Has", "Holds"], others)}`}
${unshown.flatMap(([name, table]) => paragraphs(notesOf(table, false).map((note) => `Note on ${name}: ${note}.`)))}`;
}

function range(values: readonly number[]): string {
  const sorted = values.toSorted((a, b) => a - b);
  return unique([sorted[0], sorted.at(-1)].map(display)).join(" to ");
}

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
  const listed = records.slice(0, MOST_RECORDS).map(({ id, event, magnitude, distance, pga, duration, hash }) => {
    return [id, event, magnitude, distance, pga, duration, hash.slice(0, 12)];
  });
  const reasons = skipped.slice(0, MOST_RECORDS).map(({ origin, reason }) => [origin, reason]);
  const more = (count: number): Html | false =>
    count > MOST_RECORDS && html`<p class="note">run.json lists the rest.</p>`;
  return html`<h2>Records</h2>
${htmlTable(["Suite", "Records", "Earthquakes", "PGA (m/s²)", "Duration (s)", "Mean duration (s)"], suites)}${figures}
<details><summary>Each record</summary>${htmlTable(["Record", "Earthquake", "Magnitude", "Distance (km)", "PGA (m/s²)", "Duration (s)", "SHA-256"], listed)}${more(records.length)}</details>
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
    if ("drawn" in axis)
      return Object.entries(axis.drawn)
        .map(([key, value]) => (key === "distribution" ? value : `${key} ${value}`))
        .join(", ");
    return "formula" in axis && !("inventory" in axis) ? `= ${axis.formula}` : undefined;
  });
  if (!texts.includes(undefined)) return unique(texts).join("; ");
  const values = plan.valuesOf(name).filter((value) => value !== null);
  if (values.length <= 12) return values.map(display).join(", ");
  const span = values.every((value) => typeof value === "number")
    ? `from ${range(values)}`
    : `such as ${display(values[0])}`;
  return `${grouped(values.length)} values${plan.knowsAll(name) ? "" : " or more"}, ${span}`;
}

export function methodSection(
  { plan, manifest: { study, notices } }: RunFolder,
  method = "It is the user's own.",
): Html {
  const { analysis, units } = plan.job;
  const others = notices.filter((notice) => !isWarning(notice));
  const { figures: _, ...definition } = study;
  return html`<h2>Method</h2>
<p>The analysis is ${analysis.name}. ${method}</p>
${facts(plan.parameterNames.map((name) => [labelOf(name, units), valuesText(plan, name)]))}
${others.slice(0, MOST_NOTICES).map((notice) => html`<p class="note">${notice}</p>`)}
${others.length > MOST_NOTICES && html`<p class="note">run.json has the rest of these notices.</p>`}
<details><summary>The study as it ran</summary><pre>${stringify(definition, { aliasDuplicateObjects: false }).slice(0, 100_000)}</pre></details>`;
}

export function provenanceSection(run: RunFolder, counts: Reduction["counts"]): Html {
  const { runner, time, cost } = run.manifest;
  const entries = Object.entries(provenanceOf(run, counts)).map(([key, value]) => [labelOf(key), value] as const);
  const spent = runner === "aws" ? `${dollars(cost.dollars)}${cost.emulated ? " (emulated)" : ""}` : undefined;
  return html`<h2>Provenance</h2>${facts([...entries, ["Runner", runner], ["Started", time.started], ["Cost", spent]])}`;
}
