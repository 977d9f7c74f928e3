import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { elasticResponse } from "../../src/dynamics/sdof/elastic-response.ts";
import { readSheets } from "../../src/files/sheets/read-sheets.ts";
import { rowsOf } from "../../src/files/sheets/sheet.ts";
import { loadRecords } from "../../src/motion/collection/collect.ts";
import { measure } from "../../src/motion/measures/measures.ts";
import { listRecords } from "../../src/one-shot/records.ts";
import { cli } from "../support/cli.ts";
import { describeShared, error, reference, referenceMotion, shared, worst } from "../support/shared.ts";

/** File, the flags that it needs, then components, samples, step, and the largest peak in m/s² as its header or its text gives it. */
const FILES = [
  ["cosmos/us1000hyfh_akbmrp_AKBMR--n.1000hyfh.BNZ.--.acc.V2c", {}, 1, 42_000, 0.005, 0.06852],
  ["csmip/CE58667.V2", {}, 3, 7500, 0.01, 0.27114],
  ["csmip/ce36456p_CE36456.V2", {}, 3, 3251, 0.02, 2.67957],
  ["esm/HI.ARS1..HNE.D.20190728.160908.C.ACC.ASC", {}, 1, 19_128, 0.005, 0.00300022],
  ["esm/IT.AMT..HGE.D.EMSC-20160824_0000006.ACC.MP.ASC", {}, 1, 5579, 0.005, 8.50803],
  ["geonet/20180212_211557_WPWS_20.V2A", {}, 3, 5800, 0.02, 0.194],
  ["jma/AA06EA01.csv", {}, 3, 30_000, 0.01, 2.802],
  ["jma/acc20240101000147274.csv", {}, 3, 12_000, 0.01, 10.031],
  ["knet/TST0010102030405.EW", {}, 1, 5300, 0.01, 2.103],
  ["knet/TST0010102030405.NS", {}, 1, 5300, 0.01, 3.41566],
  ["knet/TST0010102030405.UD", {}, 1, 5300, 0.01, 2.063],
  ["knet/TST0020102030405.csv", {}, 3, 5300, 0.01, 3.416],
  ["knet/kik-download.tar", {}, 6, 5300, 0.01, 2.733],
  ["peer/A-ELC180.AT2", {}, 1, 4000, 0.01, 1.276],
  ["peer/ARL360.at2", {}, 1, 2000, 0.02, 3.021],
  ["peer/Oak_2_50_5_FN.AT2", {}, 1, 7997, 0.005, 8.923],
  ["peer/PBFEAS.AT2", {}, 1, 2364, 0.01, 0.506],
  ["peer/RSN1044_DirRot2.AT2", {}, 1, 2000, 0.02, 6.837],
  ["smc/0111a.smc", {}, 1, 6001, 0.005, 1.044078],
  ["text/A10000.dat", { unit: "g", dt: 0.005, layout: "wrapped" }, 1, 7990, 0.005, undefined],
  ["text/EL-CENTRO.csv", {}, 3, 2690, 0.02, 3.417],
  ["text/Hachinohe_NS.csv", { unit: "gal" }, 1, 7200, 0.01, 2.721],
  ["text/JR_Takatori_NS.acc", { unit: "gal" }, 1, 4096, 0.01, 6.055],
  ["text/RSN1000_NORTHR_PIC090.AT2", { unit: "g" }, 1, 4000, 0.01, 1.009],
  ["text/TCU068.txt", {}, 3, 18_000, 0.005, 5.19394],
  ["text/elcentro_chopra.csv", {}, 1, 1560, 0.02, 3.12656],
  ["text/sct190985.txt", { unit: "g" }, 3, 8171, 0.02, 1.679],
  ["text/seismic_acc_waveform.csv", { unit: "gal", dt: 0.01 }, 1, 3000, 0.01, 8.12],
];

describeShared("real files", () => {
  test("every sample format is listed here", () => {
    const files = readdirSync(shared("records/formats"), { recursive: true }).filter((name) => name.includes("/"));
    expect(files.sort()).toEqual(FILES.map(([file]) => file).sort());
  });

  test.each(FILES)("%s reads", async (file, flags, components, samples, dt, peak) => {
    const { records } = await listRecords([shared("records/formats", file)], flags);
    expect(records).toHaveLength(components);
    const strongest = records.reduce((a, b) => (b.pga > a.pga ? b : a));
    expect(strongest).toMatchObject({ samples, dt });
    if (peak) expect(error(strongest.pga, peak)).toBeLessThan(0.005);
    if (flags.unit)
      expect((await listRecords([shared("records/formats", file)])).skipped).toMatchObject([
        { kind: "bad", reason: expect.stringMatching(/--unit|--layout/) },
      ]);
  });

  test("the railway waves keep their mean and their header's peak", async () => {
    const { records } = await listRecords([shared("records/railway")]);
    expect(records.map(({ samples, pga, groundType }) => [samples, Math.round(pga * 1000), groundType])).toEqual([
      [16_384, 5241, "G1"],
      [16_384, 6637, "G3"],
      [4096, 9439, "G1"],
      [4096, 8723, "G3"],
    ]);
  });

  test("peer-63 is 63 horizontal records of 12 earthquakes", async () => {
    const { records, skipped, warnings } = await listRecords([shared("records/peer-63")]);
    expect([
      records.filter((each) => !each.vertical).length,
      new Set(records.map((each) => each.event)).size,
      skipped,
      warnings,
    ]).toEqual([63, 12, [], []]);
  });

  test("a KiK-net download gives its horizontal surface records by default", async () => {
    const { records } = await loadRecords({ path: shared("records/formats/knet/kik-download.tar") });
    expect(records).toMatchObject(
      ["EW", "NS"].map((component) => ({
        id: `TSTH010102030405.${component}2`,
        component,
        magnitude: 6.9,
        date: "2001-02-03",
        station: "TSTH01",
      })),
    );
  });

  test("dates come from the earthquake's own line", async () => {
    const { records } = await listRecords([shared("records/formats/csmip")]);
    expect([...new Set(records.map((each) => each.date))]).toEqual(["2014-08-24", "1983-05-02"]);
  });

  test.each([
    ["CI.CLC..HNE.mseed", "raw counts"],
    ["RSN1616_DUZCE_362-E.DT2", "displacement"],
    ["RSN1616_DUZCE_362-E.VT2", "velocity"],
    ["SeismoSignal_Imperial Valley.txt", "a table of spectra"],
  ])("%s is refused as %s", async (file, kind) => {
    const { code, stderr } = await cli([
      "records",
      shared("records/not-acceleration", file),
      "--unit",
      "g",
      "--dt",
      "0.01",
    ]);
    expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringContaining(`holds ${kind}, not acceleration`) });
  });

  test("the measures agree with eqsig's", () => {
    for (const row of reference("intensity_measures.csv")) {
      const { pga, pgv, arias, duration } = measure(referenceMotion(row.record));
      expect(
        worst([error(pga, row.pga_m_s2), error(pgv, row.pgv_m_s), error((arias * 9.80665) / 9.81, row.arias_m_s)]),
      ).toBeLessThan(1e-6);
      expect(Math.abs(duration - row.d5_95_s)).toBeLessThanOrEqual(2 * row.dt_s);
    }
  });

  test("JMA's published acceleration spectra agree to 0.5% after its filter", async () => {
    const [sheet] = (await readSheets(shared("records/jma-published-spectra/4727420240101160950_accsp.csv"))).sheets;
    const [titles, ...rows] = rowsOf(sheet)
      .slice(5)
      .map((row) => row.cells);
    const filter = { highPass: 1 / 19.5, order: 2, phase: "causal" };
    const { records } = await loadRecords({
      path: shared("records/formats/jma/acc20240101000147274.csv"),
      filter,
      select: { component: "any" },
    });
    const errors = records.flatMap((record) =>
      rows.map((row) =>
        error(
          elasticResponse(record, Number(row[0]), 0.05).sa * 100,
          Number(row[titles.indexOf(`0.050_${record.component.toLowerCase()}`)]),
        ),
      ),
    );
    expect(errors).toHaveLength(3 * 38);
    expect(worst(errors)).toBeLessThan(0.005);
  });
});
