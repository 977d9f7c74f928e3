import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { vocabulary } from "../../analyses/domain.ts";
import type { AnyAnalysis } from "../../analyses/types.ts";
import { validatedOutput } from "../../analyses/validate-output.ts";
import type { Chart } from "../../charts/chart.ts";
import type { FigureSpec } from "../../charts/figure-schema.ts";
import { pngOf } from "../../charts/png.ts";
import { isOwnChart, sourceCaption } from "../../charts/save.ts";
import { renderChart } from "../../charts/svg.ts";
import { messageOf } from "../../common/errors.ts";
import { sha256 } from "../../common/hash.ts";
import { interruptibly, yieldToEventLoop } from "../../common/interrupts.ts";
import type { Value } from "../../common/values.ts";
import { counted } from "../../common/words.ts";
import { type Diagnostic, isWarning, tell, textOf, warning } from "../../diagnostics/diagnostic.ts";
import { firstBytes } from "../../files/io/read.ts";
import { writeAtomically } from "../../files/io/write.ts";
import { badFileWarnings } from "../../motion/collection/duplicates.ts";
import type { RunFolder } from "../../run-folder/folder.ts";
import { diagnosticsOf, syntheticLabel } from "../../run-folder/manifest.ts";
import type { Listener, OutputOptions } from "../../run-folder/options.ts";
import { userFolder } from "../../run-folder/upgrade.ts";
import { stepsOf } from "../../sweep/job/table-steps.ts";
import { inputValue } from "../../sweep/reduce/case-frame.ts";
import type { FrameOf, Reducer, Reduction } from "../../sweep/reduce/reducer.ts";
import { wasStopped } from "../../sweep/schedule/crashes.ts";
import { readerOf } from "../../sweep/store/run.ts";
import { type DataFrame, finiteOrNull, frameOfTable, lazyFrame } from "../../tables/data-frame.ts";
import { allOk } from "../../tables/row-metadata.ts";
import { CASES } from "../../tables/spec/steps.ts";
import { COLLAPSED } from "../../tables/statuses.ts";
import { type CaseConsumer, streamCases } from "../export/consumers.ts";
import { storedCase, storedMotion } from "../inspect/stored-case.ts";
import { resultOf, tableWarnings } from "../result.ts";
import { describeTables, resultTables } from "../tables/result-tables.ts";
import { CaseFigures } from "./case-figures.ts";
import { defaultFigures, suiteFigures } from "./default-figures.ts";
import { type Drawing, FigureData } from "./figure-data.ts";
import { figureSources } from "./figure-source.ts";
import { type FitFigure, fitFigures } from "./fit-figures.ts";
import { fragilityCharts } from "./fragility-curves.ts";
import { type DrawnFigure, figures, html, page, paragraphs } from "./html.ts";
import { FIRST_CASES, longTablesSection, resultSection } from "./result-section.ts";
import { excludedSection, MOST_ROWS, methodSection, provenanceSection, suiteSection } from "./sections.ts";

/** More bytes of figures make the page slow to open. The rest are only in files. */
const MOST_BYTES = 3e6;
const OWN_FIGURE = /^\d{2,}-[a-z\d-]*\.svg$/;

/** The longest title in a file's name, so that the path stays within the 260 characters of Windows. */
const MOST_LETTERS = 100;

/** Long titles mostly differ in their ends, so it is the middle that is left out. */
function slugOf(title: string): string {
  const words = title
    .toLowerCase()
    .replace(/[^a-z\d]+/g, "-")
    .replace(/^-|-$/g, "");
  const half = MOST_LETTERS / 2 - 1;
  return words.length > MOST_LETTERS ? `${words.slice(0, half)}--${words.slice(-half)}` : words || "figure";
}

/** An analysis's own chart is sought among this many of the first cases. */
const CHART_CASES = 8;

async function analysisChart(run: RunFolder, analysis: AnyAnalysis | undefined): Promise<Drawing> {
  if (!analysis?.exhibit) return { charts: [] };
  try {
    const motion = await storedMotion(run, 0);
    const reader = await readerOf(run);
    for (let index = 0; index < Math.min(run.plan.blocks[0].grid.size, CHART_CASES); index++) {
      // A case that hung its worker would hang the report too.
      const { reasons } = await reader.read({ start: index, end: index + 1 });
      if (wasStopped(reasons[index])) continue;
      const draw = (): Chart | undefined => analysis.exhibit?.(storedCase(run, analysis, index), motion);
      const chart = await interruptibly(() => validatedOutput(analysis, "exhibit", draw));
      if (chart) return { charts: [chart] };
    }
    return { charts: [] };
  } catch (error) {
    if ((error as Error).name === "AbortError") throw error;
    return { charts: [], problem: warning("figure-failed", { error: messageOf(error) }) };
  }
}

const isOwnPng = (path: string): boolean => isOwnChart(firstBytes(path, 100).toString());

/** Removes the figures that the last report shows, but none that the user has added or changed. */
function removeOwnFigures(folder: string): void {
  const [figureFolder, report] = [join(folder, "figures"), join(folder, "report.html")];
  if (!existsSync(figureFolder) || !existsSync(report)) return;
  const shownLast = readFileSync(report, "utf8");
  for (const name of readdirSync(figureFolder).filter((each) => OWN_FIGURE.test(each))) {
    const svg = readFileSync(join(figureFolder, name), "utf8");
    if (!shownLast.includes(`>${svg}</figure>`) && !shownLast.includes(sha256(svg))) continue;
    const png = join(figureFolder, name.replace(/svg$/, "png"));
    if (existsSync(png) && isOwnPng(png)) rmSync(png);
    rmSync(join(figureFolder, name));
  }
}

const hasOwnPng = (folder: string): boolean =>
  existsSync(folder) &&
  readdirSync(folder).some((name) => /^\d{2,}-.*\.png$/.test(name) && isOwnPng(join(folder, name)));

interface CaseList {
  readonly columns: string[];
  readonly rows: Value[][];
}

function listCases({ columns, rows }: CaseList, cases: DataFrame, leastStatus: number, mostRows: number): void {
  for (let row = 0; row < cases.length && rows.length < mostRows; row++)
    if (cases.meta.statuses[row] >= leastStatus)
      rows.push(columns.map((name) => finiteOrNull(cases.column(name)[row])));
}

/** Consumes the stream of cases, and then writes report.html and figures/. */
export class Report implements CaseConsumer {
  readonly #run: RunFolder;
  readonly #analysis: AnyAnalysis | undefined;
  readonly #reduction: Reduction;
  /** If set, it gets no case. */
  readonly #tablesOnly: boolean;
  readonly #specs: readonly FigureSpec[];
  readonly #fits: readonly FitFigure[];
  readonly #figures: CaseFigures;
  readonly #first: CaseList;
  readonly #excluded: CaseList;

  constructor(run: RunFolder, reduction: Reduction, analysis: AnyAnalysis | undefined, tablesOnly = false) {
    const { plan, manifest } = run;
    this.#run = run;
    this.#analysis = analysis;
    this.#reduction = reduction;
    this.#tablesOnly = tablesOnly;
    const sourceOf = figureSources(run, resultTables(run, reduction));
    const records = lazyFrame(allOk(plan.job.inputs.length), (name) =>
      plan.job.inputs.map((input) => inputValue(input, name)),
    );
    const create = (spec: FigureSpec): FigureData => {
      const figure = new FigureData(spec, sourceOf);
      const table = reduction.tables.find(({ name }) => name === spec.table);
      if (!this.#isStreamed(spec)) figure.add(table ? frameOfTable(table) : records);
      return figure;
    };
    this.#specs = manifest.study.figures ?? defaultFigures(plan, analysis?.figures);
    this.#fits = fitFigures(plan, stepsOf(plan, vocabulary), reduction.tables);
    const all = [...this.#specs, ...this.#fits.map(({ spec }) => spec)];
    this.#figures = new CaseFigures(all, create, (spec) => this.#isStreamed(spec));
    const varying = plan.keyColumns.filter((name) =>
      name === "record" ? manifest.records.length > 0 : plan.valuesOf(name).length > 1,
    );
    this.#first = { columns: [...varying, "status", ...plan.job.outputs.slice(0, 12)], rows: [] };
    this.#excluded = { columns: [...varying, "status", "reason"], rows: [] };
  }

  #isStreamed({ table }: FigureSpec): boolean {
    return table !== "records" && !this.#reduction.tables.some(({ name }) => name === table);
  }

  add(frameOf: FrameOf): void {
    this.#figures.add(frameOf);
    const cases = frameOf(CASES);
    listCases(this.#first, cases, 0, FIRST_CASES);
    listCases(this.#excluded, cases, COLLAPSED, MOST_ROWS);
  }

  async write(reducer: Reducer, { onNotice, signal, png }: Listener & OutputOptions): Promise<void> {
    const run = this.#run;
    const { plan, manifest, folder } = run;
    const label = syntheticLabel(manifest);
    const figureFolder = join(folder, "figures");
    // Figures that are there as PNG are kept up to date.
    const asPng = png || hasOwnPng(join(userFolder(folder), "figures"));
    removeOwnFigures(folder);
    let [count, bytes] = [0, 0];
    const draw = async (charts: readonly Chart[]): Promise<DrawnFigure[]> => {
      const drawn: DrawnFigure[] = [];
      for (const chart of charts) {
        await yieldToEventLoop(signal);
        const svg = renderChart(chart, sourceCaption(label));
        const stem = `${String(++count).padStart(2, "0")}-${slugOf(chart.title)}`;
        writeAtomically(join(figureFolder, `${stem}.svg`), svg);
        if (asPng) writeAtomically(join(figureFolder, `${stem}.png`), await pngOf(svg));
        bytes += svg.length;
        drawn.push({ title: chart.title, svg, file: bytes > MOST_BYTES ? `figures/${stem}.svg` : undefined });
      }
      return drawn;
    };
    const problems: Diagnostic[] = [];
    const streamTo = async (consumer: CaseConsumer): Promise<void> => {
      if (!this.#tablesOnly) await streamCases(run, reducer, this.#reduction, [consumer], signal);
    };
    // In turn, so that one figure's points are freed before the next one's are collected.
    const drawAll = async (specs: readonly FigureSpec[]): Promise<DrawnFigure[]> => {
      const drawn: DrawnFigure[] = [];
      for (const spec of specs.filter((each) => !(this.#tablesOnly && this.#isStreamed(each)))) {
        const { charts, problem } = (await this.#figures.take(spec, streamTo)).charts();
        if (problem) problems.push(problem);
        const fit = this.#fits.find((each) => each.spec === spec);
        drawn.push(...(await draw(fit ? charts.map(fit.finish) : charts)));
      }
      return drawn;
    };
    const exhibit = await analysisChart(run, this.#tablesOnly ? undefined : this.#analysis);
    const fitted = manifest.study.figures ? [] : fragilityCharts(plan.job, resultTables(run, this.#reduction));
    const resultFigures = figures([
      ...(await draw(fitted)),
      ...(await drawAll(this.#specs)),
      ...(await draw(exhibit.charts)),
    ]);
    // The report alone says that a default figure is empty, since the user did not ask for it.
    if (manifest.study.figures) tell(onNotice, ...problems);
    if (exhibit.problem) {
      problems.push(exhibit.problem);
      tell(onNotice, exhibit.problem);
    }
    // Drawn last, so that the other figures' files keep their numbers.
    const ofSuite = figures(await drawAll(suiteFigures(plan)));
    const ofFits = await drawAll(this.#fits.map(({ spec }) => spec));
    const diagnostics = [
      ...diagnosticsOf(manifest),
      ...badFileWarnings(manifest.skipped),
      ...tableWarnings(this.#reduction),
    ];
    const [warnings, notices] = [diagnostics.filter(isWarning), diagnostics.filter((each) => !isWarning(each))];
    const { counts } = this.#reduction;
    const result = resultOf(run, this.#reduction);
    const body = html`${label && html`<p class="banner"><strong>The records are ${label}.</strong> These results show how the study works, and are not for design.</p>`}
<h1>${manifest.name}</h1>
<p>${manifest.study.description && `${manifest.study.description}. `}${counted(plan.total, "case")}${manifest.records.length > 0 && ` on ${counted(manifest.records.length, "record")}`}.</p>
${this.#tablesOnly && html`<p class="note">Made with --tables-only, so the listings and figures of cases are left out.</p>`}${resultSection(run, result, warnings, this.#first)}${resultFigures}${paragraphs(problems.map(textOf))}${longTablesSection(result, describeTables(run))}
${ofFits.length > 0 && html`<h2>Fits and their residuals</h2>${figures(ofFits)}`}
${suiteSection(run, ofSuite)}
${excludedSection(counts, this.#excluded, !this.#tablesOnly)}
${methodSection(run, notices, this.#analysis?.method)}
${provenanceSection(run, counts)}`;
    writeAtomically(join(folder, "report.html"), page(`${manifest.name}${label ? ` (${label})` : ""}`, body));
  }
}
