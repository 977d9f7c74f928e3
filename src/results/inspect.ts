import { join } from "node:path";
import { replayBuilding } from "../analyses/building/replay.ts";
import { replayFrameHistory, replayModes, replayPushover } from "../analyses/frame/replay.ts";
import { replayOscillator } from "../analyses/oscillator/replay.ts";
import { saveChart } from "../charts/save.ts";
import { display } from "../common/display.ts";
import { InputError } from "../common/errors.ts";
import { noEffect } from "../common/unused.ts";
import type { Value } from "../common/values.ts";
import { engineVersion } from "../common/version.generated.ts";
import { csvOf } from "../files/csv.ts";
import { writeWhole } from "../files/write.ts";
import { caseColumns, caseFrame } from "../sweep/case-frame.ts";
import { readerOf } from "../sweep/run.ts";
import { present } from "../tables/frame.ts";
import { type CaseChoice, findCase } from "./find-case.ts";
import { openFolder } from "./folder.ts";
import { type Replay, type StoredCase, storedCase } from "./stored-case.ts";

const REPLAYS = new Map<string, (stored: StoredCase) => Replay>([
  ["elastic-spectrum", replayOscillator],
  ["constant-strength", replayOscillator],
  ["constant-ductility", replayOscillator],
  ["shear-building", replayBuilding],
  ["frame-modes", replayModes],
  ["frame-pushover", replayPushover],
  ["frame-history", replayFrameHistory],
]);

export interface Inspection {
  readonly row: number;
  readonly synthetic: boolean;
  /** Its row of cases.csv. */
  readonly case: Readonly<Record<string, Value>>;
  readonly replayed: Replay["replayed"];
  readonly files: readonly string[];
  readonly warnings: readonly string[];
}

/** Runs one case of a run again, and writes its histories as CSV and SVG. */
export async function inspectCase(
  folder: string,
  choice: CaseChoice & { readonly out?: string } = {},
): Promise<Inspection> {
  const run = await openFolder(folder);
  const { plan } = run;
  const replay = REPLAYS.get(plan.job.analysis.name);
  if (!replay)
    throw new InputError(`${folder}: ${plan.job.analysis.name} is a plugin's analysis, which has no history to show`);
  const index = findCase(plan, choice);
  const frame = caseFrame(plan, await (await readerOf(run)).read({ start: index, end: index + 1 }));
  const row = Object.fromEntries(caseColumns(plan).map((name) => [name, present(frame.column(name)[0])]));
  if (row.status === "failed") throw new InputError(`row ${index + 1} failed, so it has no history: ${row.reason}`);
  const { tables, charts, replayed } = replay(await storedCase(run, index, row));

  const synthetic = plan.blockOf(index).input.properties.synthetic === true;
  const out = choice.out ?? join(run.folder, "inspect", `row-${index + 1}`);
  const files: string[] = [];
  const next = (name: string): string => files[files.push(join(out, name)) - 1];
  for (const [name, rows] of Object.entries(tables)) {
    const marked = synthetic ? rows.map((each) => ({ ...each, input: "synthetic" })) : rows;
    writeWhole(
      next(`${name}.csv`),
      csvOf(
        Object.keys(marked[0] ?? {}),
        marked.map((each) => Object.values(each)),
      ),
    );
  }
  const place = `Row ${index + 1}${row.record ? `, ${row.record}` : ""}`;
  for (const [name, chart] of Object.entries(charts))
    await saveChart(
      next(`${name}.svg`),
      { ...chart, subtitle: [place, chart.subtitle ?? []].flat().join(". ") },
      synthetic,
    );
  const warnings =
    plan.job.engine === engineVersion
      ? []
      : [`The run was solved by engine ${plan.job.engine}, and is replayed by ${engineVersion}.`];
  for (const setting of choice.row === undefined ? (choice.set ?? []) : []) {
    const [name, wanted] = [setting.split("=")[0], setting.slice(setting.indexOf("=") + 1)];
    if (![String(row[name]), display(row[name])].includes(wanted) && row[name] !== Number(wanted))
      warnings.push(noEffect(`--set ${setting}`, `this case's ${name} is ${display(row[name]) || "blank"}`));
  }
  return { row: index + 1, synthetic, case: row, replayed, files, warnings };
}
