// The files that a program leaves of a case: those that it keeps, or the folder of a case that failed. Each case has at
// most one archive of each kind.

import pLimit from "p-limit";
import { addChecksum, Damaged, readChecked, verifyChecksum } from "./checksum.ts";
import { inFolder, type RunStorage, type Store } from "./store.ts";

/** The checksum does not cover the case's number, so that an archive can be copied to the same case of another run. */
const SUBJECT = "case files";
const FAILED = "-failed";

export const caseFiles = ({ run }: RunStorage): Store => inFolder(run, "store/files/");

export const archiveName = (index: number, hasFailed: boolean): string =>
  `${String(index).padStart(10, "0")}${hasFailed ? FAILED : ""}`;

export const isOfFailedCase = (name: string): boolean => name.endsWith(FAILED);

export const writeArchive = (storage: RunStorage, name: string, archive: Uint8Array): Promise<void> =>
  caseFiles(storage).replace(name, addChecksum(SUBJECT, archive));

/** Undefined if there is none. */
export async function readArchive(storage: RunStorage, name: string): Promise<Uint8Array | undefined> {
  const archive = await readChecked(caseFiles(storage), name, (bytes) => verifyChecksum(SUBJECT, bytes));
  if (!archive && (await caseFiles(storage).size(name)) !== undefined)
    throw new Damaged("its stored files are damaged");
  return archive;
}

/** A damaged archive is copied as it is, so that `inspect` can say so. */
export async function copyArchive(from: RunStorage, name: string, to: RunStorage, newName = name): Promise<void> {
  const source = caseFiles(from);
  const intact = await readChecked(source, name, (bytes) => verifyChecksum(SUBJECT, bytes) && bytes);
  const bytes = intact ?? (await source.get(name));
  if (bytes) await caseFiles(to).replace(newName, bytes);
}

/** Copies the archives that `to` lacks. Both must have the same cases. */
export async function copyArchives(from: RunStorage, to: RunStorage): Promise<void> {
  const names = await caseFiles(from).list("");
  const held = new Set(names.length > 0 ? await caseFiles(to).list("") : []);
  await pLimit(8).map(
    names.filter((name) => !held.has(name)),
    (name) => copyArchive(from, name, to),
  );
}
