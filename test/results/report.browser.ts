import { existsSync, readFileSync, statSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";
import { afterAll, expect, test } from "vitest";
import { presetNames } from "../../src/study/presets.ts";
import { cliJson } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";
import { readCsv } from "../support/shared.ts";

const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
  ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)),
);
const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
if (!executablePath) throw new Error("Chromium was not found; install it, or set CHROMIUM to its path");
const browser = await chromium.launch({ executablePath, args: ["--disable-quic", "--disable-gpu"] });
afterAll(() => browser.close());

/** Runs in the page. */
function layout() {
  const figures = [...document.querySelectorAll("figure svg")];
  const fontOf = (svg) =>
    Math.min(...[...svg.querySelectorAll("text")].map((text) => Number.parseFloat(text.getAttribute("font-size")))) *
    (svg.getBoundingClientRect().width / svg.viewBox.baseVal.width);
  const clipped = (svg) =>
    [...svg.querySelectorAll("text")]
      .filter(
        (text) =>
          text.getAttribute("opacity") !== "0" &&
          text.getBoundingClientRect().right > svg.getBoundingClientRect().right + 1,
      )
      .map((text) => text.textContent);
  return {
    overflows: document.documentElement.scrollWidth > window.innerWidth,
    legible: figures.every((svg) => fontOf(svg) >= 9.5),
    clipped: figures.flatMap(clipped),
    axesTitled: figures.every((svg) => svg.querySelectorAll(".role-axis-title").length === 2),
    anyFigure: figures.length > 0,
  };
}

const shownTables = () =>
  [...document.querySelectorAll("table[data-table]:not([data-table=''])")].map((table) => [
    table.dataset.table,
    [...table.rows].map((row) => [...row.cells].map((cell) => cell.textContent)),
  ]);

// damping-correction is its full 629,200 cases.
test.each(presetNames())("the report of %s", { timeout: 600_000 }, async (preset) => {
  const out = scratch();
  const { synthetic, cases, counts } = await cliJson(["run", preset, "--out", out]);
  const file = join(out, "report.html");
  expect([statSync(file).size < 5e6, counts.failed, preset !== "damping-correction" || cases === 629_200]).toEqual([
    true,
    0,
    true,
  ]);

  const page = await browser.newPage();
  const [errors, requests] = [[], []];
  page.on("console", (message) => errors.push(message.text())).on("pageerror", (error) => errors.push(error.message));
  page.on("request", (request) => requests.push(request.url()));
  await page.goto(pathToFileURL(file).href);
  for (const width of [400, 1400]) {
    await page.setViewportSize({ width, height: 900 });
    expect(await page.evaluate(layout)).toEqual({
      overflows: false,
      legible: true,
      clipped: [],
      axesTitled: true,
      anyFigure: true,
    });
  }
  expect([errors, requests]).toEqual([[], [pathToFileURL(file).href]]);
  expect(
    await page
      .locator("body > :first-child")
      .textContent()
      .then((text) => /synthetic/.test(text)),
  ).toBe(synthetic);
  expect((await page.locator("figure").allTextContents()).every((text) => /synthetic/.test(text) === synthetic)).toBe(
    true,
  );

  const tables = await page.evaluate(shownTables);
  expect(tables.length).toBeGreaterThan(0);
  for (const [name, [head, ...rows]] of tables) {
    const stored = readCsv(join(out, `tables/${name}.csv`)).slice(0, rows.length);
    const columns = head.flatMap((column, i) => (column in stored[0] ? [[column, i]] : []));
    const rounded = (value) =>
      typeof value === "number" && !Number.isInteger(value)
        ? String(Number(value.toPrecision(4)))
        : String(value ?? "");
    expect(rows.map((row) => columns.map(([, i]) => row[i]))).toEqual(
      stored.map((row) => columns.map(([column]) => rounded(row[column]))),
    );
  }
  expect(readFileSync(file, "utf8")).not.toMatch(/NaN|undefined/);
  await page.close();
});
