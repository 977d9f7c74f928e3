import { expect, test } from "vitest";
import { InputError } from "../../src/common/errors.ts";
import { Random } from "../../src/common/random.ts";
import { textOf } from "../../src/diagnostics/diagnostic.ts";
import { readRecordFile } from "../../src/motion/reading/read-record.ts";
import { NotARecord } from "../../src/motion/record.ts";

const LENGTH = 512;
const samples = Array.from({ length: 40 }, (_, i) => Math.fround(Math.sin(i)));

/** One data record at 100 Hz, which starts `at` seconds after 2020-02-01 03:04:05. */
function dataRecord({
  at = 0,
  channel = "HNE",
  location = "",
  encoding = 4,
  isLittle = false,
  values = samples,
  rate = [100, 1],
} = {}) {
  const bytes = Buffer.alloc(LENGTH);
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  bytes.write(`000001D AAA  ${location.padEnd(2)}${channel}XX`);
  const words = {
    20: 2020,
    22: 32,
    28: Math.round(1e4 * (at % 1)),
    30: values.length,
    32: rate[0],
    34: rate[1],
    44: 64,
    46: 48,
    48: 1000,
  };
  for (const [place, word] of Object.entries(words)) view.setInt16(Number(place), word, isLittle);
  bytes.set([3, 4, 5 + Math.floor(at)], 24);
  bytes.set([encoding, Number(!isLittle), Math.log2(LENGTH)], 52);
  for (const [i, value] of values.entries())
    if (encoding === 5) view.setFloat64(64 + 8 * i, value, isLittle);
    else view.setFloat32(64 + 4 * i, value, isLittle);
  return bytes;
}

const fileOf = (...records) => Buffer.concat(records.map(dataRecord));
const read = (bytes, name = "f") => readRecordFile(bytes, { name, origin: name }, { unit: "m/s2" });

test.each([4, 5].flatMap((encoding) => [true, false].map((isLittle) => ({ encoding, isLittle }))))(
  "floats are read: %j",
  async (form) => {
    const { records, warnings } = await read(fileOf({ ...form, at: 0.4 }, form, { ...form, at: 0.8 }));
    expect(records).toMatchObject([
      { format: "miniSEED", dt: 0.01, component: "HNE", station: "AAA", date: "2020-02-01" },
    ]);
    expect([[...records[0].acceleration], warnings]).toEqual([[...samples, ...samples, ...samples], []]);
  },
);

test("channels are told apart, and one that is not read is named", async () => {
  const idsOf = async (...records) =>
    (await read(fileOf(...records))).records.map(({ id, vertical }) => [id, vertical]);
  expect(await idsOf({}, { channel: "HNZ" }, { at: 0.4 })).toEqual([
    ["f#HNE", false],
    ["f#HNZ", true],
  ]);
  expect(await idsOf({ location: "00" }, { location: "10" })).toEqual([
    ["f#XX.AAA.00.HNE", false],
    ["f#XX.AAA.10.HNE", false],
  ]);
  const { warnings } = await read(fileOf({}, { channel: "HNN", encoding: 11 }));
  expect(warnings.map(({ id, diagnostic }) => [id, textOf(diagnostic)])).toEqual([
    [undefined, expect.stringMatching(/HNN is not read/)],
  ]);
});

test("a rate may be a fraction, and a seismometer's channel may be named as acceleration", async () => {
  expect((await read(fileOf({ rate: [125, -2], channel: "HHE" }), "x.ACC.mseed")).records).toMatchObject([
    { dt: 0.016 },
  ]);
});

test.each([
  [/gap of 0.1 s after 0.4 s/, false, fileOf({}, { at: 0.5 })],
  [/overlap of 0.1 s/, false, fileOf({}, { at: 0.3 })],
  [/changes its sampling rate/, false, fileOf({}, { at: 0.4, rate: [50, 1] })],
  [/byte 512 is damaged or cut short/, false, fileOf({}, { at: 0.4 }).subarray(0, 700)],
  [/not a number/, false, fileOf({ values: samples.with(3, Number.NaN) })],
  [/raw counts/, true, fileOf({ encoding: 11 }, { encoding: 11 }).subarray(0, 700)],
  [/raw counts/, true, fileOf({ values: [100, -250, 31] })],
  [/not an accelerometer's/, true, fileOf({ channel: "HHE" })],
  [/velocity, by its name/, true, fileOf({}), "XX.AAA..HNE.VEL.MP.mseed"],
  [/miniSEED 3, which is not read/, true, Buffer.from("MS\x03".padEnd(64, "\0"))],
])("%s is refused", async (reason, isOther, bytes, name) => {
  const error = await read(bytes, name).catch((thrown) => thrown);
  expect([error instanceof NotARecord, error.message]).toEqual([isOther, expect.stringMatching(reason)]);
});

test("a mangled header gives a record or an InputError", async () => {
  const random = new Random(1);
  for (let run = 0; run < 2000; run++) {
    const bytes = fileOf({}, { at: 0.4 });
    for (let edit = 0; edit < 2; edit++) bytes[LENGTH * random.index(2) + random.index(64)] = random.index(256);
    await read(bytes).catch((error) => expect(error, error.stack).toBeInstanceOf(InputError));
  }
});
