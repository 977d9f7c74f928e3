import { join } from "node:path";
import { expect, test } from "vitest";
import { readCurve } from "../../src/design/curve-file.ts";
import { readSpectrum } from "../../src/design/spectrum-file.ts";
import { textOf } from "../../src/diagnostics/diagnostic.ts";
import { toSi } from "../../src/files/si.ts";
import { unitIn } from "../../src/motion/reading/units.ts";
import { readOverlays } from "../../src/one-shot/overlay.ts";
import { listRecords } from "../../src/one-shot/records.ts";
import { noise, scratch } from "../support/scratch.ts";
import { workbook } from "../support/workbooks.ts";

const pathOf = (content) => join(scratch({ f: content }), "f");

test.each([
  ["in mm", "m", 1e-3],
  ["in", "m", 0.0254],
  ["in kN/m", "N/m", 1e3],
  ["in/s", "m/s", 0.0254],
  ["kN-m", "N·m", 1e3],
  ["kn", "N", 1e3],
  ["ms-2", "m/s²", 1],
  ["m/seg/seg", "m/s²", 1],
  ["単位：ｃｍ", "m", 0.01],
  ["―", "", 1],
  ["㎨", "m/s²", 1],
])("%s is read", (text, unit, factor) => expect(toSi(text)).toEqual({ unit, factor }));

test.each(["mN", "mPa", "cm mm", "in kips", "N-S", "10 kN", "year"])("%s is not taken for a known unit", (text) =>
  expect(toSi(text)).toBeUndefined(),
);

test("a unit of acceleration is found among Spanish words", () => {
  expect(["# Unidades: m/seg/seg", "valores en g; dt = 0.01 s", "Unidad: g"].map(unitIn)).toEqual([
    1, 9.80665, 9.80665,
  ]);
});

test.each([
  ["acc (%g)", "0.00%", 9.80665],
  ["acc (g)", "0.00%", 9.80665],
  ["acc", '0.0" gal"', 0.01],
])("a record under %s, formatted as %s, is what the workbook shows", async (heading, format, unit) => {
  const values = [...noise(1).acceleration].map((value) => value / 10);
  const rows = values.map((value, i) => [i / 100, { value, format }]);
  const { records } = await listRecords([pathOf(workbook([["time (s)", heading], ...rows]))]);
  expect(records[0].pga).toBeCloseTo(unit * Math.max(...values.map(Math.abs)), 9);
});

test("a curve takes its units from its formats, and says if one is not known", async () => {
  const cells = (x, y) => [
    { value: x, format: '0" mm"' },
    { value: y, format: '#,##0" kN"' },
  ];
  const curveUnder = (heading) =>
    readCurve(pathOf(workbook([heading, cells(0, 0), cells(20, 9.80665)])), { mass: 1000 });
  expect((await curveUnder(["displacement", "force"]))[1]).toEqual({
    displacement: 0.02,
    coefficient: expect.closeTo(1, 9),
  });
  await expect(curveUnder(["displacement (m)", "force"])).rejects.toThrow(
    /formatted to show "mm", and its heading says "m"/,
  );

  const [path, heard] = [pathOf("Disp (m),Force (daN)\n0,0\n0.1,2\n"), []];
  await expect(readCurve(path, { mass: 1000 })).rejects.toThrow(/daN is not a known unit/);
  await readCurve(path, { mass: 1000, forceUnit: "kN", onNotice: (text) => heard.push(text) });
  expect(heard).toEqual([expect.stringMatching(/"daN" .* is not a known unit, and kN is taken/)]);
});

test.each(["period (ms),Kh", "period (s),Kh (gal)"])("a spectrum of coefficients headed %s is refused", (heading) =>
  expect(readSpectrum(pathOf(`${heading}\n200,300\n500,250\n`), { ductility: 2 })).rejects.toThrow(
    /convert the column/,
  ),
);

test("a unit above a spectrum's heading is not passed over", async () => {
  await expect(readSpectrum(pathOf(",所要降伏震度(%),\n周期(s),μ=2,μ=4\n0.5,60,40\n1,30,20\n"))).rejects.toThrow(
    /gives %/,
  );
  const heard = [];
  await readOverlays(pathOf("Design spectrum (gal)\nperiod,I\n0.1,700\n0.5,2000\n"), "m/s2", false, (each) =>
    heard.push(textOf(each)),
  );
  expect(heard).toEqual([expect.stringMatching(/the gal above its heading is not applied/)]);
});
