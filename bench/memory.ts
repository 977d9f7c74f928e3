// Peak memory where it could grow with the input: figures, a history's steps and a workbook's empty rows.

import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { messageOf } from "../src/common/errors.ts";
import { Random } from "../src/common/random.ts";
import { workbookBytes } from "../src/files/xlsx/write-workbook.ts";
import { command, figure, type Measured, report, run, scratch, studyFile } from "./harness.ts";

const MOST_MEGABYTES = 350;
const LAST_ROW = 1_048_576;

const textOf = ({ seconds, megabytes }: Measured): string => `${figure(megabytes)} MB, in ${figure(seconds)} s`;

function reportMemory(what: string, measured: Measured): void {
  report(what, textOf(measured), `under ${MOST_MEGABYTES} MB`, measured.megabytes < MOST_MEGABYTES);
}

/** White noise of 1 m/s², at 100 samples a second. */
function noiseFile(seconds: number): string {
  const random = new Random(1);
  const lines = Array.from(
    { length: 100 * seconds },
    (_, i) => `${(i / 100).toFixed(2)},${random.normal().toFixed(4)}\n`,
  );
  return studyFile(`noise-${seconds}.csv`, `time (s),acc (m/s2)\n${lines.join("")}`);
}

export async function figures(): Promise<void> {
  const study = {
    records: noiseFile(1),
    analysis: "constant-strength",
    parameters: {
      freeVibration: 0,
      period: { from: 0.5, to: 2, count: 200 },
      yieldCoefficient: { from: 0.02, to: 0.5, count: 1000 },
    },
  };
  const twelve = Array.from({ length: 12 }, (_, i) => ({
    title: `Figure ${i + 1}`,
    x: "yieldCoefficient",
    y: `${i + 1} * peakDisplacement`,
    series: "period",
  }));
  const measure = (more: object, ...flags: string[]): Promise<Measured> =>
    run([studyFile("figures.json", JSON.stringify({ ...study, ...more })), "--jobs", "1", ...flags]);
  report("200,000 cases with no report", textOf(await measure({}, "--no-report")));
  reportMemory("With the default figures", await measure({}));
  reportMemory("With twelve figures of 200,000 points each", await measure({ figures: twelve }));
}

export async function history(): Promise<void> {
  const [out, plot] = [join(scratch, "history.csv"), join(scratch, "history.svg")];
  for (const minutes of [5, 50]) {
    const flags = ["--period", "0.05", "--yield-coefficient", "0.1", "--out", out, "--plot", plot];
    const measured = await command(["history", noiseFile(60 * minutes), ...flags]);
    reportMemory(`The history of a ${minutes}-minute record at 0.05 s, with its table and plot`, measured);
    rmSync(out);
  }
}

/** One pier, and under it empty cells that have a format, as when whole columns were formatted cell by cell. */
async function formattedWorkbook(): Promise<Uint8Array> {
  const columns = ["id", "period", "yieldCoefficient"];
  const parts = unzipSync(
    await workbookBytes([{ name: "Piers", titles: [], columns, length: 1, rowAt: () => ["P1", 0.5, 0.3] }]),
  );
  const rows: string[] = [];
  for (let row = 3; row <= LAST_ROW; row++)
    rows.push(`<row r="${row}"><c r="A${row}" s="1"/><c r="B${row}" s="1"/><c r="C${row}" s="1"/></row>`);
  const sheet = "xl/worksheets/sheet1.xml";
  parts[sheet] = strToU8(strFromU8(parts[sheet]).replace("</sheetData>", `${rows.join("")}</sheetData>`));
  return zipSync(parts, { level: 1 });
}

export async function workbook(): Promise<void> {
  const inventory = join(scratch, "formatted.xlsx");
  writeFileSync(inventory, await formattedWorkbook());
  const study = studyFile(
    "workbook.json",
    JSON.stringify({ records: noiseFile(1), analysis: "constant-strength", inventory }),
  );
  const [what, target] = ["The plan of an inventory that is formatted down to row 1,048,576", "under 10 s"];
  try {
    const measured = await command(["plan", study, "--json"]);
    report(what, textOf(measured), target, measured.seconds < 10 && JSON.parse(measured.stdout).cases === 1);
  } catch (error) {
    report(what, messageOf(error), target, false);
  }
}
