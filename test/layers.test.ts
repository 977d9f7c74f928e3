// Imports point one way, as docs/architecture.md lists the folders.

import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { expect, test } from "vitest";

const LAYERS = [...readFileSync("docs/architecture.md", "utf8").matchAll(/^\| `src\/([\w.-]+)`/gm)].map(
  ([, name]) => name,
);

const files = readdirSync("src", { recursive: true })
  .map((name) => name.replaceAll("\\", "/"))
  .filter((name) => name.endsWith(".ts"));

const importsOf = new Map(
  files.map((file) => {
    const found = readFileSync(`src/${file}`, "utf8").matchAll(/(?:from |import\()"(\.[^"]+\.ts)"/g);
    return [file, [...found].map(([, path]) => posix.join(posix.dirname(file), path))];
  }),
);

const layerOf = (file) => LAYERS.indexOf(file.split("/")[0]);
const foldersIn = (root) =>
  readdirSync(root, { withFileTypes: true }).flatMap((each) => (each.isDirectory() ? each.name : []));

test("the manual lists every folder, and the tests' folders mirror them", () => {
  expect(readdirSync("src").toSorted()).toEqual(LAYERS.toSorted());
  expect(foldersIn("test").filter((name) => !LAYERS.includes(name))).toEqual(["fixtures", "support"]);
});

test("a folder imports only from those above it, and only the deploy command from outside", () => {
  const wrong = files.flatMap((file) =>
    importsOf
      .get(file)
      .flatMap((other) => (layerOf(other) < 0 || layerOf(other) > layerOf(file) ? `${file} ${other}` : [])),
  );
  expect([...new Set(wrong)]).toEqual(["cli/commands/aws.ts ../infra/deploy.ts"]);
});

test("no files import one another in a circle", () => {
  const [done, circles] = [new Set(), []];
  const visit = (file, path) => {
    if (path.includes(file)) circles.push([...path.slice(path.indexOf(file)), file].join(" > "));
    if (done.has(file)) return;
    done.add(file);
    for (const other of importsOf.get(file) ?? []) visit(other, [...path, file]);
  };
  for (const file of files) visit(file, []);
  expect(circles).toEqual([]);
});
