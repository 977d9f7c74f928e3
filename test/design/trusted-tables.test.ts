import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { compareRuns, designResidual, runStudy } from "../../src/index.ts";
import { quantityMismatch } from "../../src/study/tables/quantity.ts";
import { recordFolder, scratch } from "../support/scratch.ts";
import { ROOT } from "../support/shared.ts";

const by = ["postYieldRatio", "ductility"];

test.each([
  [{ summarize: "residualRatio", by }, true],
  [{ summarize: "size", with: { size: "abs(residualRatio)" }, where: "period > 0.2", by }, true],
  [{ summarize: "100 * residualRatio", by }, false],
  [{ summarize: "abs(residualDisplacement)", by }, false],
  [{ from: "each", summarize: "max", by }, false],
])("%j holds the residual ratio: %s", (table, holds) => {
  const tables = { each: { summarize: "residualRatio", by: ["record", ...by] }, "residual-ratio": table };
  expect(quantityMismatch(tables, "residual-ratio") === undefined).toBe(holds);
});

test.each([
  ["", "", []],
  ["1 - 1 / sqrt(achievedDuctility)", "1 - ductility ^ (-0.5)", []],
  ["ln(period)", "log10(period)", ["coefficients"]],
  ["fit: equivalentDamping - damping", "fit: equivalentDamping", ["coefficients"]],
  ["fit: mean", "fit: sd", ["coefficients"]],
  ["baseline: { damping: 0.05 }", "baseline: { damping: 0.02 }", ["correction"]],
  ["ratio: yieldCoefficient", "ratio: peakDisplacement", ["correction"]],
  ["summarize: duration", "summarize: pga", ["correction"]],
])("the damping preset with %j as %j misnames %j", (from, to, wanted) => {
  const { tables } = parse(readFileSync(join(ROOT, "studies/damping-correction.yaml"), "utf8").replace(from, to));
  expect(["coefficients", "correction"].filter((name) => quantityMismatch(tables, name))).toEqual(wanted);
});

test("a table of another quantity is refused for design, and named in a comparison", async () => {
  const records = recordFolder(3);
  const runOf = (tables) =>
    runStudy(
      {
        records,
        analysis: "constant-ductility",
        parameters: { model: "takeda", period: [0.5, 1], ductility: 4 },
        tables,
      },
      { out: scratch(), report: false },
    );
  const right = await runOf({ "residual-ratio": { summarize: "residualRatio", by } });
  const metres = await runOf({ "residual-ratio": { summarize: "abs(residualDisplacement)", by } });
  const ofMeans = await runOf({
    each: { summarize: "residualRatio", by: ["record", ...by] },
    "residual-ratio": { from: "each", summarize: "mean", by },
  });
  const pier = { ductility: 4, yieldDisplacement: 0.05 };
  const ofRun = expect.stringMatching(/^In the run .* offset or a drift/);
  expect(designResidual(pier, right).warnings).toEqual([ofRun]);
  expect(() => designResidual(pier, metres)).toThrow(
    /holds abs\(residualDisplacement\), not the mean of residualRatio/,
  );
  expect(designResidual(pier, ofMeans).warnings).toEqual([ofRun, expect.stringMatching(/σ is that of means/)]);
  await expect(compareRuns(metres, "published")).rejects.toThrow(/holds abs\(residualDisplacement\)/);
  expect((await compareRuns(right, metres)).notes[0]).toMatch(
    /holds residualRatio in A, but abs\(residualDisplacement\) in B/,
  );
});
