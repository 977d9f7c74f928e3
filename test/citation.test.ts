import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";

test("CITATION.cff has the package's name, version and licence", () => {
  const { name, version, license } = JSON.parse(readFileSync("package.json", "utf8"));
  expect(parse(readFileSync("CITATION.cff", "utf8"))).toMatchObject({ title: name, version, license });
});
