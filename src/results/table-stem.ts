import { existsSync } from "node:fs";
import { join } from "node:path";
import { stemAmong } from "../files/file-names.ts";
import type { Job } from "../sweep/job.ts";
import { JOB_KEY } from "../sweep/store.ts";

/** A table's files have its name, unless the system or the folder's disk cannot keep that name apart. */
export function tableStem(folder: string, { tables }: Job, table: string): string {
  const isLimited = process.platform === "win32" || existsSync(join(folder, JOB_KEY.toUpperCase()));
  return isLimited ? table.replace(/^.*?(?=(?:-residuals)?$)/, (name) => stemAmong(name, Object.keys(tables))) : table;
}
