// Tables as spreadsheets and data frames write them. NS peaks at 3 m/s², EW at 2 and UD at 1.

import { join } from "node:path";
import { expect, test } from "vitest";
import { readCurve } from "../../src/design/curve-file.ts";
import { readSpectrum } from "../../src/design/spectrum-file.ts";
import { textOf } from "../../src/diagnostics/diagnostic.ts";
import { collectRecords } from "../../src/motion/collection/collect.ts";
import { directionInName } from "../../src/motion/reading/direction.ts";
import { readRecordFile } from "../../src/motion/reading/read-record.ts";
import { withPlainDates } from "../../src/motion/sites/names.ts";
import { readSiteTable } from "../../src/motion/sites/read-site-table.ts";
import { MADE_UP } from "../support/made-up-files.ts";
import { scratch } from "../support/scratch.ts";

const wave = (peak) => (i) => (peak * Math.sin((i * Math.PI) / 8)).toFixed(4);
const times = (dt) => (i) => (i * dt).toFixed(3);
const until = (count, column) => (i) => (i < count ? column(i) : "");
const [t, ns, ew, ud, vel] = [times(0.01), wave(300), wave(200), wave(100), wave(40)];
const table = (heading, ...columns) =>
  `${heading}\n${Array.from({ length: 200 }, (_, i) => columns.map((column) => column(i)).join()).join("\n")}\n`;

async function read(content, options) {
  const { records, warnings } = await readRecordFile(Buffer.from(content), { name: "f", origin: "f" }, options);
  const seen = records.map(({ id, dt, acceleration, vertical, borehole, structure }) =>
    [id, Number(Math.max(...acceleration).toFixed(3)), dt, acceleration.length !== 200 && acceleration.length]
      .concat([vertical && "vertical", borehole && "borehole", structure && "structure"])
      .filter(Boolean)
      .join(" "),
  );
  return { seen, warned: warnings.map(({ diagnostic }) => textOf(diagnostic)).join() };
}

const THREE = ["f#NS 3 0.01", "f#EW 2 0.01", "f#UD 1 0.01 vertical"];
const PAIR = ["f#Kobe 3 0.01", "f#Taft 2 0.02"];
const six = (heading) => table(heading, t, ns, ew, ud, vel, vel, vel);

test.each([
  [table("Time (s),Kobe (gal),Time (s),Taft (gal)", t, ns, times(0.02), ew), PAIR],
  [table("Kobe (gal),Time (s),Taft (gal),Time (s)", ns, t, ew, times(0.02)), PAIR],
  [table("Kobe,,Taft,\nTime,Acc (gal),Time,Acc (gal)", t, ns, times(0.02), ew), PAIR],
  [table("unit: gal", t, ns, times(0.02), ew), ["f#2 3 0.01", "f#4 2 0.02"]],
  [table("t,Kobe (gal),t,Taft (gal)", t, ns, until(60, times(0.02)), until(60, ew)), [PAIR[0], `${PAIR[1]} 60`]],
  [table("t,Kobe (gal),t,Taft (gal)", until(150, t), until(150, ns), times(0.02), ew), [`${PAIR[0]} 150`, PAIR[1]]],
  [table("Record,Kobe,Taft\ndt (s),0.01,0.02\nNo.,Acc (gal),Acc (gal)", (i) => i + 1, ns, ew), PAIR],
  [table("Record,Kobe,Taft\nUnit,gal,gal\ndt (s),0.01,0.02\nNPTS,200,200", () => "", ns, ew), PAIR],
  [table("Kobe,Taft\ndt=0.01,dt=0.02\ngal,gal", ns, ew), PAIR],
  [`${table("dt=0.01\nNS (gal),EW (gal)", ns, ew)}900,900,max\n`, THREE.slice(0, 2)],
  [table("t,NS (gal),EW (gal)", t, ns, (i) => (i < 90 ? ew(i) : "NaN")), [THREE[0], `${THREE[1]} 90`]],
  [table("t (s),ag (gal),vg,dg", t, ns, vel, vel), ["f 3 0.01"]],
  [table("高架橋 上下線 入力地震動 (gal)", t, ns), ["f 3 0.01"]],
  [table("t,U (gal),V (gal)", t, ns, ew), ["f#U 3 0.01", "f#V 2 0.01"]],
  [table("Time,Acc (gal),Time,Vel (cm/s)", t, ns, t, vel), ["f 3 0.01"]],
  [six(",Acceleration (gal),,,Velocity (cm/s),,\nTime,NS,EW,UD,NS,EW,UD"), THREE],
  [six("Time,Acceleration (gal),,,Velocity (cm/s),,\n,NS,EW,UD,NS,EW,UD"), THREE],
  [six(",加速度,,,速度,,\n時間,NS,EW,UD,NS,EW,UD\n秒,gal,gal,gal,kine,kine,kine"), THREE],
  [six("unit: gal\n,acc,acc,acc,vel,vel,vel\n,NS,EW,UD,NS,EW,UD\ntime,,,,,,"), THREE],
  [six(",NS,EW,UD,NS,EW,UD\nTime,Acc (gal),Acc (gal),Acc (gal),Vel,Vel,Vel"), THREE],
  [table("Time,NS,EW,UD\nseconds,gal,gal,gal", t, ns, ew, ud), THREE],
  [table("Time,NS,EW,UD\nUnit,gal,gal,gal", t, ns, ew, ud), THREE],
  [table("unit,gal\nPGV,30 cm/s\ntime,NS", t, ns), ["f 3 0.01"]],
  [
    table("t,Ground (gal),Roof (gal),地中 (gal)", t, ns, ew, ud),
    ["f#Ground 3 0.01", "f#Roof 2 0.01 structure", "f#地中 1 0.01 borehole"],
  ],
  [table("Port Island, borehole GL-83m (gal)", t, ns), ["f 3 0.01 borehole"]],
  [table("Pacoima Dam (gal)", t, ns), ["f 3 0.01"]],
  [table("Port Island vertical array (gal)", t, ns), ["f 3 0.01"]],
  [table("Kobe PGA = 300 gal", t, ns), ["f 3 0.01"]],
  [table("Kobe PGA = 818 gal; unit: m/s2", t, wave(3)), ["f 3 0.01"]],
  [table("DT= 1.0D-02 UNIT= GAL", ns), ["f 3 0.01"]],
])("headings are read: %#", async (content, seen) => expect((await read(content)).seen).toEqual(seen));

test.each([
  [table("Kobe, scaled to 300 gal", t, wave(3)), /gives no unit/, { unit: "m/s2" }],
  [table("最大加速度 300gal dt=0.01", wave(3)), /gives no unit/, { unit: "m/s2" }],
  [table("Max (gal): 300\ntime,NS", t, wave(3)), /gives no unit/, { unit: "m/s2" }],
  [table("Original dt = 0.02 (gal)\nResampled to dt = 0.01", ns), /steps 0.02 and 0.01/, { dt: 0.01 }],
  [table("Acceleration (gal) and then velocity and displacement", t, ns, vel, vel), /--column/, { column: 2 }],
  [table("0,1", t, ns), /gives no unit/, { unit: "gal" }],
  [table(",0,1", (i) => i, t, ns), /gives no unit/, { unit: "gal" }],
])("what a table leaves open is asked for: %#", async (content, question, answer) => {
  await expect(read(content)).rejects.toThrow(question);
  expect((await read(content, answer)).seen).toEqual([expect.stringMatching(/^f\S* 3 0.01$/)]);
});

test.each([
  [table("t,NS (gal),EW (gal)", t, ns, until(120, ew)), /ends at line 121/],
  [
    table(
      "t,NS (gal),Period,Sa (gal)",
      t,
      ns,
      until(40, (i) => 1.1 ** i),
      until(40, (i) => 900 - i),
    ),
    /column 4 .* not read/,
  ],
  [table("t,Kobe (gal),,t,Taft (gal)", t, ns, () => "", until(60, t), until(60, ew)), /beside its table, in column 4/],
  [table("Unit,gal\nScale factor,0.1\nt,NS", t, ns), /"Scale factor 0.1" is not applied/],
])("an uncertain reading draws a warning: %#", async (content, warned) =>
  expect((await read(content)).warned).toMatch(warned),
);

test.each([(value) => `(${value})`, (value) => `▲${value}`])(
  "negatives as in accounts are refused by name: %#",
  async (mark) => {
    const content = table("Time,NS (gal)", t, (i) => wave(300)(i + 0.5).replace(/^-(.*)/, (_, value) => mark(value)));
    await expect(read(content)).rejects.toThrow(/negative numbers are written as/);
  },
);

test("a name that says NS is not vertical, and times match without their zeros", () => {
  expect(["Kobe_NS_scaled_up.txt", "vertical_array_3.csv", "NS-line_UD.txt"].map(directionInName)).toEqual([
    "horizontal",
    undefined,
    "vertical",
  ]);
  expect(withPlainDates("2013-4-20 8:2")).toBe("2013-04-20 08:02");
});

test("NS and EW select the components that are written N and HNE", async () => {
  const path = scratch({ "a.csv": table("t,N (gal),HNE (gal),X (gal)", t, ns, ew, ud) });
  const { records } = await collectRecords([{ path }], { select: { component: ["NS", "EW"] } });
  expect(records.map(({ component }) => component)).toEqual(["HNE", "N"]);
});

test("a site table says what it replaces, and which distance it passes over", async () => {
  const folder = scratch({ "m/a": MADE_UP.knet, s: "station,magnitude,Rrup (km)\nXYZ001,4.2,7\n" });
  const sites = await readSiteTable(join(folder, "s"));
  const { warnings } = await collectRecords([{ path: join(folder, "m") }], { sites });
  expect(warnings.map(textOf).join()).toMatch(/"Rrup \(km\)" is not used.*replaces .* the magnitude of 1 record/);
});

const curve = (text) => readCurve(join(scratch({ c: text }), "c"), { mass: 1000, forceUnit: "kN" });

test("a curve's multiplier is never dropped, and its row of units may have words for no unit", async () => {
  await expect(curve("Disp (m),Force (x10^3 kN)\n0,0\n0.1,2\n")).rejects.toThrow(/multiplier/);
  const points = await curve(
    "LoadCase,Step,Displacement,BaseForce\nText,Unitless,mm,KN\nPush,0,0,0\nPush,1,20,9.80665\n",
  );
  expect(points[1]).toEqual({ displacement: 0.02, coefficient: expect.closeTo(1, 9) });
});

test.each([
  [`${table("dt=0.01\nNS (gal),EW (gal)", ns, ew)}\n300,200\n`, /line 204 stands apart/],
  [table("t,A (gal),t,B (gal)", t, ns, (i) => (i < 90 ? t(i) : 0), ew), /line 92: the times start again/],
  [table("dt,0.01,0.02\nA (gal),B (gal)", ns, ew), /several time steps/],
])("what would be misread is refused: %#", (content, cause) => expect(read(content)).rejects.toThrow(cause));

test("a distance in metres, and a spectrum at another damping, are not taken as they are", async () => {
  const [rows, heard] = ["\n0.2,1\n0.5,0.8\n", []];
  const folder = scratch({
    s: "station,distance_m\nA,900\n",
    a: `T,Kh (h=0.10 mu=2)${rows}`,
    b: `Damping = 10%\nT,mu=2${rows}`,
  });
  expect((await readSiteTable(join(folder, "s"))).rowsFor({ id: "x", station: "A" })).toEqual([{ distance: 0.9 }]);
  await expect(readSpectrum(join(folder, "a"))).rejects.toThrow(/damping of 0.1, not 0.05/);
  await readSpectrum(join(folder, "b"), { onNotice: (text) => heard.push(text) });
  expect(heard).toEqual([expect.stringMatching(/damping of 0.1/)]);
});
