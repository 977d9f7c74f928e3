// Stored files are checked when they are read, so that a wrong one is named and never used.

import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readRun } from "../../src/results/read-run.ts";
import { readReduction } from "../../src/sweep/reduce/reduce-node.ts";
import { checksummedJson } from "../../src/sweep/store/checksum.ts";
import { folderStore } from "../../src/sweep/store/folder-store.ts";
import { scratch } from "../support/scratch.ts";

function withManifest(change) {
  const folder = scratch();
  cpSync("test/fixtures/format-2", folder, { recursive: true });
  const path = join(folder, "run.json");
  writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path, "utf8")), ...change }));
  return folder;
}

test.each([
  { records: undefined },
  { notices: "text" },
  { status: "done" },
  { cost: { dollars: "1" } },
  { study: 3 },
  { study: { tables: {} } },
  { records: [{}] },
  { skipped: [null] },
])("run.json with %o is refused, with the way to restore it", (change) =>
  expect(readRun(withManifest(change))).rejects.toThrow(/its run\.json .*; run the study again/),
);

test("a key that this release does not know is no fault, and a later format is named before any key", async () => {
  expect((await readRun(withManifest({ later: 1 }))).status).toBe("complete");
  await expect(readRun(withManifest({ formatVersion: 3, records: null }))).rejects.toThrow("from a later quakesweep");
});

test("a reduction of another shape counts as damaged, though its checksum holds", async () => {
  const store = folderStore(scratch());
  await store.replace("reduction", checksummedJson("run/reduction", { counts: [], tables: [] }));
  await expect(readReduction(store, "run", false)).rejects.toThrow("missing or damaged");
});
