// Which records are horizontal ground acceleration, and what is said of those that are not.

import { join } from "node:path";
import { zipSync } from "fflate";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { textOf } from "../../src/diagnostics/diagnostic.ts";
import { decodeNames } from "../../src/files/text/encoding.ts";
import { collectRecords } from "../../src/motion/collection/collect.ts";
import { directionInName, directionOf } from "../../src/motion/reading/direction.ts";
import { readRecordFile } from "../../src/motion/reading/read-record.ts";
import { sensorAt } from "../../src/motion/reading/sensor.ts";
import { NotARecord } from "../../src/motion/record.ts";
import { readSiteTable } from "../../src/motion/sites/read-site-table.ts";
import { MADE_UP, sacFile, tableOf } from "../support/made-up-files.ts";
import { scratch } from "../support/scratch.ts";

const read = (content, name = "f") =>
  readRecordFile(Buffer.from(content), { name, origin: name }, { unit: "gal", dt: 0.01 });
const plain = (heading) => tableOf(`${heading}\n`, (t, value) => `${t},${value}`);
const curve = (heading, abscissa) =>
  heading +
  Array.from(
    { length: 40 },
    (_, i) => `${abscissa(i).toFixed(4)},${(1 + 2 / (1 + (i / 5 - 2) ** 2)).toFixed(4)}\n`,
  ).join("");

test.each([
  ["vertical", "UD U-D UD2 Up DOWN DWN V Vert VER vertical V2 Z HNZ 上下 鉛直動"],
  ["horizontal", "NS E-W WE N 90 360 090 N10W S58W L T1 Long Tran LN FN H2 HNE HN1 X NORTH 南北 橋軸直角"],
  [undefined, "Other 402 HN3 Q roll"],
])("these labels are %s", (direction, labels) => {
  expect(labels.split(" ").filter((label) => directionOf(label) !== direction)).toEqual([]);
});

test("a file's name marks it vertical only by a word of its own", () => {
  const vertical = ["a.UD", "a.UD2", "ELC-UP.AT2", "KobeUD.csv", "wave_v.txt", "x_Z.dat", "X.HNZ.sac", "神戸 上下.csv"];
  expect(
    [...vertical, "a.NS", "CLOUD.csv", "wave_v2.csv", "a.V1", "Mud.csv", "setup.txt"].filter(
      (name) => directionInName(name) === "vertical",
    ),
  ).toEqual(vertical);
});

test.each([
  MADE_UP.csmip.replace("Chan  1:  90 Deg\nPeak", "Chan  1:  Up   (Sta Chn: 5)  Location: Freefield\nPeak"),
  MADE_UP.peer.replace(", 90", ", V, (CWB)"),
  MADE_UP.peer.replace(/Made.*/, "A rough copy, vertical"),
  MADE_UP.csmnc.replace("COMP. EW", "COMP. UD"),
  MADE_UP.itaca.replace(": WE", ": UP"),
  MADE_UP.bhrc.replace("COMP L1", "COMP V2"),
  MADE_UP.cosmos.replace("HNE", "HNZ"),
  sacFile({ channel: "HNZ" }),
  ...["t,Vert", "t,V", "t,acc_z (gal)", "t,AccUD", "t,加速度(上下)", "Component: Up\nt,acc", "El Centro UD\nt,acc"].map(
    plain,
  ),
])("a vertical record is known as one: %#", async (content) => {
  expect((await read(content)).records).toMatchObject([{ vertical: true }]);
});

test("a direction or a place that is not known draws a warning", async () => {
  const path = scratch({ f: MADE_UP.csmip.replace("Chan  1:  90 Deg\nPeak", "Chan  1:  Skew  Location: Shed\nPeak") });
  const { records, warnings } = await collectRecords([{ path }]);
  expect(records).toMatchObject([{ vertical: false, structure: false }]);
  expect(warnings.map(textOf)).toEqual([expect.stringMatching(/unknown direction "Skew".*unknown place "Shed"/)]);
});

test.each([
  ["surface", ["Freefield", "On Ground: Near East Abutment", "GROUND", "Surface"]],
  ["structure", ["Roof: Middle", "Middle Bent: Column at Grnd Level", "Ground Floor", "Deck: Near West Abutment"]],
  ["borehole", ["Downhole, 30 m", "Free field at 100 ft depth"]],
])("these places are %s", (sensor, places) => expect(places.map(sensorAt)).toEqual(places.map(() => sensor)));

test.each([
  [/velocity/, plain("Velocity time history (cm/s)\ntime,NS")],
  [/velocity/, plain("速度波形 単位: kine\n時間,NS")],
  [/displacement/, plain("Displacement\ntime,NS")],
  [/velocity, by its name/, plain("time,NS"), "kobe_vel.csv"],
  [/velocity/, sacFile({ integers: { 16: 7 } })],
  [/seismometer/, sacFile({ channel: "HHE" })],
  [/velocity/, MADE_UP.usc.replace("OF ACC", "OF VEL")],
  [/spectra/, curve("T(s),Sa(g)\n", (i) => i / 20)],
  [/spectra/, curve("周期,加速度\n", (i) => i / 20)],
  [/spectra/, curve("Response spectrum, 5%\n", (i) => i / 20).repeat(2)],
  [/never changes sign/, curve("", (i) => 0.1 * 1.1 ** i)],
  [/never changes sign/, curve("", (i) => i / 20)],
  [/spectra/, `Response and Fourier amplitude spectra\n${MADE_UP.csmip}`],
  [/USC volume I file.*download volume II/, MADE_UP.usc.replace(/.*\n/, "")],
  [/RENADIC volume 1 file, and its samples are unevenly spaced/, MADE_UP.renadic.replace("0.07000000", "0.07600000")],
  [/GeoNet V1A.*download the V2A/, MADE_UP.geonetVolume1.replace(/.*\n$/, "")],
  [/miniSEED/, "000001D XYZ  \0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0x"],
  [/list/, "station,avs30,distance\nA,450,12\nB,300,33\nC,500,8\n"],
  [/quakesweep wrote/, "period,count,excluded,mean\n0.1,2,0,-1\n0.2,2,0,1\n"],
])("%s is no record, and no damage: %#", async (reason, content, name) => {
  const error = await read(content, name).catch((thrown) => thrown);
  expect([error instanceof NotARecord, error.message]).toEqual([true, expect.stringMatching(reason)]);
});

test.each(["Peak velocity 30 cm/s", "El Centro 25 kine", "Spectrum II G3", "Station depth (m)", "Download of today"])(
  "the title %j does not hide a record",
  async (title) => expect((await read(plain(`${title}\ntime,NS`))).records).toHaveLength(1),
);

test("a structure's sensors, and an uncorrected volume beside its corrected one, stay out by default", async () => {
  const roof = MADE_UP.csmip.replace("90 Deg\nPeak", "90 Deg  Location: Roof\nPeak").replace("1.50000", "1.60000");
  const path = scratch({ "a.V1": MADE_UP.csmipVolume1, "a.V2": MADE_UP.csmip, "b.V2": roof, "c.V1": MADE_UP.bhrc });
  const { records, skipped } = await collectRecords([{ path }]);
  expect(records.map(({ id }) => id)).toEqual(["a.V2", "c.V1"]);
  expect(skipped.map(({ reason }) => reason)).toEqual([
    "its sensor is on a structure (Roof)",
    expect.stringMatching(/uncorrected form of .*a\.V2/),
  ]);
  expect((await collectRecords([{ path, select: { sensor: "structure" } }])).records).toMatchObject([
    { id: "b.V2", location: "Roof" },
  ]);
});

const REPORT = `\n PEER Ground Motion Database, Time Series Search Report\n\nResult ID, Scale Factor, Magnitude, Rjb (km), Rrup (km), Vs30 (m/sec), Horizontal-1 Acc. Filename\n1, 2.5, 6.9, 3.1, 7.5, -999, A.AT2 \n`;

test.each(["in", "in/A.AT2", "in/*.AT2", "all.zip"])(
  "PEER's search report describes the records at %s",
  async (path) => {
    const files = { "A.AT2": Buffer.from(MADE_UP.peer), "_SearchResults.csv": Buffer.from(REPORT) };
    const folder = scratch({ "in/A.AT2": MADE_UP.peer, "in/_SearchResults.csv": REPORT, "all.zip": zipSync(files) });
    const { records, warnings, notices } = await collectRecords([{ path: join(folder, path) }], {
      select: { magnitude: { min: 6 } },
    });
    expect(records).toMatchObject([{ magnitude: 6.9, distance: 7.5, distanceTo: "rupture" }]);
    expect([records[0].avs30, [...notices, ...warnings].map(textOf).join()]).toEqual([
      undefined,
      expect.stringMatching(/Rrup.*scale factor, which is not applied/),
    ]);
  },
);

test("a site table says which records it does not match", async () => {
  const station = (code, count) => MADE_UP.knet.replace("XYZ001", code).replace("906", count);
  const folder = scratch({
    "m/a": station("0123", "907"),
    "m/b": station("abc", "908"),
    "m/c": station("Z9", "909"),
    s: 'Site name,Station,Vs30,Distance\nX,123,"1,200",-999\nY,ABC,300,5\n',
  });
  const { records, warnings } = await collectRecords([{ path: join(folder, "m") }], {
    sites: await readSiteTable(join(folder, "s")),
  });
  expect(records.map(({ avs30, distance }) => [avs30, distance])).toEqual([
    [1200, 11.1],
    [300, 5],
    [undefined, 11.1],
  ]);
  expect(warnings.map(textOf)).toEqual([
    expect.stringMatching(/replaces .* distance of 1 record/),
    expect.stringMatching(/matches 1 of the 3 records: Z9/),
  ]);
});

test.each([
  ["cp932", ["表1.csv"]],
  ["cp932", ["a波.csv", "地震動/b.csv"]],
  ["cp437", ["données.csv", "Peña.csv"]],
  ["utf8", ["é.csv", "波.csv"]],
])("a zip's names in %s are read", (encoding, names) => {
  expect(decodeNames(names.map((name) => iconv.encode(name, encoding)))).toEqual(names);
});

test("a file past the limit of samples is refused", async () => {
  await expect(read(`${"1\n-2\n".repeat(2_500_000)}1\n`)).rejects.toThrow(/more than 5000000 samples/);
  await expect(read(MADE_UP.peer + " 1 -2 3 -4 5\n".repeat(1_000_000))).rejects.toThrow(/more than 5000000 samples/);
});

test("a title that is padded with zeros is still text, and a block of zeros among the samples is not", async () => {
  const { records } = await read(MADE_UP.peer.replace("RECORD", "RECORD\0\0\0"));
  expect(records[0].acceleration).toEqual((await read(MADE_UP.peer)).records[0].acceleration);
  await expect(read(plain("time,NS").replace("0.05,", "\0\0\0\0\0"))).rejects.toThrow(/binary/);
});

test("a component whose column is empty draws a warning", async () => {
  const { records, warnings } = await read(tableOf("time,NS,EW\n", (t, value) => `${t},${value},`));
  expect([records.length, textOf(warnings[0].diagnostic)]).toEqual([1, expect.stringMatching(/column "EW" is empty/)]);
});
