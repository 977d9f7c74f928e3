import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/shared.ts";

const FILES = execFileSync("git", ["ls-files", "--cached", "--others", "--exclude-standard"], {
  cwd: ROOT,
  encoding: "utf8",
})
  .split("\n")
  .filter((file) => /\.(md|ts|mjs|yaml)$/.test(file) && !file.includes("fixtures/") && existsSync(join(ROOT, file)));
const PAGES = FILES.filter((file) => file.endsWith(".md"));
const textOf = (file) => readFileSync(join(ROOT, file), "utf8");
const proseOf = (page) => textOf(page).replace(/^```.*?^```/gms, "");

/** As GitHub makes them. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-"),
  );

const linksOf = (page) =>
  [...proseOf(page).matchAll(/\]\((?!https:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
    file: path ? join(dirname(page), path) : page,
    anchor,
  }));

const isDead = ({ file, anchor }) =>
  !existsSync(join(ROOT, file)) || (anchor !== undefined && !anchorsOf(file).includes(anchor));

test.each(PAGES)("each link of %s leads to a file, and to a heading there", (page) => {
  expect(linksOf(page).filter(isDead)).toEqual([]);
});

test("each page of the manual that the code names exists", () => {
  const named = FILES.filter((file) => !file.endsWith(".md")).flatMap((from) =>
    [...textOf(from).matchAll(/\b(docs\/[\w/.-]+\.md)(?:#([\w-]+))?/g)].map(([, file, anchor]) => ({
      from,
      file,
      anchor,
    })),
  );
  expect(named.filter(isDead)).toEqual([]);
});

test("the README lists every page of the manual", () => {
  const listed = linksOf("README.md").map(({ file }) => file);
  expect(PAGES.filter((page) => page.startsWith("docs/") && !listed.includes(page))).toEqual([]);
});
