import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, cliJson } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";
import { describeShared, error, readCsv, reference, shared, shareWithin, worst } from "../support/shared.ts";

/** Pairs each reference row with ours that has the same keys. */
function paired(file, rows, keys) {
  const keyOf = (row) => keys.map((key) => row[key]).join();
  const ours = new Map(rows.map((row) => [keyOf(row), row]));
  return reference(file).map((wanted) => [ours.get(keyOf(wanted)), wanted]);
}

describeShared("the studies on 63 real records", () => {
  const records = shared("records/peer-63");

  test("residual-displacement agrees with the independent solver", async () => {
    const out = scratch();
    const { code, stdout } = await cli([
      "run",
      "residual-displacement",
      "--records",
      records,
      "--out",
      out,
      "--no-report",
    ]);
    expect(code).toBe(0);
    expect(stdout).toMatch(/7,560 cases on 63 records/);
    expect(stdout).toMatch(/-0.05 +2 +0.27\d* +[\d.]+ +0.249/);
    expect(stdout).not.toMatch(/synthetic/);
    const table = paired("residual_table_peer63.csv", readCsv(join(out, "tables/residual-ratio.csv")), [
      "postYieldRatio",
      "ductility",
    ]);
    expect(
      worst(table.flatMap(([row, wanted]) => [Math.abs(row.mean - wanted.mean), Math.abs(row.sd - wanted.sd)])),
    ).toBeLessThan(0.006);
    const cases = paired("residual_cases_peer63.csv", readCsv(join(out, "cases.csv")), [
      "record",
      "postYieldRatio",
      "period",
      "ductility",
    ]);
    expect(cases).toHaveLength(7560);
    expect(
      shareWithin(
        cases.map(([row, wanted]) => error(row.yieldCoefficient, wanted.yieldCoefficient)),
        0.01,
      ),
    ).toBeGreaterThanOrEqual(0.98);
  });

  test("damping-correction agrees with it, and leaves Case 3 out", async () => {
    const out = scratch();
    const result = await cliJson(["run", "damping-correction", "--records", records, "--out", out, "--no-report"]);
    expect(result.notices.join()).toMatch(/Case 3 was left out/);
    const table = (name) => readCsv(join(out, `tables/${name}.csv`));
    for (const [row, wanted] of paired("damping_coefficients_peer63.csv", table("coefficients"), ["postYieldRatio"])) {
      expect(Math.abs(row.c1 - wanted.c1)).toBeLessThan(0.02);
      expect(Math.abs(row.c2 - wanted.c2)).toBeLessThan(0.003);
      expect(Math.abs(row.c3 - wanted.c3)).toBeLessThan(0.004);
    }
    const keys = ["postYieldRatio", "period", "damping"];
    expect(
      worst(
        paired("damping_alpha_peer63.csv", table("alpha"), keys).map(([row, wanted]) =>
          error(row.mean, wanted.alphaMean),
        ),
      ),
    ).toBeLessThan(0.01);
    const factors = paired(
      "damping_alpha_peer63.csv",
      table("correction").filter((row) => row.ductility === 2),
      keys,
    );
    expect(worst(factors.map(([row, wanted]) => error(row.mean, wanted.correctionMeanAtDuctility2)))).toBeLessThan(
      0.01,
    );

    const { tables } = await cliJson(["compare", out, "published"]);
    expect(tables.coefficients.filter((change) => change.coefficient === "c2").map((change) => change.exceeds)).toEqual(
      [true, true],
    );
  });
});
