import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { drawable } from "../../src/charts/drawable.ts";
import { pngOf } from "../../src/charts/png.ts";
import { renderChart } from "../../src/charts/svg.ts";
import { textOf } from "../../src/diagnostics/diagnostic.ts";
import { CaseFigures } from "../../src/results/report/case-figures.ts";
import { FigureData } from "../../src/results/report/figure-data.ts";
import { fragilityCharts } from "../../src/results/report/fragility-curves.ts";
import { lazyFrame } from "../../src/tables/data-frame.ts";
import { allOk } from "../../src/tables/row-metadata.ts";
import { cli, cliJson } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";

const textsOf = (svg) => [...svg.matchAll(/<text[^>]*>([^<]*)/g)].map(([, text]) => text);
const chartOf = (points, more) => ({ title: "t", xTitle: "x", yTitle: "y", series: [{ name: "a", points }], ...more });

const source = {
  withFormulas: (frame) => frame,
  filterOf: () => () => true,
  intervalOf: () => undefined,
  publishedOf: () => undefined,
  labelOf: String,
  isSigned: () => false,
  naming: [],
};

test("a figure's size does not grow with the run, and its extremes are kept", () => {
  const figure = new FigureData({ title: "", x: "x", y: "y", mark: "point" }, () => source);
  const yOf = (x) => (x === 123_457 ? 9 : x === 654_321 ? -9 : Math.sin(x));
  for (let leaf = 0; leaf < 100; leaf++) {
    const xs = Array.from({ length: 7000 }, (_, i) => leaf * 7000 + i);
    figure.add(lazyFrame(allOk(7000), (name) => (name === "x" ? xs : xs.map(yOf))));
  }
  const [{ subtitle, series }] = figure.charts().charts;
  expect(subtitle).toMatch(/of 700,000 points are shown, with the extremes kept/);
  expect(series[0].points.length).toBeLessThan(5000);
  expect(
    series[0].points
      .filter(({ y }) => Math.abs(y) > 1)
      .map(({ x }) => x)
      .sort(),
  ).toEqual([123_457, 654_321]);
});

test("large figures are gathered one at a time and lose no point, while small ones share a pass", async () => {
  const specs = ["x", "x", "x", "digit", "digit"].map((x) => ({ title: "", table: "cases", x, y: "y", mark: "line" }));
  const begun = [];
  const begin = (spec) => begun[begun.push(new FigureData(spec, () => source)) - 1];
  const showAll = (consumer) => {
    for (let leaf = 0; leaf < 6; leaf++) {
      const xs = Array.from({ length: 10_000 }, (_, i) => leaf * 10_000 + i);
      consumer.add(() => lazyFrame(allOk(xs.length), (name) => (name === "digit" ? xs.map((x) => x % 10) : xs)));
    }
  };
  const figures = new CaseFigures(specs, begin, () => true);
  showAll(figures);
  const lengths = [];
  for (const spec of specs)
    lengths.push((await figures.take(spec, showAll)).charts().charts[0].series[0].points.length);
  expect(lengths).toEqual([60_000, 60_000, 60_000, 10, 10]);
  expect(begun.slice(specs.length).map(({ spec }) => spec.x)).toEqual(["x", "x"]);
});

test("a long line keeps its spike, and says that it was thinned", () => {
  const { chart, omissions } = drawable(
    chartOf(Array.from({ length: 60_000 }, (_, x) => ({ x, y: x === 31_337 ? 5 : x % 2 }))),
  );
  expect(chart.series[0].points.length).toBeLessThan(5100);
  expect(chart.series[0].points).toContainEqual({ x: 31_337, y: 5 });
  expect(omissions.map(textOf)).toEqual(["Thinned, with the extremes kept"]);
});

test("points that a log axis or a limit hides are counted", () => {
  const points = [0, 1, 2, Number.NaN, 50].map((y, x) => ({ x, y }));
  expect(drawable(chartOf(points, { log: "y", yLimits: { max: 10 } })).omissions.map(textOf)).toEqual([
    "Not drawn: 1 point with no value",
    "Not drawn on a log axis: 1 point at zero or less",
    "Outside the axes: 1 point",
  ]);
});

test("a log axis names its ends and 0.5, and a Japanese title breaks", () => {
  const title = "道路橋示方書に基づく単柱式鉄筋コンクリート橋脚の残留変位比応答スペクトルの平均値と標準偏差";
  const texts = textsOf(
    renderChart(
      chartOf(
        [0.1, 5].map((x) => ({ x, y: 1000 * x })),
        { log: "x", title },
      ),
    ),
  );
  expect(texts).toEqual(expect.arrayContaining(["0.1", "0.2", "0.5", "1", "2", "5"]));
  expect([texts.includes(title), texts.join("").includes(title)]).toEqual([false, true]);
});

test("a PNG draws each Japanese letter, and no box in its place", async () => {
  const [a, b] = await Promise.all(
    ["橋脚", "地震"].map((title) => pngOf(renderChart(chartOf([{ x: 1, y: 1 }], { title })))),
  );
  expect(Buffer.from(a).subarray(1, 4).toString()).toBe("PNG");
  expect(Buffer.from(a).equals(b)).toBe(false);
});

test("a run's figures show every series, share their scales, take formulas, and say when they are empty", async () => {
  const figure = { x: "period", y: "100 * peakDisplacement" };
  const study = {
    records: { synthetic: "crustal", count: 1, trim: { to: 8 } },
    analysis: "constant-ductility",
    parameters: { period: [0.5, 1], damping: [0.02, 0.3], ductility: { from: 1, to: 10, step: 1 } },
    figures: [
      { ...figure, title: "All", series: "ductility", panels: "damping" },
      { ...figure, title: "Sized", where: "damping < 0.1 && ductility == 2", width: 600, yLimits: { max: 77 } },
      { ...figure, title: "None", where: "period > 3" },
    ],
  };
  const cwd = scratch({ "s.json": JSON.stringify(study) });
  const { stderr } = await cli(["run", "s.json", "--out", "o", "--png"], { cwd });
  expect(stderr).toMatch(/"None" is empty: no row passes its where/);
  const names = readdirSync(join(cwd, "o/figures"));
  expect(names).toEqual(["01-all", "02-all", "03-sized"].flatMap((stem) => [`${stem}.png`, `${stem}.svg`]));
  const [light, heavy, sized] = names
    .filter((name) => name.endsWith("svg"))
    .map((name) => readFileSync(join(cwd, "o/figures", name), "utf8"));
  expect(light.match(/class="line"/g)).toHaveLength(10);
  const ticksOf = (svg) => textsOf(svg).filter((text) => /^[\d.]+$/.test(text));
  expect(ticksOf(light)).toEqual(ticksOf(heavy));
  expect(Number(/width="(\d+)/.exec(sized)[1])).toBeGreaterThan(600);
  expect(readFileSync(join(cwd, "o/report.html"), "utf8")).toMatch(/None.{1,6} is empty/);
});

test("collapses and blanks are reported correctly by a figure's where, a share's note and an interval", async () => {
  const study = {
    records: { synthetic: "crustal", count: 3, trim: { to: 8 } },
    analysis: "constant-strength",
    inventory: "piers.csv",
    parameters: { stabilityCoefficient: 0.2 },
    tables: {
      share: { summarize: "peakDisplacement > capacity" },
      piers: { summarize: "peakDisplacement^20 / capacity", by: ["id"] },
    },
    figures: [{ title: "Over", table: "piers", x: "mean", y: "max", mark: "point", where: "max > 0" }],
  };
  const piers = "id,period,yieldCoefficient,capacity\nA,1,0.9,0.1\nB,0.3,0.002,0.1\nC,0.3,0.002,\n";
  const cwd = scratch({ "s.json": JSON.stringify(study), "piers.csv": piers });
  const { tables, counts } = await cliJson(["run", "s.json", "--out", "o"], { cwd });
  expect(counts.collapsed).toBe(6);
  expect(tables.share.rows).toMatchObject([
    { mean: 0.5, excluded: 3, note: expect.stringMatching(/^a structure whose value in the inventory is blank/) },
  ]);
  expect(tables.share.diagnostics.map(({ code }) => code)).toEqual(["blank-limit", "interval-no-scatter"]);
  expect(tables.piers.rows[0].meanLow).toBe(0);
  expect(textsOf(readFileSync(join(cwd, "o/figures/01-over.svg"), "utf8")).join(" ")).toMatch(
    /1 collapsed, such as B.* 1 row whose where is blank, 1 of them for a collapse, such as C/,
  );
});

test("a fragility table is drawn in a study that lists no figures", async () => {
  const study = {
    records: [{ synthetic: "crustal", count: 8 }],
    analysis: "constant-strength",
    parameters: {
      period: [0.5, 1],
      yieldCoefficient: 0.2,
      intensityMeasure: "pga",
      intensity: { from: 1, to: 8, step: 0.5 },
    },
    tables: { f: { fragility: "achievedDuctility > 3", by: ["period"] } },
  };
  const cwd = scratch({ "s.json": JSON.stringify(study) });
  const { tables } = await cliJson(["run", "s.json", "--out", "o"], { cwd });
  const svg = readFileSync(join(cwd, "o/figures/01-fragility-curves-f.svg"), "utf8");
  expect([svg.match(/class="line"/g).length, textsOf(svg).includes("Intensity (m/s²)")]).toEqual([2, true]);

  const rows = [...tables.f.rows, { period: 2, median: null, dispersion: null }];
  const [{ series, subtitle }] = fragilityCharts(study, { f: { ...tables.f, rows } });
  expect(subtitle).toContain("Not drawn: 1 row with no fit");
  const { median, dispersion } = rows[0];
  // Φ(0) and Φ(1).
  for (const [x, y] of [
    [median, 0.5],
    [median * Math.exp(dispersion), 0.841345],
  ])
    expect(series[0].points).toContainEqual({ x: expect.closeTo(x, 9), y: expect.closeTo(y, 5) });
});

test("long titles that differ only in their ends give distinct file names", async () => {
  const titles = [1, 3].flatMap((times) =>
    ["0.05", "0.1"].map((r) => `${"Residual displacement ratio against period, mean, ".repeat(times)}r = ${r}`),
  );
  const study = {
    records: [{ synthetic: "crustal", count: 1 }],
    analysis: "elastic-spectrum",
    parameters: { period: [0.5, 1] },
    figures: titles.map((title) => ({ title, x: "period", y: "sd" })),
  };
  const cwd = scratch({ "s.json": JSON.stringify(study) });
  await cliJson(["run", "s.json", "--out", "o"], { cwd });
  const names = readdirSync(join(cwd, "o/figures")).slice(0, 4);
  expect(names.map((name) => /r-[\d-]+(?=\.svg)/.exec(name)[0])).toEqual(["r-0-05", "r-0-1", "r-0-05", "r-0-1"]);
  expect(Math.max(...names.map(({ length }) => length))).toBeLessThan(110);
});

test("a verdict is shown with the column that it reads, and an empty default figure is noted in the report alone", async () => {
  const study = {
    records: [{ synthetic: "crustal", count: 2, trim: { to: 8 } }],
    analysis: "constant-strength",
    parameters: { period: [0.5, 1], yieldCoefficient: 0.5, stabilityCoefficient: 0.02 },
    tables: { check: { summarize: "peakDisplacement", columns: { verdict: 'max > 1 ? "NG" : "OK"' } } },
  };
  const cwd = scratch({ "s.json": JSON.stringify(study) });
  const { stdout, stderr } = await cli(["run", "s.json", "--out", "o"], { cwd });
  const report = readFileSync(join(cwd, "o/report.html"), "utf8");
  expect(stdout).toMatch(/excluded +max +verdict/);
  expect([stderr.includes("is empty"), report.includes("is empty")]).toEqual([false, true]);
});

test("an annotation is drawn at its place in the data, with its text at its offset", () => {
  const points = [0, 10].map((x) => ({ x, y: x }));
  const annotations = [
    { at: [5, 5], text: "two\n<lines>", offset: [20, 0] },
    { at: [0, 2], to: [10, 2], line: "dimension" },
  ];
  const svg = renderChart(chartOf(points, { width: 200, height: 100, annotations }));
  expect(svg).toContain('<path d="M100 50 120 50"');
  expect(svg).toMatch(/<text x="123" y="47"[^>]*"start"[^>]*>two<.*<text x="123" y="61"[^>]*>&#60;lines&#62;</);
  expect(svg).toMatch(/<path d="M0 80 200 80"[^>]*><path d="M200 80 193 [^z]*zM0 80 7 /);
});
