import { readFileSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { runStudy } from "../../src/api/runs.ts";
import { recordFolder, scratch } from "./scratch.ts";
import { readCsv } from "./shared.ts";

export const records = [recordFolder(3)];

export const fileOf = (content, name = "piers.csv") => join(scratch({ [name]: content }), name);

/** A run of oscillators of given strength on three made-up records, with its cases and its printed notices. */
export async function runOwn(study, options = {}) {
  const said = [];
  const onNotice = (text) => said.push(text);
  const whole = { records, analysis: "constant-strength", ...study };
  const result = await runStudy(whole, { out: scratch(), report: false, onNotice, ...options });
  return { ...result, said: said.join("\n"), rows: readCsv(join(result.folder, "cases.csv")) };
}

export const textRows = (path) => Papa.parse(readFileSync(path, "utf8"), { header: true, skipEmptyLines: true }).data;
