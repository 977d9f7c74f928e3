import { afterEach, expect, test, vi } from "vitest";
import { progressLine, textTable } from "../../src/cli/terminal.ts";
import { readRecords, resumeRun, runStudy } from "../../src/index.ts";
import { cli } from "../support/cli.ts";
import { recordFolder, scratch } from "../support/scratch.ts";

afterEach(vi.unstubAllEnvs);

test("the decimal points of a column are in line", () => {
  const lines = textTable(["mean"], [[0.125], [12.5], [3]]).split("\n");
  expect(lines.slice(1)).toEqual([" 0.125", "12.5", " 3"]);
});

test("a table that is too wide comes in blocks, each with its key, and no number is cut", () => {
  vi.stubEnv("COLUMNS", "80");
  const values = Array.from({ length: 12 }, (_, i) => 101.5 + i);
  const text = textTable(["id", ...values.map((_, i) => `column${i}`)], [["P1", ...values]]);
  const lines = text.split("\n");
  const rows = lines.filter((line) => line.startsWith("P1"));
  expect([rows.length, lines.filter((line) => line.length > 80)]).toEqual([2, []]);
  expect(rows.flatMap((row) => row.split(/ +/).slice(1).map(Number))).toEqual(values);
});

test("on resume, the bar starts from the cases that are already solved", async () => {
  const study = { records: recordFolder(2), analysis: "elastic-spectrum", parameters: { period: [0.3, 0.5, 1, 2, 3] } };
  const [out, stop, seen] = [scratch(), new AbortController(), []];
  const options = { jobs: 1, shardSize: 1, report: false };
  const onProgress = ({ solved }) => solved >= 4 && stop.abort();
  await runStudy(study, { ...options, out, signal: stop.signal, onProgress });
  await resumeRun(out, { ...options, onProgress: (progress) => seen.push(progress) });
  expect(progressLine(seen[0], 0)).toMatch(/^\[#{8}/);
});

test("records prints peak power as a fraction, as the tables and the report have it", async () => {
  const folder = recordFolder(1);
  const [{ peakPower }] = await readRecords(folder);
  const [heading, row] = (await cli(["records", folder])).stdout.split("\n");
  expect([heading.endsWith("peak power"), Number(row.split(" ").at(-1))]).toEqual([true, expect.closeTo(peakPower, 4)]);
});
