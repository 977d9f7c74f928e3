// The figures that a user gets without describing any: the default ones, and those of the presets.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { wrapped } from "../../src/charts/text.ts";
import { runStudy } from "../../src/index.ts";
import { recordFolder, scratch } from "../support/scratch.ts";
import { ran } from "../support/studies.ts";

async function figuresOf(study, options) {
  const out = scratch();
  await runStudy(study, { out, jobs: 1, ...options });
  const svgOf = (name) => readFileSync(join(out, "figures", name), "utf8");
  return Object.fromEntries(readdirSync(join(out, "figures")).map((name) => [name, svgOf(name)]));
}
const named = (figures, pattern) => Object.entries(figures).flatMap(([name, svg]) => (pattern.test(name) ? svg : []));

test("residual displacements are averaged by their size, and one earthquake gets no plot of magnitude", async () => {
  const rows = [0, 1, 2, 3, 4].map((i) => `r${i}.csv,7,${10 + 5 * i}\n`).join("");
  const figures = await figuresOf({
    records: recordFolder(5),
    sites: join(scratch({ "sites.csv": `record,magnitude,distance\n${rows}` }), "sites.csv"),
    analysis: "constant-strength",
    parameters: { period: [0.5, 1], yieldCoefficient: 0.05 },
  });
  expect(named(figures, /residual-displacement/)).toEqual([expect.stringContaining("Size of the residual")]);
  expect(named(figures, /magnitude/)).toEqual([]);
});

test("the main figure of residual-displacement has markers, intervals and the published values", async () => {
  const figures = await figuresOf("residual-displacement", { records: [recordFolder(6)], set: ["period=1"] });
  for (const part of [/class="dots"/, /class="interval"/, /published/i])
    expect(named(figures, /^01-/)).toEqual([expect.stringMatching(part)]);
});

test("the legend of impulse-pushover names the storeys", async () => {
  const figures = await figuresOf("impulse-pushover", { records: [recordFolder(1)], set: ["initialVelocity=0.5"] });
  expect(named(figures, /^01-/)).toEqual([expect.stringMatching(/>Storey 1<.*>Storey 5</s)]);
});

test("demand-spectrum draws no other pier's capacity on the user's record", async () => {
  const figures = await figuresOf("demand-spectrum", { records: [recordFolder(1)], set: ["period=0.5,1"] });
  expect(named(figures, /demand-curves/)).toEqual([expect.not.stringMatching(/capacity/i)]);
});

test("a title never breaks inside an equation", () => {
  for (let width = 60; width < 400; width += 5)
    expect(wrapped("Residual ratio against period (r = 0)", width, 13)).toContainEqual(
      expect.stringContaining("r = 0"),
    );
});

test("the report draws each fit over its data, and its residuals, also beside a study's own figures", async () => {
  const { folder } = await ran(
    {
      records: recordFolder(6),
      analysis: "elastic-spectrum",
      parameters: { period: [0.3, 0.6, 1], damping: [0.02, 0.1] },
      tables: {
        one: { fit: "ln(sd)", terms: { a: 1, b: "ln(period)" }, by: ["damping"] },
        means: { summarize: "sd", by: ["period", "damping"] },
        two: { from: "means", with: { x: "period^2" }, fit: "mean", terms: { a: "x", b: "damping" } },
        failed: { fit: "sd", terms: { a: 1, b: 2 } },
        cloud: { cloud: "sd", against: "pga" },
      },
      figures: [{ title: "Own", table: "two-residuals", x: "x", y: "residual / mean", mark: "point" }],
    },
    { report: true },
  );
  const names = readdirSync(join(folder, "figures")).map((name) => name.replace(/^\d+-|.svg$/g, ""));
  expect(names[0]).toBe("own");
  expect(names.filter((name) => /^(?:fit|cloud|residuals)/.test(name))).toEqual([
    ...["0-02", "0-1"].flatMap((damping) => [`fit-one-damping-${damping}`, `residuals-one-damping-${damping}`]),
    ...["fit-two", "residuals-two", "cloud-cloud-against-pga", "residuals-cloud-against-pga"],
  ]);
});

test("an envelope's figure says that a collapse is left out", async () => {
  const figures = await figuresOf({
    records: [{ synthetic: "residual", count: 12 }],
    analysis: "constant-strength",
    parameters: { period: [1, 2], yieldCoefficient: 0.06, postYieldRatio: -0.1 },
    tables: {
      top: { fit: "peakDisplacement", terms: { a: 1, b: "duration" }, envelope: "upper" },
      means: { summarize: "peakDisplacement", by: ["period"] },
      line: { from: "means", fit: "mean", terms: { a: "period" } },
    },
  });
  expect(named(figures, /fit-line/)).toEqual([expect.stringMatching(/The fit leaves out \d+ cases/)]);
  expect(named(figures, /envelope-top/)).toEqual([expect.stringMatching(/Survivors only: \d+ collapsed.*>Fitted</s)]);
});
