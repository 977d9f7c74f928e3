// Made-up files after real downloads, and after what Excel and Windows write.

import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { idealise, listRecords, planStudy, readCurve, runStudy } from "../../src/index.ts";
import { collectRecords } from "../../src/motion/collection/collect.ts";
import { scratch } from "../support/scratch.ts";
import { describeShared, error, shared } from "../support/shared.ts";

const at = (...parts) => shared("faults/files", ...parts);
const flat = (each) => `${each.component}${each.vertical ? " vertical" : ""}${each.structure ? " structure" : ""}`;

/** By the number that starts a file's name: its components, strongest first, or why it is skipped. */
const SAYS = {
  "01": ["90", "Up vertical", "Up vertical"],
  "02": ["90 structure", "90"],
  "03": /spectra/,
  "05": /never changes sign/,
  "06": ["360"],
  "08": ["90"],
  "10a": ["NS"],
  12: ["NS", "EW", "UD vertical"],
  13: ["N00E", "N90E", "V vertical"],
  14: ["UD vertical"],
  "15a": ["360"],
  "15b": ["90"],
  16: ["N10E"],
  17: /spectra/,
  "17b": /spectra/,
  18: ["V vertical"],
  19: ["N10W"],
  21: ["Vert vertical"],
};

describeShared("record files after real downloads", () => {
  test("every row of expected.tsv comes out right", async () => {
    const rows = readFileSync(shared("faults/records/expected.tsv"), "utf8").trim().split("\n").slice(1);
    expect(rows).toHaveLength(readdirSync(shared("faults/records")).length - 1);
    for (const [file, flags, dt, samples, peaks] of rows.map((row) => row.split("\t"))) {
      const options = Object.fromEntries(
        [...flags.matchAll(/--(\w+) (\S+)/g)].map(([, key, value]) => [key, Number(value) || value]),
      );
      const says = SAYS[file.split("-")[0]];
      for (const given of /^1[234]/.test(file) ? [options, {}] : [options]) {
        const { records, skipped, warnings } = await listRecords([shared("faults/records", file)], given);
        if (says instanceof RegExp) {
          expect(skipped, file).toMatchObject([{ kind: "other", reason: expect.stringMatching(says) }]);
          continue;
        }
        const strongest = records.toSorted((a, b) => b.pga - a.pga);
        const wanted = peaks
          .split(";")
          .map(Number)
          .sort((a, b) => b - a);
        expect(strongest, file).toMatchObject(
          wanted.map((gal) => ({
            dt: Number(dt),
            samples: Number(samples),
            pga: expect.toSatisfy((pga) => error(100 * pga, gal) < 1e-4),
          })),
        );
        if (says) expect(strongest.map(flat), file).toEqual(says);
        expect(/own step/.test(warnings.join()), file).toBe(given.dt !== undefined && given.dt !== Number(dt));
      }
    }
  });

  test.each([
    ["16840_H1.cor.acc", ["NS"], 12_400, 0.010022],
    ["20170720223109_0000_main.txt", ["NS", "EW", "UD vertical"], 4094, 1.58762353],
    ["ACAC8903.101", ["N90E", "N00E", "V vertical"], 2456, 0.119],
    ["RA.OGLP.00.HNE.SAC", ["HNE"], 18_412, 0.061274],
    ["ua0001.dat", ["EW"], 12_000, 10.0535],
  ])("the real file %s has its header's peak", async (file, components, samples, peak) => {
    const { records } = await listRecords(
      [shared("records/more-formats", file)],
      /SAC/.test(file) ? { unit: "m/s2" } : {},
    );
    const strongest = records.toSorted((a, b) => b.pga - a.pga);
    expect([strongest.map(flat), strongest[0].samples, error(strongest[0].pga, peak) < 1e-4]).toEqual([
      components,
      samples,
      true,
    ]);
  });

  test("a bridge's download gives its four horizontal records of the ground, and nothing in it is bad", async () => {
    const { records, skipped } = await collectRecords([
      { path: shared("records/more-formats/RioDell_Petrolia_Processed_Data.zip") },
    ]);
    expect(records.map(({ id }) => id)).toEqual(["015", "017", "018", "020"].map((number) => `CHAN${number}.V2`));
    expect(skipped.filter(({ kind }) => kind === "bad")).toEqual([]);
  });

  test("PEER's search report, as a site table, describes 27 of the 63", async () => {
    const { records } = await listRecords([shared("records/peer-63")], {
      sites: shared("records/more-formats/_SearchResults.csv"),
    });
    expect(records.filter(({ distanceTo }) => distanceTo === "rupture")).toHaveLength(27);
    expect(records.find(({ id }) => id.startsWith("RSN752"))).toMatchObject({
      magnitude: 6.93,
      distance: 15.23,
      avs30: 288.62,
    });
  });
});

describeShared("files as people save and type them", () => {
  const sited = (folder, sites) => listRecords([at(folder, "k")], { sites: at(folder, sites) });
  const byStation = ({ records }, fact) => Object.fromEntries(records.map((each) => [each.station, each[fact]]));

  test("own-output-as-record: a run's folder is no record", async () => {
    const folder = scratch();
    cpSync(at("own-output-as-record/waves"), folder, { recursive: true });
    const run = (path) =>
      runStudy(at("own-output-as-record/s.yaml"), {
        records: [path],
        unit: "gal",
        dt: 0.01,
        layout: "wrapped",
        out: join(folder, "runs/a"),
        report: false,
        jobs: 1,
      });
    const first = await run(folder);
    for (const path of [folder, join(folder, "**/*")])
      expect(await run(path)).toMatchObject({
        id: first.id,
        records: 6,
        notices: expect.arrayContaining([expect.stringMatching(/folder of a run/)]),
      });
  });

  test.each(["note.csv", "heading.csv"])("sites-line-break: %s", async (sites) => {
    expect(byStation(await sited("sites-line-break", sites), "avs30")).toEqual({
      TST001: 450,
      TST002: 300,
      TST003: 520,
    });
  });

  test.each(["name-first.csv", "zeros.csv", "case.csv"])("sites-unmatched: %s", async (sites) => {
    expect(byStation(await sited("sites-unmatched", sites), "groundType")).toEqual({
      TST001: "G1",
      TST002: "G2",
      "0123": "G1",
    });
  });

  test.each(["hidden.xlsx", "split.xlsx"])("sites-xlsx-sheets: %s", async (sites) => {
    const listing = await sited("sites-xlsx-sheets", sites);
    expect([...new Set(listing.records.map(({ groundType }) => groundType))].sort()).toEqual(["G1", "G2"]);
    expect(listing.warnings).toEqual(sites === "hidden.xlsx" ? [expect.stringMatching(/"old" is hidden/)] : []);
  });

  test.each(["fullwidth", "date", "event", "station", "station2", "backslash", "tilde"])(
    "study-file-forms: %s",
    async (name) => {
      vi.stubEnv("HOME", at("study-file-forms"));
      const { records } = await planStudy(at("study-file-forms", `${name}.yaml`)).finally(vi.unstubAllEnvs);
      const folder = { fullwidth: "地震波（１）", backslash: "sub/k" }[name] ?? "k";
      expect(records).toBe(name.startsWith("station") ? 2 : readdirSync(at("study-file-forms", folder)).length);
    },
  );

  test("thousands-comma: Excel's curve is the plain one, and a displacement may repeat", async () => {
    const [plain, excel, repeat] = await Promise.all(
      ["plain", "excel", "repeat"].map((name) => readCurve(at("thousands-comma", `${name}.csv`), { mass: 200_000 })),
    );
    expect(excel).toEqual(plain);
    expect([idealise(excel).yieldCoefficient, repeat[1].displacement]).toEqual([expect.closeTo(0.6145, 4), 0.01]);
  });

  test("velocity-title: a title says what a table holds", async () => {
    const { records, skipped } = await listRecords([at("velocity-title/*.csv")], { unit: "gal" });
    expect([records, skipped.map(({ kind, reason }) => `${kind} ${/holds (\w+)/.exec(reason)[1]}`)]).toEqual([
      [],
      ["other displacement", "other velocity", "other velocity"],
    ]);
  });

  test("xlsx-ud-sheet: the sheet UD is vertical", async () => {
    const { records, skipped } = await collectRecords([{ path: at("xlsx-ud-sheet/wave.xlsx") }]);
    expect(records.length).toBeGreaterThan(0);
    expect(skipped).toMatchObject([{ origin: expect.stringMatching(/#UD$/), reason: "it is vertical" }]);
  });
});
