// A plugin says how it is shown, as a built-in analysis does.

import { appendFileSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, cliJson } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";
import { readCsv } from "../support/shared.ts";

const plugin = (more) => `import { z } from ${JSON.stringify(import.meta.resolve("zod"))};
  const chart = (title, x) => ({ title, xTitle: "x", yTitle: "y", series: [{ name: "s", points: [{ x: 0, y: 0 }, { x, y: 1 }] }] });
  export default { name: "own", records: "none", parameters: { x: z.number(), k: z.number().default(2) }, outputs: { first: "", twice: "m" },
    solve: (cases) => cases.map(({ parameters: { x, k } }) => ({ status: "ok", values: { first: x, twice: k * x } })), ${more} };`;

const SHOWN = `method: "It doubles <x>.", figures: ["twice", "thrice"],
  exhibit: ({ parameters: { x } }) => (x > 1 ? chart("Case at " + x, x) : undefined),
  replay: ({ parameters: { x, k } }, _, row) => ({ tables: { steps: [{ a: x }, { b: row.twice }] }, charts: { line: chart("Line", x) }, replayed: { twice: k * x } })`;

async function ran(more) {
  const cwd = scratch({ "p.mjs": plugin(more), "s.yaml": "analysis: own\nparameters: { x: [1, 2, 3] }" });
  const { notices } = await cliJson(["run", "s.yaml", "--plugin", "p.mjs", "--out", "out"], { cwd });
  return { cwd, notices, text: (name) => readFileSync(join(cwd, "out", name), "utf8") };
}

test("its method, figures, exhibit and replay are shown, and need the plugin again", async () => {
  const { cwd, notices, text } = await ran(SHOWN);
  expect(notices).toEqual([expect.stringMatching(/figures: thrice has no effect/)]);
  expect(text("report.html")).toContain("It doubles &#60;x&#62;.");
  expect(readdirSync(join(cwd, "out/figures"))).toEqual(["01-twice-against-x.svg", "02-case-at-2.svg"]);

  expect(await cli(["inspect", "out", "--row", 3], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("--plugin"),
  });
  expect((await cli(["report", "out"], { cwd })).stderr).toContain("--plugin");
  appendFileSync(join(cwd, "p.mjs"), "// edited");
  expect(await cliJson(["inspect", "out", "--row", 3, "--plugin", "p.mjs"], { cwd })).toMatchObject({
    replayed: { twice: 6 },
    warnings: [expect.stringMatching(/solved by version/), expect.stringMatching(/^In the run out: .*thrice/)],
  });
  expect(text("inspect/row-3/steps.csv")).toBe("a,b\n3,\n,6\n");
  expect(text("inspect/row-3/line.svg")).toContain("Line");
});

test("an exhibit that throws costs only its figure, and a replay cannot write outside its folder", async () => {
  const { cwd, text } = await ran(
    `exhibit() { throw new Error("no luck"); }, replay: () => ({ tables: { "../../cases": [] } })`,
  );
  expect(text("report.html")).toContain("could not be drawn: the exhibit of own: no luck");
  expect((await cli(["inspect", "out", "--row", 1, "--plugin", "p.mjs"], { cwd })).stderr).toContain(
    "no plain file name",
  );
});

test.each([
  ["async () => ({})", /replay of own: it must not be async/],
  ["() => ({ table: {} })", /table is not a known key; did you mean tables/],
  [
    '() => ({ charts: { a: { ...chart("A", 1), series: [{ name: "s", points: [[0, 1]] }] } } })',
    /replay of own: .*points/,
  ],
])("a replay of the wrong shape is named: %s", async (replay, message) => {
  const { cwd } = await ran(`replay: ${replay}`);
  expect(await cli(["inspect", "out", "--row", 1, "--plugin", "p.mjs"], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(message),
  });
});

test.each([
  "cases.sort((a, b) => b.parameters.k - a.parameters.k); return cases.map(answer);",
  "const outcomes = cases.reverse().map(answer); cases.reverse(); return outcomes;",
  "const outcomes = []; while (cases.length > 0) outcomes.push(answer(cases.pop())); return outcomes;",
  "cases.push(cases.shift()); return cases.map(answer);",
  "const [a, b] = [cases[0], cases.at(-1)]; [a.parameters, b.parameters] = [b.parameters, a.parameters]; return cases.map(answer);",
  "return cases.toReversed().map(answer);",
])("a plugin that changes its list mislabels no case: %s", async (body) => {
  // One that asks for several cases at once answers for the order of a copy.
  for (const shared of body.includes("toReversed") ? [""] : ["", 'sharedAxis: "k",']) await checkLabels(body, shared);
});

async function checkLabels(body, shared) {
  const cwd = scratch({
    "p.mjs": `import { z } from ${JSON.stringify(import.meta.resolve("zod"))};
      const answer = ({ parameters: { k } }) => ({ status: "ok", values: { v: k } });
      export default { name: "own", records: "none", parameters: { k: z.number() }, outputs: { v: "m" }, ${shared} solve(cases) { ${body} } };`,
    "s.yaml": "analysis: own\nparameters: { k: [1, 2, 3, 4, 5] }",
  });
  await cliJson(["run", "s.yaml", "--plugin", "p.mjs", "--out", "out", "--shard-size", 5, "--no-report"], { cwd });
  expect(readCsv(join(cwd, "out/cases.csv"))).toMatchObject([1, 2, 3, 4, 5].map((k) => ({ k, v: k, status: "ok" })));
}
