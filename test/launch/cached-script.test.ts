import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { launch } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";
import { ROOT } from "../support/shared.ts";

/** Each start is a process, since V8 would otherwise find the script in its own memory. */
function scriptIn(folder) {
  const path = join(folder, "script.cjs");
  const url = (file) => JSON.stringify(pathToFileURL(file).href);
  const program = `import { runCached } from ${url(join(ROOT, "dist/src/launch/cached-script.js"))};
    const { exports, keep } = runCached(new URL(${url(path)}), "test");
    console.log(await exports());
    keep();`;
  return {
    write: (answer) =>
      writeFileSync(
        path,
        `(function (require, module, url, load) { module.exports = async () => ${answer} + (await load("node:path")).extname(url); })`,
      ),
    run: async () => (await launch(process.execPath, ["--input-type=module", "-e", program]).done).stdout.trim(),
    cache: () =>
      join(
        folder,
        readdirSync(folder).find((name) => name.endsWith(".cache")),
      ),
  };
}

test("a script that is edited to the same length does not run its old code", async () => {
  const script = scriptIn(scratch());
  script.write(11);
  expect([await script.run(), await script.run()]).toEqual(["11.cjs", "11.cjs"]);
  script.write(22);
  expect(await script.run()).toBe("22.cjs");
});

test.each([
  ["cut short", (bytes) => bytes.subarray(0, bytes.length >> 1)],
  ["emptied", () => ""],
  ["changed in one byte", (bytes) => bytes.with(-40, bytes.at(-40) ^ 1)],
])("a cache that is %s is made anew", async (_, damage) => {
  const script = scriptIn(scratch());
  script.write(11);
  await script.run();
  const damaged = Buffer.from(damage(readFileSync(script.cache())));
  writeFileSync(script.cache(), damaged);
  expect(await script.run()).toBe("11.cjs");
  expect(readFileSync(script.cache()).equals(damaged)).toBe(false);
});

test("the command's script imports nothing by itself, and requires no package that is only a module", async () => {
  const script = readFileSync(join(ROOT, "dist/bundle/engine.cjs"), "latin1");
  expect(script.match(/[^\w.]import\(|[^\0-\x7f]/g)).toBeNull();
  const required = [...new Set(script.match(/(?<![\w.])require\("[^"]+"\)/g))];
  expect(required).toContain('require("@aws-sdk/client-s3")');
  const args = ["--no-experimental-require-module", "-e", required.join(";")];
  expect(await launch(process.execPath, args, { cwd: ROOT }).done).toMatchObject({ code: 0 });
});
