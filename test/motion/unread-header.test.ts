// A flag never overrules a header in silence, whatever the header's language.

import { expect, test } from "vitest";
import { textOf } from "../../src/diagnostics/diagnostic.ts";
import { collectRecords } from "../../src/motion/collection/collect.ts";
import { readRecordFile } from "../../src/motion/reading/read-record.ts";
import { noise, scratch } from "../support/scratch.ts";

const { acceleration } = noise(2);
const FLAGS = { unit: "m/s2", dt: 0.01 };
const column = (header) => `${header}\n${Array.from(acceleration, (value) => value.toFixed(4)).join("\n")}\n`;
const timed = (header, mark = ",") =>
  `${header}\n${Array.from(acceleration, (value, i) => `${i / 100}${mark}${value}`).join("\n")}\n`;

async function read(content, options) {
  const { records, warnings } = await readRecordFile(Buffer.from(content), { name: "f", origin: "f" }, options);
  const [{ dt, acceleration: values }] = records;
  return {
    dt,
    unit: Number((values[99] / acceleration[99]).toPrecision(6)),
    warned: warnings.map(({ diagnostic }) => textOf(diagnostic)),
  };
}

test.each([
  [column("Componente: E\nFrecuencia de muestreo (Hz):    1.000000e+02\nUnidades: cm/s^2\n________"), {}, 0.01],
  [column("# Tasa de muestreo: 100.0 muestras/seg\n# Estacion: X01A Componente: HNE\n# Unidades: m/seg/seg"), {}, 1],
  [column("時間刻み(ms),10\nacc (m/s2)"), {}, 1],
  [column("sampling rate,100\nacc (m/s2)"), {}, 1],
  [column("Δt=0.1×10⁻¹ s\nacc (m/s2)"), {}, 1],
  [column("Fs = 0.1 kHz\nacc (m/s2)"), {}, 1],
  [column("sampling period 10000 us\nacc (m/s2)"), {}, 1],
  [column("NPTS=600, dt=0.01\nacceleration NS (gal)"), {}, 0.01],
  [column("valores en g; dt = 0.01 s"), {}, 9.80665],
  [column('Made Max.acc=300.000\n"dt,0.01"\n"ndata,600"'), { unit: "m/s2" }, 1],
  [timed("cm/s2; dt=0.010", "\t"), {}, 0.01],
])("a stated step or unit is read, and wins over a flag: %#", async (content, options, unit) => {
  expect(await read(content, options)).toEqual({ dt: 0.01, unit, warned: [] });
  expect(await read(content, { ...options, dt: 0.02 })).toMatchObject({
    dt: 0.01,
    warned: [expect.stringMatching(/own step/)],
  });
});

test.each([
  ["Abtastrate: 200", { dt: 0.005 }],
  ["DT = 1/200 sec", { dt: 0.005 }],
  ["0.005,600", { dt: 0.005 }],
  ["Takt 5×10^-3", { dt: 0.005 }],
  ["Takt 0.2 kHz", { dt: 0.005 }],
  ["Takt 5000 us", { dt: 0.005 }],
  ["Частота 2.0e+02", { dt: 0.005 }],
  ["pas de temps 5 ms", { dt: 0.005 }],
  ["Örnekleme aralığı 0,02 sn", { dt: 0.02 }],
  ["采样率 62.5Hz", { dt: 0.016 }],
])("the line %j is shown, unless it agrees with the step", async (line, right) => {
  const content = column(`${line}\nacc (m/s2)`);
  await expect(read(content)).rejects.toThrow(`its header has "${line}"`);
  expect((await read(content, FLAGS)).warned).toEqual([
    `it is read with the step 0.01 s; check that against its header's "${line}"`,
  ]);
  expect((await read(content, right)).warned).toEqual([]);
});

test.each(["Ускорение, см/с2", "Einheit: Milli", "ivme cm/sn/sn", "Kobe, scaled to 300 gal", "p (bar)"])(
  "the line %j is shown beside the unit",
  async (line) => {
    await expect(read(column(line), { dt: 0.01 })).rejects.toThrow(`its header has "${line}"`);
    expect((await read(column(line), FLAGS)).warned).toEqual([
      expect.stringContaining(`unit m/s2; check that against its header's "${line}"`),
    ]);
  },
);

test.each([
  "Kobe 1995/01/17 05:46:50 M7.2",
  "Station TCU100, 25 km, duration 40 s",
  "Frequency range: 0.05-25.0 Hz",
  "Kobe (JMA)",
  `PGA ${(100 * Math.max(...acceleration.map(Math.abs))).toFixed(0)} gal, and more`,
])("the line %j draws no warning", async (line) => {
  expect((await read(column(line), FLAGS)).warned.filter((text) => text.includes("check that"))).toEqual([]);
});

test("a column's own unit is shown, where its titles give another", async () => {
  expect((await read(timed("units: gal\ntime,p (bar)"))).warned).toEqual([
    expect.stringContaining('heading "p (bar)"'),
  ]);
});

test("a header that does not say acceleration is shown in a notice", async () => {
  const noticesOf = async (header) =>
    (
      await collectRecords([
        { path: scratch({ f: timed(header) }), ...FLAGS, direction: "horizontal", sensorPlace: "surface" },
      ])
    ).notices.map(textOf);
  expect(await noticesOf("Porendruck\nZeit,p")).toEqual([
    expect.stringMatching(/read as acceleration: .*f has "Porendruck"/),
  ]);
  for (const header of ["time,NS", "Kobe\nt,acc", ""]) expect(await noticesOf(header)).toEqual([]);
});

test.each([
  "Original sampling rate 100 Hz, resampled to 200 Hz",
  "元波形 dt=0.02s を 0.005s に補間",
  "時間刻み 0.01→0.005",
])("of the two steps in %j, the user picks one", async (line) => {
  const content = column(`${line}\nacc (m/s2)`);
  expect((await read(content)).warned).toEqual([expect.stringMatching(/has 0.005 s too; say which holds with --dt/)]);
  expect(await read(content, { dt: 0.005 })).toMatchObject({ dt: 0.005, warned: [] });
});

test.each([
  "dt=0.01/2",
  "Sampling rate: 1 000 Hz",
  "時間刻み,5,ミリ秒",
  "dt=5 m sec",
  "1kS/s",
  "sampling interval 00:00:00.005",
])("%j speaks of the step, so a flag is checked against it", async (line) => {
  expect(await read(column(`${line}\nacc (m/s2)`), { dt: 0.02 })).toMatchObject({
    dt: 0.02,
    warned: [expect.stringContaining("check that against its header's")],
  });
});

test.each([
  "dt=0.01 s, NPTS=600",
  "dt=0.01 600 points",
  "dt = 0.01, h=0.05",
  "100 Hz sampling, band 0.05 Hz to 25 Hz",
  "dt=0.01s (100 Hz)",
])("%j has one step", async (line) =>
  expect(await read(column(`${line}\nacc (m/s2)`))).toMatchObject({ dt: 0.01, warned: [] }),
);

test("a count of samples is no step", async () => {
  expect((await read(column("Number of samples: 600\nacc (m/s2)"), { dt: 0.01 })).warned).toEqual([]);
});
