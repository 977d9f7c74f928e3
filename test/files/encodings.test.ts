import { join } from "node:path";
import { zipSync } from "fflate";
import iconv from "iconv-lite";
import tar from "tar-stream";
import { expect, test } from "vitest";
import { textOf } from "../../src/diagnostics/diagnostic.ts";
import { readSheets } from "../../src/files/sheets/read-sheets.ts";
import { decodeNames, decodeText } from "../../src/files/text/encoding.ts";
import { parseYaml } from "../../src/files/text/yaml.ts";
import { listRecords } from "../../src/one-shot/records.ts";
import { asCsv, noise, scratch } from "../support/scratch.ts";

const tableWith = (word) => `id,kind,period\nP1,${word},0.5\n`;
const pathOf = (name, content) => join(scratch({ [name]: content }), name);

test.each(["RC造", "S造", "A線", "A棟", "A型", "N側", "P1橋", "1号", "A駅", "A径", "B部", "P―1", "Hα"])(
  "%s is read as Shift_JIS, though it is a file's only Japanese",
  (word) => {
    expect(decodeText(iconv.encode(tableWith(word), "cp932"))).toBe(tableWith(word));
  },
);

test.each([
  "Zürich",
  "Montréal",
  "O’Hare",
  "N–S",
  "“old” pier",
  "Šibenik",
  "Niš",
  "m/s²",
  "20 °C",
  "Cœur",
  "Düzce",
  "ESTAÇÃO",
  "Estação",
  "Çöl",
])("%s is read as Windows-1252", (word) => {
  expect(decodeText(iconv.encode(tableWith(word), "win1252"))).toBe(tableWith(word));
});

test("no common kanji after a Latin letter is misread without a warning", async () => {
  const words = Array.from({ length: 0x98 - 0x89 }, (_, lead) =>
    Array.from({ length: 0xfd - 0x40 }, (_, trail) => iconv.decode(Buffer.of(65, 0x89 + lead, 0x40 + trail), "cp932")),
  )
    .flat()
    .filter((word) => /^A\p{Script=Han}$/u.test(word));
  const misread = words.filter((word) => decodeText(iconv.encode(tableWith(word), "cp932")) !== tableWith(word));
  expect(misread.length / words.length).toBeLessThan(0.1);
  for (const word of misread) {
    const { warnings } = await readSheets(pathOf("t.csv", iconv.encode(tableWith(word), "cp932")));
    expect(warnings.map(textOf)).toEqual([expect.stringContaining(`should be "${word}"`)]);
  }
});

test.each(["A線", "A棟"])("%s is read as EUC-JP", (word) => {
  expect(decodeText(iconv.encode(tableWith(word), "eucjp"))).toBe(tableWith(word));
});

test("an archive's names may be of the DOS code page", () => {
  const names = ["Zürich.csv", "Montréal.csv"];
  expect(decodeNames(names.map((name) => iconv.encode(name, "cp437")))).toEqual(names);
});

/** The library writes UTF-8, so each name's bytes replace a placeholder, and the checksum is made again. */
async function tarOf(files) {
  const pack = tar.pack();
  for (const [i, [, text]] of files.entries()) pack.entry({ name: `placeholder-${i}` }, text);
  pack.finalize();
  const chunks = [];
  for await (const chunk of pack) chunks.push(chunk);
  const bytes = Buffer.concat(chunks);
  for (const [i, [name]] of files.entries()) {
    const header = bytes.subarray(bytes.indexOf(`placeholder-${i}`)).subarray(0, 512);
    header.fill(0, 0, 100).fill(32, 148, 156).set(name);
    const checksum = header.reduce((total, byte) => total + byte);
    header.write(`${checksum.toString(8).padStart(6, "0")}\0`, 148);
  }
  return bytes;
}

test.each(["cp932", "eucjp", "utf8"])("the names in a tar may be in %s", async (encoding) => {
  const names = ["神戸_上下.csv", "神戸_南北.csv"];
  const bytes = await tarOf(names.map((name, i) => [iconv.encode(name, encoding), asCsv(noise(i))]));
  const { records } = await listRecords([pathOf("kobe.tar", bytes)]);
  expect(records.map(({ id, vertical }) => [id, vertical])).toEqual([
    [names[0], true],
    [names[1], false],
  ]);
});

test("a sound zip of another method is to be unpacked, not downloaded again", async () => {
  const bytes = Buffer.from(zipSync({ "a.csv": Buffer.from(asCsv(noise(1))) }));
  const LZMA = 14;
  bytes.writeUInt16LE(LZMA, bytes.indexOf("PK\x01\x02") + 10);
  const { skipped } = await listRecords([pathOf("a.zip", bytes)]);
  expect(skipped[0].reason).toMatch(/method that is not read \(14\); unpack it first$/);
});

test("JSON on one line keeps its escapes, and a Windows path beside them its backslashes", () => {
  const study = { records: [{ path: "m" }], description: "a\nb", tables: { t: { summarize: 'status == "ok"' } } };
  expect(parseYaml(JSON.stringify(study), "s").data).toEqual(study);
  const typed = String.raw`{"records": ["C:\new"], "sites": "C:\t.csv", "description": "\"a\""}`;
  expect(parseYaml(typed, "s").data).toEqual({ records: ["C:\\new"], sites: "C:\\t.csv", description: '"a"' });
});
