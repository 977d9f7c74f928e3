import { join } from "node:path";
import { expect, test } from "vitest";
import { planStudy } from "../../src/api/plan-study.ts";
import { textOf } from "../../src/diagnostics/diagnostic.ts";
import { readSiteTable } from "../../src/motion/sites/read-site-table.ts";
import { listRecords } from "../../src/one-shot/records.ts";
import { cliJson } from "../support/cli.ts";
import { asCsv, noise, scratch } from "../support/scratch.ts";
import { workbook } from "../support/workbooks.ts";

async function read(content, columns, record = { id: "wave.csv" }) {
  const sites = await readSiteTable({ file: join(scratch({ s: content }), "s"), columns });
  const { columns: _, ...facts } = Object.assign({}, ...sites.rowsFor(record));
  return { facts, warnings: sites.warnings.map(textOf) };
}

test.each([
  [
    "record,Magnitude error,Magnitude,Vs30 uncertainty,Vs30 (m/s),Distance to coast (km),Epicentral distance (km)\nwave,0.2,6.9,55,512,3,45",
    { magnitude: 6.9, avs30: 512, distance: 45 },
  ],
  [
    "record,Earthquake Magnitude,Earthquake Name,Vs30 (m/s)\nwave,6.9,Kobe,312",
    { magnitude: 6.9, event: "Kobe", avs30: 312 },
  ],
  ["record,Magnitude type,Magnitude (Mw)\nwave,Mw,6.9", { magnitude: 6.9 }],
  ["File name,Vs30 (measured),distance_m\nwave.csv,512,4500", { avs30: 512, distance: 4.5 }],
  [
    "波形名,気象庁マグニチュード,震央距離,AVS30\n,,km,ft/s\nwave,7.3,16,1000",
    { magnitude: 7.3, distance: 16, avs30: 304.8 },
  ],
  [
    workbook([
      ["record", "distance"],
      ["wave", { value: 900, format: '0" m"' }],
    ]),
    { distance: 0.9 },
  ],
])("a heading gives a fact only if it means that: %#", async (content, facts) => {
  expect(await read(content)).toEqual({ facts, warnings: [] });
});

test.each([
  "Magnitude error",
  "Magnitude (sigma)",
  "Distance to coast (km)",
  "Vs30 class",
  "Event depth",
  "震源距離",
  "Mb",
  "M (t)",
  "M_t",
])("%s is named as a near miss, and gives nothing", async (heading) => {
  const { facts, warnings } = await read(`record,groundType,${heading}\nwave,G1,3`);
  expect(facts).toEqual({ groundType: "G1" });
  expect(warnings).toEqual([expect.stringContaining(`its column "${heading}" is not used for`)]);
  await expect(read(`record,${heading}\nwave,3`)).rejects.toThrow(`its column "${heading}" is not used for`);
});

test("a group above a heading is a part of its meaning", async () => {
  const rows = (group) => [
    ["", group, "", "Site data"],
    ["record", "distance (km)", "depth (km)", "Vs30"],
    ["wave", 25, 10, 300],
  ];
  for (const saved of [(each) => workbook(each, { merges: ["B1:C1"] }), (each) => each.join("\n")]) {
    expect(await read(saved(rows("Epicentral")))).toEqual({ facts: { distance: 25, avs30: 300 }, warnings: [] });
    for (const group of ["Hypocentral", "Rupture", "Error"])
      expect(await read(saved(rows(group)))).toEqual({
        facts: { avs30: 300 },
        warnings: [expect.stringContaining(`"distance (km)" under "${group}" is not used`)],
      });
  }
});

test("symbols, footnotes and sources in a heading do no harm", async () => {
  const content =
    "波形データ,AVS30(J-SHIS),地盤種別※1,マグニチュード *2,震央距離Δ(km),地震名（通称）\nwave,310,II,7.3,25,熊本";
  const facts = { avs30: 310, groundType: "II", magnitude: 7.3, distance: 25, event: "熊本" };
  expect(await read(content)).toEqual({ facts, warnings: [] });
  expect(await read(",Error\nrecord,Vs30\nwave,55")).toEqual({
    facts: { avs30: 55 },
    warnings: [expect.stringMatching(/"Vs30" under "Error" is read as avs30/)],
  });
});

test("hidden rows are read, with a warning", async () => {
  const { facts, warnings } = await read(
    workbook(
      [
        ["record", "magnitude"],
        ["wave", 6.9],
      ],
      { hidden: [2] },
    ),
  );
  expect([facts, warnings]).toEqual([{ magnitude: 6.9 }, [expect.stringMatching(/:2: hidden rows are read/)]]);
});

test("a total is no station", async () => {
  const { facts, warnings } = await read("record,magnitude\nwave,6.9\nother,7.1\nTotal,14");
  expect([facts, warnings]).toEqual([{ magnitude: 6.9 }, [expect.stringMatching(/"Total" sums up .* left out/)]]);
});

const RIVALS = "record,Vs30 (estimated),Vs30 (measured),Mw\nwave,300,512,6.9";

test("rivals are named, and the user picks one or none", async () => {
  await expect(read(RIVALS)).rejects.toThrow(/"Vs30 \(estimated\)", "Vs30 \(measured\)" could each give avs30/);
  expect(await read(RIVALS, { avs30: "Vs30 (measured)" })).toEqual({
    facts: { avs30: 512, magnitude: 6.9 },
    warnings: [],
  });
  expect(await read(RIVALS, { avs30: null })).toEqual({ facts: { magnitude: 6.9 }, warnings: [] });
  await expect(read("record,Vs30 (km)\nwave,3")).rejects.toThrow(/is in km, and avs30 is in m\/s/);
});

test("the mapping is a key of the study, a flag and an option", async () => {
  const cwd = scratch({ "wave.csv": asCsv(noise(1)), "s.csv": RIVALS });
  const sites = { file: join(cwd, "s.csv"), columns: { avs30: "Vs30 (measured)" } };
  const listed = await cliJson(["records", "wave.csv", "--sites", "s.csv", "--site-column", "avs30=Vs30 (measured)"], {
    cwd,
  });
  expect(listed.records[0].avs30).toBe(512);
  expect((await listRecords([join(cwd, "wave.csv")], { sites })).records[0].avs30).toBe(512);
  const study = {
    records: [join(cwd, "wave.csv")],
    select: { avs30: { min: 400 } },
    analysis: "elastic-spectrum",
    parameters: { period: 1 },
  };
  expect((await planStudy({ ...study, sites })).records).toBe(1);
  await expect(planStudy({ ...study, sites }, { siteColumn: ["avs30=Vs30 (estimated)"] })).rejects.toThrow(
    /avs30 300 is below 400/,
  );
});

// The headings are those of the flatfiles, and the rows are made up.
const NGA = String.raw`Record Sequence Number,EQID,Earthquake Name,YEAR,Station Name,Station Sequence Number,Station ID  No.,Earthquake Magnitude,Magnitude Type,Magnitude Uncertainty: Statistical,EpiD (km),HypD (km),Joyner-Boore Dist. (km),ClstD (km),Unused Column,Unused Column,Preferred NEHRP Based on Vs30,Vs30 (m/s) selected for analysis,Sigma of Vs30 (in natural log Units),File Name (Horizontal 1),File Name (Horizontal 2),File Name (Vertical),T0.010S
11,1,"Alpha, North",1995,Hill,5,99999,6.9,Mw,0.1,8.7,19.9,7.08,7.1,,,C,609,0.2,ALPHA\HIL000.AT2,ALPHA\HIL090.AT2,-999,0.4
12,2,Beta,1999,Hill,5,99999,5.5,Mw,-999,30,31,-999,28,,,C,609,0.2,BETA\HIL000.AT2,BETA\HIL090.AT2,-999,0.1`;

test("the NGA-West2 flatfile describes PEER's files by their sequence number", async () => {
  const facts = { event: "Alpha, North", magnitude: 6.9, distance: 8.7, avs30: 609, groundType: "C" };
  const record = { id: "RSN11_ALPHA_HIL090.AT2", station: "Hill" };
  expect(await read(NGA, undefined, record)).toEqual({ facts, warnings: [] });
  expect((await read(NGA, { distance: "ClstD" }, record)).facts).toEqual({
    ...facts,
    distance: 7.1,
    distanceTo: "rupture",
  });
  expect((await read(NGA, undefined, { id: "RSN13_GAMMA_HIL000.AT2", station: "Hill" })).facts).toEqual({});
});

const ESM = `event_id;event_time;ISC_ev_id;ev_depth_km;ML;Mw;Mw_ref;Ms;EMEC_Mw;event_source_id;network_code;station_code;location_code;instrument_code;ec8_code;ec8_code_method;vs30_m_sec;vs30_ref;vs30_m_sec_WA;epi_dist;JB_dist;rup_dist
XX-2001-0001;2001-01-02 03:04:05;11;9.0;5.9;6.0;a;;6.1;s;XX;AAA;00;HN;B;vs30;670;r;500;8.5;1.4;5
XX-2002-0007;2002-02-03 04:05:06;12;8.0;6.1;6.5;a;;6.6;s;XX;AAA;00;HN;B;vs30;670;r;500;26.4;10;12`;

test("a row of the ESM flatfile holds for one station's records of one earthquake", async () => {
  const of = (event, columns) => read(ESM, columns, { id: "a.ASC", station: "AAA", event });
  const facts = { event: "XX-2002-0007", magnitude: 6.5, distance: 26.4, avs30: 670, groundType: "B" };
  expect(await of("XX-2002-0007")).toEqual({ facts, warnings: [] });
  expect((await of("XX-2001-0001", { magnitude: "ML" })).facts).toMatchObject({ magnitude: 5.9, distance: 8.5 });
  expect((await of("XX-2009-0003")).facts).toEqual({});
});

test.each([
  ["XX-2001-0001", "XX-2001-0002", false],
  ["2003/09/26 04:05:00", "2001/02/03 04:05:00", false],
  ["2001/2/3 4:05", "2001/02/03 04:05:00", true],
  ["Kobe", "1995/01/17 05:46:00", true],
])("a station's only row, of %s, describes its record of %s: %s", async (row, event, isUsed) => {
  const { facts } = await read(`station,event,Mw\nAAA,${row},6.5`, undefined, { id: "a", station: "AAA", event });
  expect(facts).toEqual(isUsed ? { event: row, magnitude: 6.5 } : {});
});
