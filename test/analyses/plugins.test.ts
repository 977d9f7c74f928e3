import { appendFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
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

const own = (body, top = "") => `import { defineAnalysis, z } from "quakesweep"; import { readFileSync } from "node:fs";
  ${top}
  export default defineAnalysis({ name: "own", records: "none", parameters: { k: z.number() }, outputs: { v: "m" }, ${body} });`;
const STUDY = "analysis: own\nparameters: { k: [1, 2, 3] }";
const RUN = ["run", "s.yaml", "--plugin", "lib/p.mjs", "--out", "out", "--no-report"];

test("a plugin imports quakesweep wherever it lies, and an edit to one of its files solves its cases anew", async () => {
  const body = `files: ["data/"], solve: (cases) => cases.map(({ parameters: { k } }) =>
    ({ status: "ok", values: { v: k * readFileSync(new URL("data/factor.txt", import.meta.url)) } }))`;
  const cwd = scratch({ "lib/p.mjs": own(body), "lib/data/factor.txt": "2", "s.yaml": STUDY });
  await cliJson(RUN, { cwd });
  expect((await cliJson(RUN, { cwd })).work.solved).toBe(0);
  writeFileSync(join(cwd, "lib/data/factor.txt"), "10");
  expect((await cliJson(RUN, { cwd })).work.solved).toBe(3);
  expect(readCsv(join(cwd, "out/cases.csv")).map(({ v }) => v)).toEqual([10, 20, 30]);
});

test.each([
  "async solve(cases) { const outcomes = []; for (const each of cases) outcomes.push(await one(each)); return outcomes; }",
  'sharedAxis: "k", solve: (cases) => cases.map(one)',
])("solve may be asynchronous, and a rejection fails its own case: %s", async (body) => {
  const one = `const one = async ({ parameters: { k } }) => { await new Promise((done) => setTimeout(done, 9 - 3 * k));
    if (k === 2) throw new Error("no licence"); return { status: "ok", values: { v: k } }; };`;
  const cwd = scratch({ "lib/p.mjs": own(body, one), "s.yaml": STUDY });
  await cliJson([...RUN, "--shard-size", 3], { cwd });
  expect(readCsv(join(cwd, "out/cases.csv"))).toMatchObject([{ v: 1 }, { reason: "no licence" }, { v: 3 }]);
});

test.each(["await new Promise(() => {})", "{ await 0; for (;;); }"])(
  "an asynchronous solve that never ends fails its own case: %s",
  async (hang) => {
    const body = `async solve([{ parameters: { k } }]) { if (k === 2) ${hang}; return [{ status: "ok", values: { v: k } }]; }`;
    const cwd = scratch({ "lib/p.mjs": own(body), "s.yaml": STUDY });
    await cliJson([...RUN, "--shard-size", 1, "--case-timeout", 0.5], { cwd });
    const reason = expect.stringContaining("it ran for more than 0.5 s");
    expect(readCsv(join(cwd, "out/cases.csv"))).toMatchObject([{ v: 1 }, { reason }, { v: 3 }]);
  },
);

test.each([
  ["setInterval(() => {}, 1000);", 0, /^$/],
  ["if (!process.send) setTimeout(() => process.exit(0), 20);", 1, /ended before it had finished/],
])("a plugin's timer neither holds the command, nor ends it as a success: %s", async (timer, code, said) => {
  const body = 'solve: () => [{ status: "ok", values: { v: 1 } }]';
  const cwd = scratch({ "lib/p.mjs": own(body, timer), "s.yaml": STUDY });
  expect(await cli(RUN, { cwd })).toMatchObject({ code, stderr: expect.stringMatching(said) });
});

test("a collapse stays a collapse if its values are NaN", async () => {
  const body = 'solve: ([{ parameters: { k } }]) => [{ status: k > 1 ? "collapsed" : "ok", values: { v: NaN } }]';
  const cwd = scratch({ "lib/p.mjs": own(body), "s.yaml": STUDY });
  expect((await cliJson(RUN, { cwd })).counts).toMatchObject({ failed: 1, collapsed: 2 });
});

test("a listed file that is edited during a run stops it, even if it is put back", async () => {
  const body = `files: ["factor"], solve: ([{ parameters: { k } }]) => {
    const file = new URL("factor", import.meta.url);
    if (k === 2 && process.env.EDIT) writeFileSync(file, "10");
    const v = k * readFileSync(file);
    if (k === 2 && process.env.EDIT) writeFileSync(file, "3");
    return [{ status: "ok", values: { v } }]; }`;
  const cwd = scratch({
    "lib/p.mjs": own(body, 'import { writeFileSync } from "node:fs";'),
    "lib/factor": "3",
    "s.yaml": STUDY,
  });
  const edited = await cli([...RUN, "--shard-size", 1], { cwd, env: { EDIT: "1" } });
  expect(edited).toMatchObject({ code: 1, stderr: expect.stringContaining("factor was written during the run") });
  await cliJson(RUN, { cwd });
  expect(readCsv(join(cwd, "out/cases.csv")).map(({ v }) => v)).toEqual([3, 6, 9]);
});

test("so does a file that is added to a listed folder, and removed again", async () => {
  const body = `files: ["data"], solve() { const file = new URL("data/inner/b", import.meta.url);
    writeFileSync(file, ""); rmSync(file); return [{ status: "ok", values: { v: 1 } }]; }`;
  const cwd = scratch({
    "lib/p.mjs": own(body, 'import { rmSync, writeFileSync } from "node:fs";'),
    "lib/data/inner/a": "",
    "s.yaml": STUDY,
  });
  expect((await cli(RUN, { cwd })).stderr).toContain("inner was written during the run");
});

test.each([
  ["", { mean: 2, verdict: "OK", note: expect.stringContaining("at which the plugin stopped") }],
  ['ifCollapsed: { v: "infinite" },', { mean: 1.5, verdict: "NG" }],
])("a collapse's finite value is noted, or read as the plugin says: %s", async (key, row) => {
  const body = `${key} solve: ([{ parameters: { k } }]) => [{ status: k > 2 ? "collapsed" : "ok", values: { v: k } }]`;
  const tables = `tables: { t: { summarize: v, columns: { verdict: 'max > 5 ? "NG" : "OK"' } } }`;
  const cwd = scratch({ "lib/p.mjs": own(body), "s.yaml": `${STUDY}\n${tables}` });
  expect((await cliJson(RUN, { cwd })).tables.t.rows).toMatchObject([row]);
});

test("an output that is infinite in a collapse by its name alone also draws a warning if it is negative", async () => {
  const body = 'outputs: { peakDisplacement: "m" }, solve: () => [{ status: "ok", values: { peakDisplacement: -1 } }]';
  const cwd = scratch({ "lib/p.mjs": own(body), "s.yaml": STUDY });
  expect((await cliJson(RUN, { cwd })).cautions).toMatchObject([
    { reason: expect.stringMatching(/is negative/), cases: 3 },
  ]);
});
