// The layouts in which strong-motion networks give their records: first made-up files, and then real downloads.

import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { listRecords } from "../../src/index.ts";
import { collectRecords } from "../../src/motion/collection/collect.ts";
import { describeShared, error, fixture, shared } from "../support/shared.ts";

const flat = (each) => `${each.component}${each.vertical ? " vertical" : ""}${each.structure ? " structure" : ""}`;
const wrapped = (dt, unit) => ({ layout: "wrapped", dt, unit });

/** A file, its options, its step, its samples, and its peaks in gal and components, strongest first. */
const RECORDS = [
  ["csmip-vertical-with-suffix.V2", {}, 0.02, 24, [210, 120, 95], ["90", "Up vertical", "Up vertical"]],
  ["csmip-sensor-on-structure.V2", {}, 0.02, 24, [480, 150], ["90 structure", "90"]],
  ["csmip-v1.V1", {}, 0.005, 32, [196.13], ["360"]],
  ["volume1-time-value-pairs.v1", {}, 0.005, 30, [196.13], ["90"]],
  ["smc-peak-with-exponent.smc", {}, 0.01, 32, [152], ["360"]],
  ["smc-type-unknown.smc", { unit: "gal" }, 0.01, 32, [152]],
  ["cosmos-slash-end-mark.v1", {}, 0.01, 24, [180], ["90"]],
  ["cosmos-vert-label.V2c", {}, 0.01, 24, [180], ["Vert vertical"]],
  ["geonet-v1a.V1A", {}, 0.005, 40, [190], ["N10E"]],
  ["peer-component-before-agency.AT2", {}, 0.005, 40, [196.13], ["V vertical"]],
  ["usc-volume2.s0a", {}, 0.02, 32, [170], ["N10W"]],
  ["binary.sac", { unit: "m/s2" }, 0.01, 40, [150]],
  ["itaca-run-together.acc", wrapped(0.005, "m/s2"), 0.005, 40, [180], ["NS"]],
  ["frequency-range-title.dat", {}, 0.01, 40, [245.17]],
  ["count-and-step-line.txt", { unit: "m/s2", dt: 0.01 }, 0.01, 40, [250]],
  ["count-and-step-line-2col.txt", { unit: "g" }, 0.005, 40, [294.2]],
  ["fortran-format-line.dat", wrapped(0.005, "gal"), 0.005, 40, [320]],
  ["fixed-width-10f7.2.dat", wrapped(0.02, "gal"), 0.02, 40, [340]],
  ["time-rounded-to-6-digits.txt", { unit: "gal" }, 0.01003, 40, [200]],
  // These state their step, so they need no option, and a wrong one does no harm.
  ...[{}, { dt: 0.01 }].map((given) => [
    "afad-stated-step.txt",
    given,
    0.005,
    40,
    [150, 130, 70],
    ["NS", "EW", "UD vertical"],
  ]),
  ...[{}, { layout: "columns", unit: "gal", dt: 0.005 }].map((given) => [
    "asa-stated-step-and-vertical.191",
    given,
    0.004,
    40,
    [140, 110, 60],
    ["N00E", "N90E", "V vertical"],
  ]),
  ...[{}, wrapped(0.005)].map((given) => [
    "csmnc-stated-step-and-vertical.dat",
    given,
    0.005,
    40,
    [220],
    ["UD vertical"],
  ]),
];

const SPECTRA = [
  ["csmip-spectra.V3", {}, /spectra/],
  ["design-spectrum-T-Sa.txt", {}, /spectra/],
  ["design-spectrum-T-Sa-even.txt", {}, /spectra/],
  ["spectrum-without-heading.txt", { unit: "m/s2" }, /never changes sign/],
];

test("every made-up file is listed here", () => {
  const listed = new Set([...RECORDS, ...SPECTRA].map(([file]) => file));
  expect(readdirSync(fixture("record-files")).sort()).toEqual([...listed].sort());
});

test.each(RECORDS)("%s reads with %j", async (...[file, given, dt, samples, peaks, components]) => {
  const { records, warnings } = await listRecords([fixture("record-files", file)], given);
  const strongest = records.toSorted((a, b) => b.pga - a.pga);
  expect(strongest).toMatchObject(
    peaks.map((gal) => ({ dt, samples, pga: expect.toSatisfy((pga) => error(100 * pga, gal) < 1e-4) })),
  );
  if (components) expect(strongest.map(flat)).toEqual(components);
  expect(/own step/.test(warnings.join())).toBe(given.dt !== undefined && given.dt !== dt);
});

test.each(SPECTRA)("%s is skipped, and is not taken for a damaged record", async (file, given, reason) => {
  const { skipped } = await listRecords([fixture("record-files", file)], given);
  expect(skipped).toMatchObject([{ kind: "other", reason: expect.stringMatching(reason) }]);
});

describeShared("real downloads", () => {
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
