import { cpSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, cliJson } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";
import { error, ROOT, readCsv } from "../support/shared.ts";

const FIXTURES = join(ROOT, "test/fixtures");

test.each(readdirSync(FIXTURES).filter((name) => name.startsWith("format-")))(
  "a synthetic run stored in %s still opens whole",
  async (name) => {
    const [stored, out] = [join(FIXTURES, name), scratch()];
    cpSync(stored, out, { recursive: true });
    for (const made of ["cases.csv", "tables"]) rmSync(join(out, made), { recursive: true });
    const { code, stderr } = await cli(["report", out]);
    expect([code, /0\.1\.0.*upgrading/.test(stderr)]).toEqual([0, name === "format-1"]);
    expect(readCsv(join(out, "cases.csv"))).toMatchObject(readCsv(join(stored, "cases.csv")));
    // Format 1's intervals leave the ratio's range of 0 to 1, and its notes are silent on its collapses.
    const table = readCsv(join(out, "tables/ratio.csv"));
    expect(table).toMatchObject(
      readCsv(join(stored, "tables/ratio.csv")).map(({ meanLow, meanHigh, sdLow, sdHigh, note, ...rest }) => rest),
    );
    for (const row of table)
      expect([row.meanLow >= 0, row.meanHigh <= 1, row.sdLow >= 0, row.note]).toEqual([
        true,
        true,
        true,
        expect.stringContaining("survivors"),
      ]);
    const inspected = await cliJson(["inspect", out, "--row", 4]);
    expect(error(inspected.replayed.peakDisplacement, inspected.case.peakDisplacement)).toBeLessThan(1e-6);
  },
);
