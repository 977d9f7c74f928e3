// A run of a new version is made in a hidden folder inside the old one's, and takes its place only when it is whole.
// Each stage of that change has a folder's name of its own, so any later command can finish one that was killed.

import { existsSync, mkdirSync, readdirSync, rmdirSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { move, writing } from "../files/io/disk.ts";
import { tryLock } from "./lock.ts";
import { WORKBOOK } from "./own-workbook.ts";

/** All that a run writes in its folder. Outputs come first, so that they never stand beside another run's run.json. */
export const OWN_NAMES = [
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

const STAGES = { solving: ".upgrade", clearing: ".upgrade-clearing-", arriving: ".upgrade-arriving" };
const SUPERSEDED = "superseded";

export const successorOf = (folder: string): string => join(folder, STAGES.solving);

/** The folder that the user knows. */
export const outerOf = (folder: string): string => (basename(folder) === STAGES.solving ? dirname(folder) : folder);

/** The run that is being worked on in a folder. */
export const activeIn = (folder: string): string =>
  existsSync(join(successorOf(folder), "run.json")) ? successorOf(folder) : folder;

/** Where to keep what the run `id` wrote. */
export function freePlace(folder: string, id: string): string {
  let place = join(folder, SUPERSEDED, id);
  for (let n = 2; existsSync(place); n++) place = join(folder, SUPERSEDED, `${id}-${n}`);
  return place;
}

function moveAll(names: readonly string[], from: string, to: string): void {
  mkdirSync(to, { recursive: true });
  for (const name of names) if (existsSync(join(from, name))) move(join(from, name), join(to, name));
}

/** For a command that has the folder to itself. */
export function finishPromotion(folder: string): void {
  const clearing = readdirSync(folder).find((name) => name.startsWith(STAGES.clearing));
  const arriving = join(folder, STAGES.arriving);
  writing(folder, () => {
    if (clearing) {
      const workbook = existsSync(join(folder, clearing, WORKBOOK)) ? [WORKBOOK] : [];
      moveAll(
        ["inspect", ...workbook, ...OWN_NAMES],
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

/** For any other command. It leaves the change to a process that is at it. */
export function mendPromotion(folder: string): void {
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

/** Puts a folder's successor in the place of the run `id`. Returns where that run is kept. */
export function promote(folder: string, id: string): string {
  const kept = freePlace(folder, id);
  writing(folder, () => move(successorOf(folder), join(folder, STAGES.clearing + basename(kept))));
  finishPromotion(folder);
  return kept;
}

/** Sets aside a successor that will not be finished. Returns where it is kept. */
export function retire(folder: string, id: string): string {
  const kept = freePlace(folder, id);
  writing(folder, () => {
    mkdirSync(dirname(kept), { recursive: true });
    move(successorOf(folder), kept);
  });
  return kept;
}
