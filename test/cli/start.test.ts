import { cpSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { launch } from "../support/cli.ts";
import { contentsOf, recordFolder, scratch } from "../support/scratch.ts";
import { ROOT } from "../support/shared.ts";

test("a run on threads writes nothing into the package, and loads no package that only AWS needs", async () => {
  const installed = scratch({ "package.json": readFileSync(join(ROOT, "package.json")), "node_modules/.keep": "" });
  cpSync(join(ROOT, "dist/bundle"), join(installed, "dist/bundle"), { recursive: true });
  const before = contentsOf(join(installed, "dist"));
  for (const name of readdirSync(join(ROOT, "node_modules")).filter((each) => !/aws|smithy/.test(each)))
    symlinkSync(join(ROOT, "node_modules", name), join(installed, "node_modules", name), "junction");
  const study = { records: recordFolder(2), analysis: "elastic-spectrum", parameters: { period: [0.5, 1] } };
  const cwd = scratch({ "s.json": JSON.stringify(study) });
  const args = [join(installed, "dist/bundle/main.js"), "run", "s.json", "--jobs", 2];
  const { code, stderr } = await launch(process.execPath, args, { cwd }).done;
  expect([code, stderr]).toEqual([0, expect.not.stringMatching(/flag|Warning/)]);
  expect(contentsOf(join(installed, "dist"))).toEqual(before);
  expect(readdirSync(installed).sort()).toEqual(["dist", "node_modules", "package.json"]);
});
