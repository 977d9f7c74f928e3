// Made-up files, as people type them and as Excel and Windows save them.

import { join } from "node:path";
import iconv from "iconv-lite";
import { expect, test, vi } from "vitest";
import { idealise, listRecords, planStudy, readCurve, runStudy } from "../../src/index.ts";
import { collectRecords } from "../../src/motion/collection/collect.ts";
import { MADE_UP, tableOf } from "../support/made-up-files.ts";
import { noise, scratch } from "../support/scratch.ts";
import { fixture } from "../support/shared.ts";

/** A K-NET file for each station. Their steps differ, so that none is a duplicate of another. */
const knetFiles = (stations, folder = ".") =>
  Object.fromEntries(
    stations.map((station, i) => [
      `${folder}/${station}.NS`,
      MADE_UP.knet
        .replace("XYZ001", station)
        .replace("100Hz", `${100 * 2 ** i}Hz`)
        .replace("0.2\n", `${0.2 / 2 ** i}\n`),
    ]),
  );
const STATIONS = ["TST001", "TST002", "TST003"];
const sited = (stations, sites) => listRecords([scratch(knetFiles(stations))], { sites });
const saved = (content) => join(scratch({ "table.csv": content }), "table.csv");
const byStation = ({ records }, fact) => Object.fromEntries(records.map((each) => [each.station, each[fact]]));

test("a run's folder among the records is no record", async () => {
  const wrapped = (seed) =>
    noise(seed, 200).acceleration.reduce((text, a, i) => text + a + (i % 5 < 4 ? " " : "\n"), "");
  const folder = scratch(Object.fromEntries([1, 2, 3].map((seed) => [`w${seed}.txt`, wrapped(seed)])));
  const study = {
    analysis: "elastic-spectrum",
    parameters: { period: [0.2, 0.5, 1], damping: [0.02, 0.05] },
    tables: { t: { summarize: "sa", by: ["damping", "period"] } },
  };
  const options = { unit: "m/s2", dt: 0.01, layout: "wrapped", out: join(folder, "runs/a"), report: false, jobs: 1 };
  const first = await runStudy(study, { ...options, records: [folder] });
  for (const path of [folder, join(folder, "**/*")])
    expect(await runStudy(study, { ...options, records: [path] })).toMatchObject({
      id: first.id,
      records: 3,
      notices: expect.arrayContaining([expect.stringMatching(/folder of a run/)]),
    });
});

test.each([
  [
    "remark",
    '観測点コード,地盤種別,備考,AVS30\r\nTST001,G1,"2012年\n移設",450\r\nTST002,G2,,300\r\nTST003,G1,,520\r\n',
  ],
  ["heading", '観測点コード,"AVS30\n(m/s)",地盤種別\r\nTST001,450,G1\r\nTST002,300,G2\r\nTST003,520,G1\r\n'],
])("a site table in Shift_JIS may have a line break in a %s", async (_, text) => {
  const listing = await sited(STATIONS, saved(iconv.encode(text, "cp932")));
  expect(byStation(listing, "avs30")).toEqual({ TST001: 450, TST002: 300, TST003: 520 });
});

test.each([
  [
    "names before its codes",
    "Site name,Station,Vs30,Site class\nNorth,TST001,450,G1\nEast,TST002,300,G2\nWest,0123,520,G1\n",
  ],
  ["a code that lost its zero", "station,avs30,groundType\nTST001,450,G1\nTST002,300,G2\n123,520,G1\n"],
  ["a ground type in lower case", "station,avs30,groundType\nTST001,450,G1\nTST002,300,G2\n0123,520,g1\n"],
])("a site table with %s matches every station", async (_, text) => {
  const listing = await sited(["TST001", "TST002", "0123"], saved(text));
  expect(byStation(listing, "groundType")).toEqual({ TST001: "G1", TST002: "G2", "0123": "G1" });
});

test.each([
  ["sites-hidden-sheet.xlsx", [expect.stringMatching(/"old" is hidden/)]],
  ["sites-two-sheets.xlsx", []],
])("every visible sheet of %s is read, and no other", async (file, warnings) => {
  const listing = await sited(STATIONS, fixture("workbooks", file));
  expect(byStation(listing, "groundType")).toEqual({ TST001: "G1", TST002: "G2", TST003: "G1" });
  expect(listing.warnings).toEqual(warnings);
});

test.each([
  ["records:\n  - 地震波（１）", "地震波（１）"],
  ["records: [sub\\k]", "sub/k"],
  ["records: [~/k]", "k"],
  ["records: [k]\nselect: { date: { min: 2003/4/5 } }", "k"],
  ["records: [k]\nselect: { event: 2003/4/5 }", "k"],
  ["records: [k]\nselect: { station: [0123, TST001] }", "k"],
  ["records: [k]\nselect: { station: [TST001, 0123] }", "k"],
])("a study with %j finds both records", async (lines, folder) => {
  const study = `${lines}\nanalysis: elastic-spectrum\nparameters: { period: 0.5 }\n`;
  const home = scratch({ "s.yaml": study, ...knetFiles(["TST001", "0123"], folder) });
  vi.stubEnv("HOME", home);
  expect((await planStudy(join(home, "s.yaml")).finally(vi.unstubAllEnvs)).records).toBe(2);
});

test("a curve with Excel's thousands marks is the plain one, and a displacement may repeat", async () => {
  const text = "displacement (mm),force (kN)\n0,0\n10,400\n20,800\n40,1100\n80,1250\n160,1280\n240,1200\n300,900\n";
  const [plain, excel, repeat] = await Promise.all(
    [text, text.replace(/,1(\d{3})/g, ',"1,$1"'), text.replace("\n80,", "\n40,1090\n80,")].map((each) =>
      readCurve(saved(each), { mass: 200_000 }),
    ),
  );
  expect(excel).toEqual(plain);
  expect([idealise(excel).yieldCoefficient, repeat[1].displacement]).toEqual([expect.closeTo(0.6145, 4), 0.01]);
});

test.each([
  ["Displacement (cm)\ntime,NS\n", "displacement"],
  ["Velocity time history (cm/s)\ntime,NS\n", "velocity"],
  ["速度波形 単位: kine\n時間,NS\n", "velocity"],
])("the title of %j says that it holds %s", async (heading, quantity) => {
  const file = saved(tableOf(heading, (time, value) => `${time},${value}`));
  expect(await listRecords([file], { unit: "gal" })).toMatchObject({
    records: [],
    skipped: [{ kind: "other", reason: expect.stringContaining(`holds ${quantity}`) }],
  });
});

test("a workbook's sheet UD is vertical", async () => {
  const { records, skipped } = await collectRecords([{ path: fixture("workbooks/record-by-sheet.xlsx") }]);
  expect(records.length).toBeGreaterThan(0);
  expect(skipped).toMatchObject([{ origin: expect.stringMatching(/#UD$/), reason: "it is vertical" }]);
});

test("an inventory may have period_s as its only heading", async () => {
  const study = { records: { synthetic: "crustal", count: 1 }, analysis: "elastic-spectrum" };
  const { cases, notices } = await planStudy({ ...study, inventory: saved("period_s\n0.5\n1\n") });
  expect([cases, notices]).toEqual([2, [expect.stringContaining('sets period (from "period_s")')]]);
});
