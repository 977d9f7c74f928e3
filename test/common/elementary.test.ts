import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as elementary from "../../src/common/elementary.ts";
import { Random } from "../../src/common/random.ts";

test.each(Object.entries(elementary))("%s is the platform's to a few units in the last place", (name, own) => {
  const random = new Random(1);
  const points = Array.from({ length: 2000 }, (_, i) => random.between(-1, 1) * [1e-6, 1, 30, 600][i % 4]);
  const isOff = (x) => Math.abs(own(x) / Math[name](x) - 1) > 1e-15;
  expect(points.filter(isOff)).toEqual([]);
  const edges = [0, 1, -1e9, 1e300, Infinity, Number.NaN].filter((x) => !Number.isFinite(Math[name](x)) || x === 0);
  expect(edges.map((x) => own(x))).toEqual(edges.map((x) => Math[name](x)));
});

test("powers of ten have whole logarithms", () => {
  expect([1e-5, 0.1, 10, 1000, 1e15].map((x) => elementary.log10(x))).toEqual([-5, -1, 1, 3, 15]);
});

test("the source uses none of the platform's own", () => {
  const exact =
    /^(?:abs|ceil|clz32|floor|fround|imul|LN10|LN2|max|min|PI|E|random|round|sign|sqrt|SQRT1_2|SQRT2|trunc)$/;
  const files = readdirSync("src", { recursive: true }).filter((name) => /\.ts$/.test(name) && !/assembly/.test(name));
  const found = files.flatMap((file) =>
    [...readFileSync(`src/${file}`, "utf8").matchAll(/\bMath\.(\w+)|[\w)] (\*\*)=? /g)].flatMap(([whole, name = ""]) =>
      exact.test(name) ? [] : `${file}: ${whole}`,
    ),
  );
  expect(found).toEqual([]);
});
