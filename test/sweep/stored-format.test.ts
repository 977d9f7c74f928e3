import { cpSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cliJson } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";
import { error, ROOT, readCsv } from "../support/shared.ts";

const FIXTURES = join(ROOT, "test/fixtures");

test.each(readdirSync(FIXTURES))("a synthetic run stored in %s still opens whole", async (name) => {
  const [stored, out] = [join(FIXTURES, name), scratch()];
  cpSync(stored, out, { recursive: true });
  for (const made of ["cases.csv", "tables"]) rmSync(join(out, made), { recursive: true });
  await cliJson(["report", out]);
  for (const file of ["cases.csv", "tables/ratio.csv"])
    expect(readCsv(join(out, file))).toMatchObject(readCsv(join(stored, file)));
  const inspected = await cliJson(["inspect", out, "--row", 4]);
  expect(error(inspected.replayed.peakDisplacement, inspected.case.peakDisplacement)).toBeLessThan(1e-6);
});
