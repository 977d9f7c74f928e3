import { join } from "node:path";
import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { builtInAnalyses } from "../../src/analyses/domain.ts";
import { InputError } from "../../src/common/errors.ts";
import { parameterSpaceOf } from "../../src/study/axes/variants.ts";
import { loadStudy } from "../../src/study/load/load.ts";
import { Grid } from "../../src/sweep/job/grid.ts";
import { scratch } from "../support/scratch.ts";

const TEXT =
  "name: 橋脚の検討\nrecords:\n  - path: 波形Ⅱ/\nanalysis: constant-ductility\nparameters:\n  model: [bilinear, takeda]\n  damping: 0.02\n  period: { from: 0.1, to: 10, count: 3, spacing: log }\n  ductility: [2, 4]\n";

async function load(content, overrides) {
  const folder = scratch({ study: content });
  const loaded = await loadStudy(join(folder, "study"), overrides);
  const { variants } = parameterSpaceOf(
    loaded,
    builtInAnalyses.find(({ name }) => name === loaded.study.analysis) ?? builtInAnalyses[0],
  );
  return { name: loaded.study.name, path: loaded.study.records?.[0]?.path?.replace(folder, ""), variants };
}

test("ranges, defaults and defaults that follow the model make the axes", async () => {
  const { variants, path } = await load(TEXT, { set: ["postYieldRatio={ from: -0.1, to: 0.2, step: 0.1 }"] });
  const grid = new Grid(variants[0]);
  expect([path, grid.size]).toEqual(["/波形Ⅱ/", 48]);
  expect(grid.at(2)).toEqual({
    model: "bilinear",
    innerLoops: false,
    freeVibration: "auto",
    period: 0.1,
    damping: 0.02,
    postYieldRatio: 0,
    ductility: 2,
  });
  expect(grid.at(39)).toMatchObject({
    model: "takeda",
    unloadingExponent: 0.4,
    period: 1,
    postYieldRatio: 0.2,
    ductility: 4,
  });
});

test.each([
  ["in Shift_JIS with CRLF", iconv.encode(TEXT.replaceAll("\n", "\r\n"), "cp932")],
  ["in UTF-16", iconv.encode(TEXT, "utf16le", { addBOM: true })],
  ["with a BOM and tabs", `\ufeff${TEXT.replaceAll("\n  ", "\n\t")}`],
  [
    "with full-width characters",
    TEXT.replace("  damping: 0.02", "\u3000damping：０．０２").replace("[2, 4]", "［２，４］"),
  ],
  ["with a D exponent and a quoted number", TEXT.replace("0.02", "2.0D-2").replace("[2,", '["2",')],
  [
    "as JSON",
    JSON.stringify(
      {
        name: "橋脚の検討",
        records: ["波形Ⅱ/"],
        analysis: "constant-ductility",
        parameters: { ductility: [2, 4], period: [0.1, 1, 10], damping: 0.02, model: ["bilinear", "takeda"] },
      },
      null,
      "\t",
    ),
  ],
])("a study reads the same %s", async (_, content) => expect(await load(content)).toEqual(await load(TEXT)));

test("decimal commas, a repeated key and an alias bomb are refused", async () => {
  await expect(load(TEXT.replace("0.02", "0,02"))).rejects.toThrow(
    /:7: damping "0,02" must be a number; use a decimal point/,
  );
  await expect(load(TEXT, { set: ["damping=0,02"] })).rejects.toThrow(/decimal commas/);
  await expect(load(`${TEXT}  damping: 0.05\n`)).rejects.toThrow(/:10: .*unique/);
  const bomb = Array.from({ length: 12 }, (_, i) => `a${i + 1}: &a${i + 1} [${new Array(9).fill(`*a${i}`)}]`);
  await expect(load(`a0: &a0 [x]\n${bomb.join("\n")}`)).rejects.toThrow(/limit is 1000 aliases/);
});

test("records given by flag keep the study's processing, and go to its first suite", async () => {
  expect((await loadStudy("demand-spectrum", { records: ["x"] })).study.records).toEqual([{ path: "x" }]);
  expect((await loadStudy("damping-correction", { records: ["x", "long=y"], unit: "g" })).study.records).toEqual([
    { path: "x", suite: "crustal", unit: "g" },
    { path: "y", suite: "long", unit: "g" },
  ]);
  expect(
    (await loadStudy({ analysis: "x", records: [{ path: "a", unit: "g", scale: 2 }] }, { records: ["b"] })).study
      .records,
  ).toEqual([{ path: "b", scale: 2 }]);
  await expect(loadStudy("damping-correction", { records: ["lnog=y"] })).rejects.toThrow(/no suite lnog/);
});

test("a mangled study gives a study or a clear error", async () => {
  const pieces = fc.constantFrom(
    "",
    "\n",
    "-",
    "[",
    "{",
    ":",
    "*a",
    "&a ",
    "!!x ",
    "null",
    ".inf",
    "1e400",
    "__proto__: ",
    "? ",
    "---\n",
  );
  const property = fc.asyncProperty(
    fc.nat(TEXT.length),
    fc.constantFrom(0, 1, 8, 40),
    pieces,
    async (at, cut, piece) => {
      const outcome = await load(TEXT.slice(0, at) + piece + TEXT.slice(at + cut)).catch((error) => error);
      expect(outcome instanceof InputError || outcome.variants?.length === 1, outcome.stack).toBe(true);
    },
  );
  await fc.assert(property, { seed: 8, numRuns: 600 });
});

test.each([
  ['records: ["a\\tb"]', "/a/tb"],
  ['records: [{ path: "a\\\\tb" }]', "/a/tb"],
  ["records: [a¥tb]", "/a/tb"],
  ["records: [2011]", "/2011"],
  ["records:\n  - 波（１）", "/波（１）"],
  ["records: ［波(1)］", "/波（１）"],
])("a path is taken as typed in %j", async (line, path) => {
  const folder = scratch({ study: `${line}\nanalysis: x`, "a/tb": "", "波（１）/a": "" });
  expect((await loadStudy(join(folder, "study"))).study.records[0].path).toBe(folder + path);
});

test.each([
  ["{ date: { min: 2011/3/1, max: 2011年3月11日 } }", { date: { min: "2011-03-01", max: "2011-03-11" } }],
  ["{ date: { min: 1995, max: 2012/2 } }", { date: { min: "1995-01-01", max: "2012-02-29" } }],
  ["{ date: { min: 20110311 } }", { date: { min: "2011-03-11" } }],
  ["{ station: [A, 0123, 4E1], component: 090 }", { station: ["A", "0123", "4E1"], component: "090" }],
])("dates and codes are taken as typed in %s", async (text, select) => {
  const folder = scratch({ study: `analysis: x\nselect: ${text}` });
  expect((await loadStudy(join(folder, "study"))).study.select).toEqual(select);
});
