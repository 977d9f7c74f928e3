import { cpSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { compareRuns } from "../../src/index.ts";
import { cli } from "../support/cli.ts";
import { recordFolder, scratch } from "../support/scratch.ts";
import { ROOT } from "../support/shared.ts";
import { ran } from "../support/studies.ts";

const FIXTURE = join(ROOT, "test/fixtures/results/no-interval-no-note");
const base = {
  records: join(FIXTURE, "motions"),
  sites: join(FIXTURE, "sites.csv"),
  analysis: "elastic-spectrum",
  parameters: { period: 1 },
  tables: { all: { summarize: "psa" } },
};
const withDamping = (damping, more = {}) => ran({ ...base, parameters: { period: 1, damping }, ...more });

test("a change of a parameter on the same records is judged in pairs, whichever run is named first", async () => {
  const [a, b] = [await withDamping(0.02), await withDamping(0.05)];
  const [forward, backward] = [await compareRuns(a.folder, b.folder), await compareRuns(b, a)];
  expect(forward).toMatchObject({ kind: "paired", shared: { both: 8, onlyA: 0, onlyB: 0 }, changed: true });
  // Student's paired t on the eight earthquakes' means gives 0.215 ± 0.107.
  const [mean] = forward.tables.all;
  expect(mean).toMatchObject({ change: expect.closeTo(0.2146, 4), interval: expect.closeTo(0.107, 2), exceeds: true });
  expect(mean.simultaneousInterval / mean.interval).toBeCloseTo(2.8412 / 2.3646, 3);
  expect(backward.tables.all[0]).toMatchObject({ change: -mean.change, interval: mean.interval });
  expect(await compareRuns(a, a)).toMatchObject({
    changed: false,
    tables: { all: [{ interval: 0 }, { interval: 0 }] },
  });

  expect((await cli(["compare", a.folder, b.folder, "--fail-on-change"])).code).toBe(3);
  expect(await cli(["compare", a.folder, a.folder, "--fail-on-change"])).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/Paired.*Verdict: no change/s),
  });
});

test("records pair by their samples, their files or their earthquakes", async () => {
  const plain = await ran(base);
  const copy = scratch();
  cpSync(base.records, copy, { recursive: true });
  const sharing = async (changes) => (await compareRuns(await ran({ ...base, ...changes }), plain)).shared;
  const all = { both: 8, onlyA: 0, onlyB: 0 };
  expect(await sharing({ records: copy, sites: undefined })).toEqual(all);
  expect(await sharing({ records: { path: base.records, scale: 2 }, sites: undefined })).toEqual(all);
  expect(await sharing({ records: { path: copy, scale: 2 } })).toEqual(all);
  expect(await sharing({ records: [copy, recordFolder(3)] })).toEqual({ ...all, onlyA: 3 });
  expect(await sharing({ select: { magnitude: { min: 6.1 } } })).toEqual({ both: 7, onlyA: 0, onlyB: 1 });
  const apart = await compareRuns(await ran({ ...base, records: recordFolder(5), sites: undefined }), plain);
  expect(apart).toMatchObject({ kind: "independent", shared: { both: 0, onlyA: 5, onlyB: 8 } });
});

test("one added earthquake has an interval, as do fits, chained tables and columns", async () => {
  const tables = {
    each: { summarize: "ln(psa)", by: ["event", "magnitude"] },
    between: { from: "each", summarize: "mean", columns: { median: "exp(mean)" } },
    mixed: { fit: "ln(psa)", terms: { a: 1, b: "ln(distance)" }, random: "event" },
  };
  const [all, fewer] = [
    await ran({ ...base, tables }),
    await ran({ ...base, tables, select: { magnitude: { min: 6.1 } } }),
  ];
  const { tables: changes, notes } = await compareRuns(all, fewer);
  for (const { interval } of [...changes.between, ...changes.mixed]) expect(interval).toBeGreaterThan(0);
  // The new mean is the old one and an eighth of the added earthquake's distance from it.
  const { sd } = all.tables.between.rows[0];
  expect(changes.between[0].interval / ((2.3646 * sd) / Math.sqrt(56))).toBeCloseTo(1, 0.7);
  expect(notes.join()).toMatch(/share 7 earthquakes.* A has 1 more.*leaves out \d+ with no interval/);
});

test("without a run's cases the runs are taken as independent, and without intervals there is no verdict", async () => {
  const [a, b] = [await withDamping(0.02), await withDamping(0.05)];
  rmSync(join(a.folder, "store/shards"), { recursive: true });
  const found = await compareRuns(a, b);
  expect(found).toMatchObject({
    kind: "independent",
    changed: false,
    tables: { all: [{ interval: expect.closeTo(1.135, 2) }, {}] },
  });
  expect(found.notes.join()).toContain("are not here");
  const none = await withDamping(0.1, { bootstrap: { replicates: 0 } });
  expect((await compareRuns(none, b)).changed).toBeNull();
  expect((await cli(["compare", none.folder, b.folder, "--fail-on-change"])).code).toBe(1);
});

test("runs that drew other samples get no verdict, and a table that is defined otherwise is named", async () => {
  const drawn = (seed, damping, more) =>
    ran({
      ...base,
      samples: { count: 4, seed },
      parameters: { damping, period: { distribution: "uniform", min: 0.5, max: 1 } },
      tables: { all: { summarize: "psa", ...more } },
    });
  const first = await drawn(1, 0.05);
  const reseeded = await compareRuns(first, await drawn(2, 0.05));
  expect(reseeded.notes).toContain("The runs differ in samples.");
  expect(reseeded.changed).toBeNull();
  expect(reseeded.notes.join()).toMatch("did not draw the same samples");
  const renamed = { period: "= own", own: { distribution: "uniform", min: 0.5, max: 1 } };
  for (const other of [{ samples: { count: 4, seed: 1 }, parameters: renamed }, {}])
    expect((await compareRuns(first, await ran({ ...base, ...other }))).changed).toBeNull();
  const damped = await compareRuns(first, await drawn(1, 0.2, { where: "period < 0.9" }));
  expect(damped.notes).toContain("The runs differ in damping.");
  expect(damped.notes.join()).toMatch("only if it also appears with another seed");
  expect(damped.changed).toBe(true);
  expect(damped.notes).toContain("all is defined differently in the two runs, in its where.");
});
