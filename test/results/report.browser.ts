import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { launchChromium } from "../../scripts/manual/chromium.ts";
import { presetNames } from "../../src/study/load/presets.ts";
import { cliJson } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";
import { error, readCsv } from "../support/shared.ts";

const browser = await launchChromium();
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
    [...table.tHead.lastElementChild.cells].map((cell) => cell.dataset.column),
    [...table.tBodies[0].rows].map((row) => [...row.cells].map((cell) => cell.firstChild?.textContent ?? "")),
  ]);

/** Whether a cell is the stored value, to its last digit. */
function shows(text, value) {
  if (typeof value !== "number") return text === String(value ?? "");
  const [, decimals = "", exponent = 0] = /^−?\d+(?:\.(\d+))?(?:e([−+]?\d+))?$/.exec(text.replace("e-", "e−")) ?? [];
  const last = 10 ** (Number(String(exponent).replace("−", "-")) - decimals.length);
  return Math.abs(Number(text.replaceAll("−", "-")) - value) <= 0.5001 * last;
}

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
  for (const [name, head, rows] of tables.filter((table) => table[2].length < 1000)) {
    const stored = readCsv(join(out, `tables/${name}.csv`));
    const columns = head.flatMap((column, i) => (column in stored[0] ? [[column, i]] : []));
    expect([columns.length > 0, rows.length]).toEqual([true, stored.length]);
    expect(rows.filter((row, n) => !columns.every(([column, i]) => shows(row[i], stored[n][column])))).toEqual([]);
  }
  expect(readFileSync(file, "utf8")).not.toMatch(/NaN|undefined/);
  await page.close();
});

describe("the report of 200 piers", () => {
  const strengthOf = (i) => (i === 136 ? 0.04 : 0.2 + ((i * 7) % 20) / 100);
  const piers = Array.from({ length: 200 }, (_, i) => `P${i + 1},${0.3 + ((i * 37) % 200) / 200},${strengthOf(i)}`);
  const study = {
    records: { synthetic: "crustal", count: 3, baseline: "linear" },
    analysis: "constant-strength",
    inventory: "piers.csv",
    tables: { piers: { summarize: "achievedDuctility", by: ["id"] } },
  };
  const cwd = scratch({
    "s.json": JSON.stringify(study),
    "piers.csv": ["id,period,yieldCoefficient", ...piers].join("\n"),
  });
  let page = {};
  beforeAll(async () => {
    await cliJson(["run", "s.json", "--out", "o"], { cwd });
    page = await browser.newPage();
    await page.goto(pathToFileURL(join(cwd, "o/report.html")).href);
  });

  test("draws every case, and names the worst at its height", async () => {
    const cases = readCsv(join(cwd, "o/cases.csv"));
    const worst = cases.reduce((a, b) => (b.achievedDuctility > a.achievedDuctility ? b : a));
    const figure = page.locator("figure", { hasText: "Achieved ductility against period" });
    expect([worst.id, await figure.textContent()]).toEqual(["P137", expect.stringContaining("Highest: P137")]);
    const { dots, top } = await figure.evaluate((own) => {
      const path = own.querySelector(".dots");
      const ticks = [...own.querySelectorAll("text[text-anchor=end]")].filter((text) =>
        /^[\d.]+$/.test(text.textContent),
      );
      const [a, b] = [ticks[0], ticks.at(-1)].map((text) => {
        const box = text.getBoundingClientRect();
        return { value: Number(text.textContent), at: box.top + box.height / 2 };
      });
      const at = path.getBoundingClientRect().top + 2;
      return {
        dots: path.getAttribute("d").match(/M/g).length,
        top: a.value + ((at - a.at) * (b.value - a.value)) / (b.at - a.at),
      };
    });
    expect(dots).toBe(600);
    expect(error(top, worst.achievedDuctility)).toBeLessThan(0.02);
  });

  test("sorts and filters its table", async () => {
    const table = page.locator("table[data-table=piers]");
    const shown = () => table.locator("tbody tr:visible td:first-child").allTextContents();
    for (const _ of ["up", "down"]) await table.locator("th[data-column=mean] button").click();
    expect((await shown())[0]).toBe("P137");
    const filter = page.locator("input:has(+ span + div table[data-table=piers])");
    await filter.fill("mean > 10");
    const wanted = readCsv(join(cwd, "o/tables/piers.csv")).filter(({ mean }) => mean > 10);
    expect((await shown()).sort()).toEqual(wanted.map(({ id }) => id).sort());
    const { id, max } = readCsv(join(cwd, "o/tables/piers.csv"))[0];
    await filter.fill(`ｉｄ＝${id} && max > ${max * (1 - 1e-9)} max < ${max * (1 + 1e-9)}`);
    expect(await shown()).toEqual([id]);
    await filter.fill("worst>1");
    expect([(await shown()).length, await page.getByText("there is no column worst").count()]).toEqual([200, 1]);
    await filter.fill("");
    expect(await shown()).toHaveLength(200);
  });

  test("prints every row, the processing and the list of records", async () => {
    await page.emulateMedia({ media: "print" });
    await page.pdf();
    const text = await page.locator("body").innerText();
    for (const wanted of ["P200", "linear trend removed", "SHA-256", "inventory: piers.csv"])
      expect(text).toContain(wanted);
    expect(
      await page
        .locator(".scroll")
        .evaluateAll((boxes) => boxes.filter((box) => box.scrollHeight > box.clientHeight + 1).length),
    ).toBe(0);
  });
});
