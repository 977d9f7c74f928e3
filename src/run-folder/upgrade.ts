// To upgrade a run, the new one is made in a hidden staging folder inside the old one's, and is promoted only when it
// is complete. Each step of the promotion renames that folder, so a later command can finish an interrupted one.

import { existsSync, mkdirSync, readdirSync, rmdirSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { move, withDiskErrors } from "../files/io/disk.ts";
import { tryLock } from "./lock.ts";
import { WORKBOOK } from "./own-workbook.ts";

/**
 * All that a run writes in its folder. Outputs are moved first, so they are never left beside another run's run.json.
 */
export const RUN_FILES = [
  "report.html",
  "figures",
  "tables",
  "cases.csv",
  "cases.parquet",
  "cancelled",
  "store",
  "job.json",
  "run.json",
];

/** The user may have a file of this name, so it is not among `RUN_FILES`. */
export const RECORDS_FILE = "records.csv";

const STAGES = { solving: ".upgrade", clearing: ".upgrade-clearing-", arriving: ".upgrade-arriving" };
const SUPERSEDED = "superseded";

export const stagingFolder = (folder: string): string => join(folder, STAGES.solving);

/** The folder that the user named, which for a staging folder is its parent. */
export const userFolder = (folder: string): string => (basename(folder) === STAGES.solving ? dirname(folder) : folder);

/** The staging folder if it holds a run, or else the folder itself. */
export const activeFolder = (folder: string): string =>
  existsSync(join(stagingFolder(folder), "run.json")) ? stagingFolder(folder) : folder;

/** An unused path under superseded/, for the files of the run `id`. */
export function archivePath(folder: string, id: string): string {
  let place = join(folder, SUPERSEDED, id);
  for (let n = 2; existsSync(place); n++) place = join(folder, SUPERSEDED, `${id}-${n}`);
  return place;
}

function moveAll(names: readonly string[], from: string, to: string): void {
  mkdirSync(to, { recursive: true });
  for (const name of names) if (existsSync(join(from, name))) move(join(from, name), join(to, name));
}

/** Finishes a promotion that has begun. The caller must hold the lock. */
export function finishPromotion(folder: string): void {
  const clearing = readdirSync(folder).find((name) => name.startsWith(STAGES.clearing));
  const arriving = join(folder, STAGES.arriving);
  withDiskErrors(folder, () => {
    if (clearing) {
      const replaced = [WORKBOOK, RECORDS_FILE].filter((name) => existsSync(join(folder, clearing, name)));
      moveAll(
        ["inspect", ...replaced, ...RUN_FILES],
        folder,
        join(folder, SUPERSEDED, clearing.slice(STAGES.clearing.length)),
      );
      move(join(folder, clearing), arriving);
    }
    if (!existsSync(arriving)) return;
    moveAll(readdirSync(arriving), arriving, folder);
    rmdirSync(arriving);
  });
}

/** The same for a caller without the lock. It does nothing while another process holds that. */
export function recoverPromotion(folder: string): void {
  if (!existsSync(folder) || !statSync(folder).isDirectory()) return;
  if (!readdirSync(folder).some((name) => name.startsWith(STAGES.clearing) || name === STAGES.arriving)) return;
  const release = tryLock(folder);
  if (typeof release === "string") return;
  try {
    finishPromotion(folder);
  } finally {
    release();
  }
}

/** Replaces the run `id` by the staged one. Returns where the old run is archived. */
export function promote(folder: string, id: string): string {
  const kept = archivePath(folder, id);
  withDiskErrors(folder, () => move(stagingFolder(folder), join(folder, STAGES.clearing + basename(kept))));
  finishPromotion(folder);
  return kept;
}

/** Archives a staged run that will not be finished. Returns where. */
export function archiveStaged(folder: string, id: string): string {
  const kept = archivePath(folder, id);
  withDiskErrors(folder, () => {
    mkdirSync(dirname(kept), { recursive: true });
    move(stagingFolder(folder), kept);
  });
  return kept;
}
