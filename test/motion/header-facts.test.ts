// The earthquake, the step and the start that a header gives.

import { expect, test } from "vitest";
import { readRecordFile } from "../../src/motion/reading/read-record.ts";
import { listRecords } from "../../src/one-shot/records.ts";
import { spectrum } from "../../src/one-shot/spectrum.ts";
import { MADE_UP, sacFile } from "../support/made-up-files.ts";
import { noise, scratch } from "../support/scratch.ts";

const first = async (content, options) =>
  (await readRecordFile(Buffer.from(content), { name: "f", origin: "f" }, options)).records[0];
const asa = (date, magnitudes) =>
  MADE_UP.asa.replace("ORIENTACION", `FECHA DEL SISMO (GMT) : ${date}\nMAGNITUD(ES) : ${magnitudes}\nORIENTACION`);

test.each([
  [
    `#Origin Time(GMT+08): 2020/01/02-03:04:05\n#EpicenterLongitude(E): 121\n#EpicenterLatitude(N): 23\n#Magnitude(Ml): 6.3\n#StationLongitude(E): 121\n#StationLatitude(N): 23.1\n${MADE_UP.cwb}`,
    { event: "2020/01/02-03:04:05", date: "2020-01-02", magnitude: 6.3, distance: 11.1 },
  ],
  [asa("2 de Enero de 1990", "/Mb=6.50/Ms=7.90/Mc=7.90"), { date: "1990-01-02", magnitude: 7.9 }],
  [asa("02/ABR/90", "/Ms=7.90/Mw=7.6"), { date: "1990-04-02", magnitude: 7.6 }],
])("a header's earthquake is read: %#", async (content, facts) => expect(await first(content)).toMatchObject(facts));

test("a clock that was never set gives no earthquake", async () => {
  const { event, date } = await first(MADE_UP.renadic.replace("04/05/2003 06:07:00", "01/01/1980 0:00:00"));
  expect([event, date]).toEqual([undefined, undefined]);
});

test("times that lose a digit past 100 s give their step, unless a row is lost", async () => {
  const rows = Array.from({ length: 31_100 }, (_, i) => `${(i * 0.003236259).toExponential(6)}\t${Math.sin(i / 9)}\n`);
  expect((await first(rows.join(""), { unit: "m/s2" })).dt).toBe(0.003236259);
  await expect(first(rows.toSpliced(31_000, 1).join(""), { unit: "m/s2" })).rejects.toThrow(/uneven/);
});

const REST = 25;
const motion = (seed) => Float32Array.from([...new Array(REST).fill(0), ...noise(seed).acceleration]);

function sac(channel, values, { begin = 0, clock = [3, 4, 5, 0] } = {}) {
  const [hour, minute, second, millisecond] = clock;
  const header = sacFile({ channel, integers: { 2: hour, 3: minute, 4: second, 5: millisecond, 9: values.length } });
  header.writeFloatLE(begin, 20);
  return Buffer.concat([header.subarray(0, 632), Buffer.from(values.slice().buffer)]);
}

test.each([
  [{}, { begin: 0.25 }],
  [{}, { clock: [3, 4, 5, 250] }],
  [{ clock: [23, 59, 59, 900] }, { clock: [0, 0, 0, 150] }],
])("SAC components that start apart are aligned: %j and %j", async (early, late) => {
  const folderWith = (north) =>
    scratch({
      "a.HNE.sac": sac("HNE", motion(1), early),
      "a.HNN.sac": north,
      "a.HNZ.sac": sac("HNZ", motion(3), early),
    });
  const folders = [sac("HNN", motion(2), early), sac("HNN", motion(2).subarray(REST), late)].map(folderWith);
  const [together, apart] = await Promise.all(
    folders.map((each) => spectrum(each, { unit: "m/s2", rotd: true, periods: [1, 2] })),
  );
  expect(apart.rows).toEqual(together.rows);
  expect(apart.warnings.join()).toMatch(/starts differ by 0.25 s/);
  const listings = await Promise.all(folders.map((each) => listRecords([each], { unit: "m/s2" })));
  const [wanted, found] = listings.map(({ records }) => records[0].jmaIntensity);
  expect(found).toBeCloseTo(wanted, 9);
});
