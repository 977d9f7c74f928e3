// Windows is simulated: its errors are thrown by a stand-in for rename.

import { readdirSync, readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { runStudy } from "../../src/api/runs.ts";
import { writeAtomically } from "../../src/files/io/write.ts";
import { recordFolder, scratch } from "../support/scratch.ts";

vi.mock("node:fs", async (original) => {
  const fs = await original();
  return { ...fs, renameSync: vi.fn(fs.renameSync) };
});

const { platform } = process;
beforeEach(() => Object.defineProperty(process, "platform", { value: "win32" }));
afterEach(() => {
  Object.defineProperty(process, "platform", { value: platform });
  renameSync.mockReset();
});

const held = () => {
  throw Object.assign(new Error("operation not permitted"), { code: "EPERM" });
};

test("a file that is held for a moment is replaced, and one that stays held is named", () => {
  const path = join(scratch({ "a.csv": "old" }), "a.csv");
  renameSync.mockImplementationOnce(held).mockImplementationOnce(held);
  writeAtomically(path, "new");
  renameSync.mockImplementation(held);
  expect(() => writeAtomically(path, "newer")).toThrow(`${path} is held by another program, such as Excel. Close it`);
  expect([readFileSync(path, "utf8"), readdirSync(join(path, ".."))]).toEqual(["new", ["a.csv"]]);
});

test("tables whose names collide or are reserved get files of their own, with a notice", async () => {
  const tables = {
    SD: { summarize: "sd" },
    Sd: { fit: "sd", terms: { a: "period" }, residuals: true },
    aux: { summarize: "sa" },
  };
  const study = { records: [recordFolder(2)], analysis: "elastic-spectrum", parameters: { period: [1, 2] }, tables };
  const { folder, notices } = await runStudy(study, { out: scratch(), report: false });
  expect(
    readdirSync(join(folder, "tables"))
      .filter((name) => name.endsWith(".csv"))
      .sort(),
  ).toEqual(["SD.csv", "Sd~2-residuals.csv", "Sd~2.csv", "aux~1.csv"]);
  expect(notices.join()).toMatch(/called Sd~2.*called aux~1/);
});
