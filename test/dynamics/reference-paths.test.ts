import { expect, test } from "vitest";
import { groupBy } from "../../src/common/collections.ts";
import { createSpring } from "../../src/dynamics/hysteresis/rules.ts";
import { fromOpenSees, rule } from "../support/oscillators.ts";
import { describeShared, reference, worst } from "../support/shared.ts";

/** The largest force error when driven at every row, in `parts` steps a row, or only between turning points. */
function pathError(file, ruleOf, parts) {
  const paths = groupBy(reference(file), (row) => [row.model, row.r, row.beta, row.protocol].join());
  return worst(
    [...paths.values()].flatMap((rows) => {
      const spring = createSpring(ruleOf(rows[0]), 1, 1);
      return rows.flatMap((row, i) => {
        const [before, after] = [rows[i - 1]?.u ?? 0, rows[i + 1]?.u];
        if (parts === 0 && (row.u - before) * (after - row.u) > 0) return [];
        for (let part = 1; part < parts; part++) spring.move(before + ((row.u - before) * part) / parts);
        return Math.abs(spring.move(row.u) - row.f);
      });
    }),
  );
}

describeShared("force–displacement paths", () => {
  test.each([0, 1, 37])("agree with OpenSees to 1e-4 fy in %i steps a row", (parts) => {
    expect(pathError("path_opensees.csv", (row) => rule("", fromOpenSees(row)), parts)).toBeLessThan(1e-4);
  });

  test.each([0, 1, 37])("agree with asva's trilinear Takeda to 1e-4 fy in %i steps a row", (parts) => {
    const ruleOf = (row) => rule("takeda-trilinear", { postYieldRatio: row.r, unloadingExponent: row.beta });
    expect(pathError("path_takeda.csv", ruleOf, parts)).toBeLessThan(1e-4);
  });
});
