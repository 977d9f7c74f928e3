// The commands read the tables that the product writes.

import { join } from "node:path";
import { expect, test } from "vitest";
import { readSpectrum } from "../../src/design/spectrum-file.ts";
import { idealise, readCurve, readRecords, runStudy } from "../../src/index.ts";
import { cli, cliJson } from "../support/cli.ts";
import { column } from "../support/frames.ts";
import { noise, recordFolder, scratch } from "../support/scratch.ts";
import { error, readCsv } from "../support/shared.ts";

const run = async (study) => (await runStudy(study, { out: scratch(), report: false, jobs: 1 })).folder;
const by = ["ductility", "period"];
const strengths = (damping) => ({
  records: [{ path: recordFolder(2) }],
  analysis: "constant-ductility",
  parameters: { period: [0.5, 1], ductility: [2, 4], damping },
  tables: { demand: { summarize: "yieldCoefficient", by }, peaks: { summarize: "peakDisplacement", by } },
});

test("a table of strengths, the cases and a corrected spectrum are spectra, and a history is a record", async () => {
  const folder = await run(strengths(0.05));
  const [demand, out] = [join(folder, "tables/demand.csv"), join(scratch(), "corrected.csv")];
  const wanted = readCsv(demand).map(({ period, ductility, mean }) => ({ period, ductility, yieldCoefficient: mean }));
  expect(
    (await cliJson(["design", "correction", "--damping", 0.02, "--spectrum", demand, "--out", out])).ordinates,
  ).toMatchObject(wanted);
  expect(await readSpectrum(out)).toEqual(wanted);
  expect(await readSpectrum(join(folder, "cases.csv"))).toHaveLength(8);
  await expect(readSpectrum(join(folder, "tables/peaks.csv"))).rejects.toThrow(/that of peakDisplacement/);

  await cli(["inspect", folder, "--row", 1]);
  const [{ pga }] = await readRecords(join(folder, "inspect/row-1/history.csv"));
  expect(error(pga, Math.max(...noise(0).acceleration.map(Math.abs)))).toBeLessThan(1e-6);
});

test("a run's spectrum at another damping is not taken for one at 5%", async () => {
  const demand = join(await run(strengths(0.02)), "tables/demand.csv");
  await expect(readSpectrum(demand)).rejects.toThrow(/damping of 0.02, not 0.05.*--from-damping/);
  expect(await readSpectrum(demand, { fromDamping: 0.02 })).toHaveLength(4);
});

test("a pushover is a curve", async () => {
  const folder = await run({
    analysis: "frame-pushover",
    structure: column({ hinge: { at: "from", yieldMoment: 6e5 } }),
  });
  await cli(["inspect", folder, "--row", 1]);
  const { yieldCoefficient } = idealise(await readCurve(join(folder, "inspect/row-1/pushover.csv")));
  expect(error(yieldCoefficient, 6e5 / 5 / 1e5 / 9.80665)).toBeLessThan(0.002);
});

test("a spectrum's empty column draws a warning", async () => {
  const notices = [];
  const path = join(scratch({ "s.csv": "period,mu=2,mu=4\n0.5,1,\n1,0.6,\n" }), "s.csv");
  expect(await readSpectrum(path, { onNotice: (text) => notices.push(text) })).toHaveLength(2);
  expect(notices).toEqual([expect.stringMatching(/column "mu=4" is empty/)]);
});
