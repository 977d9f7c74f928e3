// A record's direction and place are known, or are said to be assumed.

import { join } from "node:path";
import { expect, test } from "vitest";
import { exportRecords, listRecords, readRecords } from "../../src/one-shot/records.ts";
import { spectrum } from "../../src/one-shot/spectrum.ts";
import { cli, cliJson } from "../support/cli.ts";
import { MADE_UP, sacFile } from "../support/made-up-files.ts";
import { asCsv, noise, scratch } from "../support/scratch.ts";

const FLAGS = { unit: "m/s2", dt: 0.01, periods: [0.5] };
const SETTLED = { direction: "horizontal", sensorPlace: "surface" };
const columns = (header, ...seeds) => {
  const series = seeds.map((seed) => noise(seed).acceleration);
  return header + Array.from(series[0], (_, i) => series.map((each) => each[i].toFixed(4)).join(" ")).join("\n");
};
const each = (names, content) => Object.fromEntries(names.map((name, i) => [name, content(name, i + 1)]));
const asa = (station, soil) =>
  MADE_UP.asa.replace(/^ORIENTACION/m, `NOMBRE DE LA ESTACION : ${station}\nTIPO DE SUELO : ${soil}\nORIENTACION`);
/** Files with the same samples would count once. */
const sac = (channel, i) => {
  const bytes = sacFile({ channel });
  bytes.writeFloatLE(i, 632);
  return bytes;
};

async function assumptionsIn(files, options) {
  const { rows, warnings, notices } = await spectrum(scratch(files), { ...FLAGS, ...options });
  const isAssumption = (text) => /no evidence|own (?:direction|place)/.test(text);
  return {
    ids: rows.map(({ record }) => record),
    warnings: warnings.filter(isAssumption),
    notices: notices.filter(isAssumption),
  };
}

test.each([
  ...["knet", "jma", "peer", "railway", "esm", "csmip", "cwb"].map((format) => [{ f: MADE_UP[format] }]),
  [{ f: asa("LLANO", "Arcilla") }],
  [{ "kobe_NS.txt": columns("Free field\n", 1) }],
])("nothing is said of a record that is known: %#", async (files) => {
  expect(await assumptionsIn(files)).toMatchObject({ warnings: [], notices: [] });
});

test.each([
  [each(["a.csv", "b.csv"], (_, i) => asCsv(noise(i))), /^2 records .* direction or sensor's place: a.csv, b.csv\./],
  [each(["r1", "r2", "r3", "r4", "r5"], (_, i) => asCsv(noise(i))), /^5 records .*: r1, r2, r3, and 2 more\./],
  [{ "kobe_NS.csv": asCsv(noise(1)), k: MADE_UP.knet }, /^1 record .* pass --sensor-place surface, or/],
  [{ f: MADE_UP.peer.replace(/Made.*/, "A copy") }, /pass --direction horizontal, or/],
  [{ f: asa("LLANO", "Tepetate") }, /of the sensor's place/],
])("a file that says nothing draws one notice, which its advice settles: %#", async (files, notice) => {
  const before = await assumptionsIn(files);
  expect(before).toMatchObject({ warnings: [], notices: [expect.stringMatching(notice)] });
  const [, direction] = /--direction (\w+)/.exec(before.notices[0]) ?? [];
  const [, sensorPlace] = /--sensor-place (\w+)/.exec(before.notices[0]) ?? [];
  expect(await assumptionsIn(files, { direction, sensorPlace })).toEqual({ ...before, notices: [] });
});

test.each([
  [each(["2020.00E", "2020.00N", "2020.00U"], (_, i) => columns("", i)), /2020.00U differs .* by one letter/],
  [each(["NS1", "EW1", "NS2", "EW2"], sac), /^4 records .*NS1 is named NS1, as KiK-net's borehole/],
  [{ f: columns("NS1 NS2\n", 1, 2) }, /since f#NS1 is named NS1[^;]*$/],
  [{ f: columns("Northridge Eastport\n", 1, 2) }, /several columns with no direction/],
  [{ f: columns("Componente: Q\n", 1) }, /unknown direction "Q"/],
  [{ f: columns("Sunta: Z\nRegistro\n", 1) }, /header line "Sunta: Z"/],
  [{ f: asa("PRESA INVENTADA CORONA", "CUERPO DE LA PRESA") }, /"PRESA" in its header/],
  [{ f: asa("PRESA INVENTADA", "ROCA") }, /"PRESA" in its header/],
  [{ "a_NS.csv": `P3橋脚天端\n${asCsv(noise(1))}` }, /"橋脚" in its header/],
  [{ "Port_GL-83m_NS.csv": asCsv(noise(1)) }, /"GL-83" in its name/],
  [{ "a_NS.csv": `設置深度: 100m\n${asCsv(noise(1))}` }, /"設置深度: 100" in its header/],
  [{ f: columns("roof_NS plinth_NS\n", 1, 2) }, /in one file with records of a borehole or a structure/],
  [{ "roof_NS.csv": asCsv(noise(1)) }, /"roof" in its name/],
])("a hint makes it one warning: %#", async (files, warning) => {
  expect(await assumptionsIn(files)).toMatchObject({ warnings: [expect.stringMatching(warning)], notices: [] });
  expect(JSON.stringify(await assumptionsIn(files, SETTLED))).not.toContain("no evidence");
});

test.each([
  [
    each(["x_E_100", "x_N_100", "x_Z_100"], (name, i) => columns(`Registro\nComponente:  ${name[2]}\n____\n`, i)),
    ["x_E_100", "x_N_100"],
  ],
  [
    each(["BH1", "BH2", "BHZ"], (name, i) => MADE_UP.peer.replace(", 90", `, ${name}00`).replace(".0100", `.0${i}00`)),
    ["BH1", "BH2"],
  ],
  [{ f: columns("units: m/s^2\n-----\n   components: E N Z\n-----\n\n", 1, 2, 3) }, ["f#E", "f#N"]],
])("a vertical that its header names stays out: %#", async (files, ids) => {
  expect(await assumptionsIn(files)).toMatchObject({ ids, warnings: [] });
});

test("the user's word places a record, and what a file states wins over it", async () => {
  const files = { plain: asCsv(noise(1)), k: MADE_UP.knet };
  const { records, warnings } = await listRecords([scratch(files)], { direction: "vertical", sensorPlace: "borehole" });
  expect(records).toMatchObject([
    { id: "k", vertical: false, borehole: false },
    { id: "plain", vertical: true, borehole: true },
  ]);
  expect(warnings.join()).toMatch(/own direction, horizontal, is used in place of vertical.*own place, surface/);
  expect(await assumptionsIn({ ...files, "x_UD.csv": asCsv(noise(2)) }, SETTLED)).toMatchObject({
    ids: ["k", "plain"],
    warnings: [expect.stringMatching(/x_UD.csv: the file's own direction, vertical/)],
  });
});

test("KiK-net's surface channels can be picked as the warning says", async () => {
  const files = each(["NS1", "EW1", "NS2", "EW2"], sac);
  expect(await assumptionsIn(files, { component: ["NS2", "EW2"], sensorPlace: "surface" })).toEqual({
    ids: ["EW2", "NS2"],
    warnings: [],
    notices: [],
  });
});

test("an export keeps what was assumed, and what was settled", async () => {
  for (const [options, assumed] of [
    [{}, ["direction", "place"]],
    [SETTLED, undefined],
  ]) {
    const out = scratch();
    await exportRecords(scratch({ "a.csv": asCsv(noise(1)) }), out, options);
    expect((await listRecords([out])).records.map((record) => record.assumed)).toEqual([assumed]);
  }
});

test("every command reports it, and settling it keeps the run's id", async () => {
  const study = (more) =>
    JSON.stringify({
      name: "s",
      records: [{ path: "m", ...more }],
      analysis: "elastic-spectrum",
      parameters: { period: 1 },
    });
  const cwd = scratch({ "m/a.csv": asCsv(noise(1)), "s.json": study(), "settled.json": study(SETTLED) });
  const heard = [];
  await readRecords(join(cwd, "m"), { onNotice: (text) => heard.push(text) });
  const [, advice] = /pass (.*), or set/.exec(heard.join());
  for (const args of [
    ["records", "m"],
    ["history", "m", "--period", 1],
    ["run", "s.json"],
  ]) {
    expect((await cli(args, { cwd })).stderr).toMatch(/^1 record is taken as horizontal ground motion/m);
    expect(await cli([...args, ...advice.split(" ")], { cwd })).toMatchObject({
      code: 0,
      stderr: expect.not.stringContaining("no evidence"),
    });
  }
  const [plain, settled] = await Promise.all(
    ["s.json", "settled.json"].map((file) => cliJson(["plan", file], { cwd })),
  );
  expect([settled.id, settled.notices]).toEqual([plain.id, []]);
  const hinted = scratch({ "m/roof.csv": asCsv(noise(1)), "s.json": study() });
  expect((await cliJson(["plan", "s.json"], { cwd: hinted })).notices).toEqual([
    expect.stringMatching(/^Warning: 1 record/),
  ]);
});
