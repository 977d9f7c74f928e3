// Where a run's tables are written. Every writer gets its paths here, and so none can overwrite an earlier release's.

import { cpSync, existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { engineVersion } from "../../common/version.generated.ts";
import { notice, tell } from "../../diagnostics/diagnostic.ts";
import { withDiskErrors } from "../../files/io/disk.ts";
import { safeFileStem } from "../../files/io/file-names.ts";
import { writeAtomically } from "../../files/io/write.ts";
import type { RunFolder } from "../../run-folder/folder.ts";
import type { Listener } from "../../run-folder/options.ts";
import { WORKBOOK } from "../../run-folder/own-workbook.ts";
import { archivePath, userFolder } from "../../run-folder/upgrade.ts";
import { JOB_KEY } from "../../sweep/store/store.ts";

/** Names the release that wrote the tables; run.json names the one that solved the cases. Missing up to 0.2.0. */
const WRITER = "store/tables-release";

/** Every output that shows a table's numbers. */
const KEPT = ["tables", WORKBOOK, "report.html", "figures"];

/** Paths within the run's folder. */
export interface TableFiles {
  /** Without an extension. */
  stemOf(table: string): string;
  readonly workbook: string;
}

/** They are copied and not moved, since a command may write only some of them again, or be interrupted. */
function keepEarlierTables({ folder, id }: RunFolder, { onNotice }: Listener): void {
  const has = (name: string): boolean => existsSync(join(folder, name));
  if (has(WRITER) && readFileSync(join(folder, WRITER), "utf8").trim() === engineVersion) return;
  // A workbook in a folder that has no results yet is the user's own.
  if (has("tables") || (has(WORKBOOK) && has("cases.csv"))) {
    const kept = archivePath(userFolder(folder), id);
    for (const name of KEPT.filter(has))
      withDiskErrors(kept, () => cpSync(join(folder, name), join(kept, name), { recursive: true }));
    tell(onNotice, notice("earlier-tables-kept", { folder: userFolder(folder), kept }));
  }
  writeAtomically(join(folder, WRITER), `${engineVersion}\n`);
}

/** First copies aside any tables that another release left in the folder. */
export function tableFiles(run: RunFolder, listener: Listener): TableFiles {
  keepEarlierTables(run, listener);
  // Windows reserves some names, and some disks ignore case. A table's file may then need another name.
  const isLimited = process.platform === "win32" || existsSync(join(run.folder, JOB_KEY.toUpperCase()));
  const distinct = (name: string): string => safeFileStem(name, Object.keys(run.plan.job.tables));
  return {
    stemOf: (table) => `tables/${isLimited ? table.replace(/^.*?(?=(?:-residuals)?$)/, distinct) : table}`,
    workbook: WORKBOOK,
  };
}
