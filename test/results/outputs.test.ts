import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { asyncBufferFromFile, parquetReadObjects } from "hyparquet";
import { beforeAll, describe, expect, test } from "vitest";
import { SCRIPT } from "../../src/results/report/page-assets.ts";
import { cli, cliJson } from "../support/cli.ts";
import { asCsv, noise, scratch } from "../support/scratch.ts";
import { error, ROOT, readCsv } from "../support/shared.ts";

describe("a run on records with awkward names", () => {
  const NAMES = ["<script>alert(1)", "=1+1", 'a,"b\x1b[31m', "神戸波"];
  const study = {
    name: "<b>x</b>",
    records: "in",
    analysis: "constant-ductility",
    parameters: { model: "takeda", period: [0.3, 1], ductility: [2, 4] },
    tables: {
      each: { summarize: "residualRatio", by: ["record"] },
      all: { summarize: "residualRatio", by: ["period"] },
    },
  };
  const figures = [{ title: "</svg><script>", x: "period", y: "yieldCoefficient", series: "record" }];
  const cwd = scratch({
    "s.json": JSON.stringify({ ...study, figures }),
    ...Object.fromEntries(NAMES.map((name, i) => [`in/${name}`, asCsv(noise(i))])),
  });
  const text = (name) => readFileSync(join(cwd, "out", name), "utf8");
  beforeAll(() => cliJson(["run", "s.json", "--out", "out", "--parquet"], { cwd }));

  test("keeps them as text in CSV, and marks the file as UTF-8 for Excel", () => {
    for (const name of ["cases.csv", "tables/each.csv"]) {
      expect(text(name)[0]).toBe("\ufeff");
      expect([...new Set(readCsv(join(cwd, "out", name)).map((row) => row.record))]).toEqual(NAMES.with(1, "'=1+1"));
    }
  });

  test("keeps them as text in HTML, SVG, Markdown and the terminal", async () => {
    const pages = [
      "report.html",
      "tables/all.md",
      ...readdirSync(join(cwd, "out/figures")).map((name) => `figures/${name}`),
    ].map(text);
    const { stdout } = await cli(["records", "in"], { cwd });
    expect([...pages, stdout].filter((page) => page.includes("\x1b"))).toEqual([]);
    expect(pages.filter((page) => /(?<!\\)<(?:script|b>)/.test(page.replace(`<script>${SCRIPT}`, "")))).toEqual([]);
    expect([
      pages[0].includes("&#60;script&#62;"),
      pages[2].includes("&#60;script&#62;"),
      stdout.includes("神戸波"),
    ]).toEqual([true, true, true]);
  });

  test("has the same cases in Parquet, with the names unchanged", async () => {
    const rows = await parquetReadObjects({ file: await asyncBufferFromFile(join(cwd, "out/cases.parquet")) });
    expect(rows).toEqual(
      readCsv(join(cwd, "out/cases.csv")).map((row) => ({ ...row, record: row.record.replace("'", "") })),
    );
  });

  test("replays one case, chosen by its values or its row", async () => {
    const chosen = await cliJson(
      ["inspect", "out", "--record", "神戸波", "--set", "period=1", "--set", "ductility=4"],
      { cwd },
    );
    expect([chosen.row, error(chosen.replayed.peakDisplacement, chosen.case.peakDisplacement) < 1e-9]).toEqual([
      16,
      true,
    ]);
    expect(readdirSync(join(cwd, "out/inspect/row-16"))).toEqual([
      "ground.svg",
      "history.csv",
      "history.svg",
      "loop.svg",
      "strength.csv",
      "strength.svg",
    ]);
    expect(
      Math.max(...readCsv(join(cwd, "out/inspect/row-16/history.csv")).map((row) => Math.abs(row.displacement))),
    ).toBe(chosen.replayed.peakDisplacement);
    expect(await cli(["inspect", "out", "--record", "神戸波"], { cwd })).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/say which period.*0.3, 1/),
    });
  });

  test("is refused by name if a later release wrote it", async () => {
    writeFileSync(join(cwd, "out/run.json"), text("run.json").replace('"formatVersion": 2', '"formatVersion": 3'));
    expect(await cli(["report", "out"], { cwd })).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/format version 3, from a later quakesweep/),
    });
  });
});

const frame = (analysis, more) => ({ analysis, structure: join(ROOT, "examples/viaduct.yaml"), ...more });
const records = [{ synthetic: "crustal", count: 1, trim: { to: 6 } }];

test.each([
  [{ analysis: "elastic-spectrum", records, parameters: { period: [0.5, 1] } }, "sd"],
  [
    {
      analysis: "shear-building",
      records,
      parameters: { loading: ["earthquake", "srss"] },
      structure: { storeys: new Array(2).fill({ mass: 1, stiffness: 300, yieldForce: 2 }) },
    },
    "roofDisplacement",
  ],
  [frame("frame-modes", { parameters: { soilFactor: [1, 2] } }), "period"],
  [frame("frame-pushover", { parameters: { soilFactor: [1, 2] } }), "yieldCoefficient"],
  [frame("frame-history", { records, parameters: { soilFactor: [1, 2] } }), "peakDisplacement"],
])("a user's own study gets figures from its axes, and replays: %#", async (study, output) => {
  const cwd = scratch({ "s.json": JSON.stringify(study) });
  expect(await cli(["run", "s.json", "--out", "out"], { cwd })).toMatchObject({ code: 0, stderr: "" });
  expect(readdirSync(join(cwd, "out/figures")).length).toBeGreaterThan(2);
  const inspected = await cliJson(["inspect", "out", "--row", 1], { cwd });
  expect(error(inspected.replayed[output], inspected.case[output])).toBeLessThan(0.005);
});
