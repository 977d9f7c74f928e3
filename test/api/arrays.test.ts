import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { history, readCases, readRecords, reduceRun, resumeRun, spectrum } from "../../src/index.ts";
import { fingerprint, noise, recordFolder } from "../support/scratch.ts";
import { ran } from "../support/studies.ts";

const study = { analysis: "elastic-spectrum", parameters: { period: [0.5, 1] }, tables: { t: { summarize: "psa" } } };

async function all(rows) {
  const found = [];
  for await (const row of rows) found.push(row);
  return found;
}

test("records that were read into arrays give the bytes of their files, and are stored once", async () => {
  const folder = recordFolder(3);
  const [files, arrays] = [
    await ran({ ...study, records: folder }),
    await ran({ ...study, records: await readRecords(folder) }, { report: true }),
  ];
  expect(fingerprint(arrays.folder)).toEqual(fingerprint(files.folder));
  expect(JSON.parse(readFileSync(join(arrays.folder, "run.json"), "utf8")).study.records).toEqual([{ motions: [] }]);
  expect((await resumeRun(arrays.folder)).id).toBe(arrays.id);
  const { tables } = await reduceRun(arrays.folder, { study: { tables: { u: { summarize: "sd" } } } });
  expect(tables.u.rows).toMatchObject([{ count: 6 }]);
});

test("a source of arrays takes a unit, a suite and processing, and each motion its properties", async () => {
  const motions = [1, 2].map((seed) => {
    const { dt, acceleration } = noise(seed);
    return {
      dt,
      acceleration: Array.from(acceleration, (value) => 100 * value),
      event: seed,
      columns: { "Rjb (km)": 3 * seed },
    };
  });
  const result = await ran({ ...study, records: [{ motions, unit: "gal", scale: 2, suite: "own" }] });
  const [first] = await all(readCases(result, { columns: ["record", "suite", "event", "Rjb", "psa"] }));
  const { rows } = await spectrum(noise(1), { periods: [0.5] });
  expect(first).toEqual({
    record: "motion 1",
    suite: "own",
    event: "1",
    Rjb: 3,
    psa: expect.closeTo(2 * rows[0].psa, 9),
  });
  expect((await history(noise(1), { period: 0.5 })).warnings).toEqual([]);
  expect((await ran({ ...study, records: motions })).said).toMatch(/motion 1: its peak .* is implausible/);
});

test.each([
  [{ acceleration: [0, Number.NaN] }, /only finite numbers/],
  [{ acceleration: "wave.csv" }, /must be an array/],
  [{ acceleration: [0, 0] }, /zero throughout/],
  [{ dt: 100 }, /for 100 Hz write 0.01/],
  [{ magnitud: 7 }, /magnitud/],
])("a motion with %j is refused", (changes, error) =>
  expect(ran({ ...study, records: [{ ...noise(1), ...changes }] })).rejects.toThrow(error),
);

test("readCases gives the rows of cases.csv, across records and batches", async () => {
  const result = await ran({
    ...study,
    records: recordFolder(2, 0, 40),
    parameters: { period: { from: 1, to: 2, count: 2500 } },
  });
  expect(await all(readCases(result.folder))).toEqual(result.csv().map((row) => ({ ...row, reason: null })));
  await expect(all(readCases(result, { columns: ["psaa"] }))).rejects.toThrow("did you mean psa");
});
