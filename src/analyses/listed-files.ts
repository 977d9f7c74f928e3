// The `files` of a plugin or a solver. They are part of its version, and are shipped to Lambda with it.

import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { dirname, isAbsolute, join, posix, resolve } from "node:path";
import { compareText } from "../common/collections.ts";
import { InputError } from "../common/errors.ts";
import { sha256 } from "../common/hash.ts";
import { LIMITS, megabytes } from "../common/limits.ts";
import { grouped } from "../common/words.ts";
import { fileProblem } from "../files/io/read.ts";

export interface ListedFile {
  /** From the folder of the plugin or the solver, with "/" between its parts. */
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly isExecutable: boolean;
}

/** Tools write these into a folder by themselves. As part of the version, they would make every run a new one. */
const BY_PRODUCTS = ["__pycache__", ".git", ".DS_Store", "Thumbs.db"];

const namesIn = (folder: string): string[] => readdirSync(folder).filter((name) => !BY_PRODUCTS.includes(name));

/** The same file has the same name on every system. */
export function relativeName(path: string): string {
  const name = posix.normalize(path.replaceAll("\\", "/")).replace(/\/$/, "");
  if (isAbsolute(path) || /^[a-z]:/i.test(name) || name.split("/")[0] === "..")
    throw new InputError(`${path} is outside this file's folder; copy it or link it into the folder`);
  if (name === ".") throw new InputError(`${path} is the whole folder, which may hold runs; list what is needed of it`);
  return name;
}

/** Reads files, and all that folders hold, in the order of their names. Links are followed. */
export function readListed(folder: string, paths: readonly string[]): ListedFile[] {
  const found = new Map<string, ListedFile>();
  let bytes = 0;
  const visit = (name: string): void => {
    const path = join(folder, name);
    const stat = statSync(path);
    if (stat.isDirectory()) {
      for (const inner of namesIn(path)) visit(`${name}/${inner}`);
    } else if (!found.has(name)) {
      if (!stat.isFile()) throw new Error(`${name} is not an ordinary file`);
      bytes += stat.size;
      if (bytes > LIMITS.listedBytes || found.size >= LIMITS.listedFiles)
        throw new Error(
          `the files pass the limit of ${megabytes(LIMITS.listedBytes)} or ${grouped(LIMITS.listedFiles)} files; install large ones with the program`,
        );
      found.set(name, { name, bytes: readFileSync(path), isExecutable: (stat.mode & 0o100) !== 0 });
    }
  };
  for (const name of paths.map(relativeName)) {
    try {
      visit(name);
    } catch (error) {
      throw new InputError(`${name}: ${fileProblem(error)}`);
    }
  }
  return [...found.values()].sort((a, b) => compareText(a.name, b.name));
}

/**
 * Gives a function that names a file or a folder which has been written since now, even if its content has been put
 * back. A folder is written when a file is added to it. `paths` must have been read by readListed.
 */
export function changeFinder(folder: string, paths: readonly string[]): () => string | undefined {
  const stampOf = (path: string): string => {
    const stat = statSync(path, { throwIfNoEntry: false });
    // Unlike mtime, ctime cannot be set back, as cp -p does.
    return `${stat?.ino} ${stat?.size} ${stat?.ctimeMs}`;
  };
  const under = (path: string): string[] =>
    statSync(path).isDirectory() ? [path, ...namesIn(path).flatMap((name) => under(join(path, name)))] : [path];
  const watched = paths.flatMap((path) => under(resolve(folder, relativeName(path))));
  const stamps = watched.map(stampOf);
  return () => watched.find((path, i) => stampOf(path) !== stamps[i]);
}

export function writeListed(folder: string, files: readonly ListedFile[]): void {
  for (const { name, bytes, isExecutable } of files) {
    if (name.includes("/")) mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytes, { mode: isExecutable ? 0o755 : 0o644 });
  }
}

/** A short hash of a description and of the files' names and contents. */
export const fingerprintWith = (description: unknown, files: readonly ListedFile[]): string =>
  sha256(JSON.stringify([description, files.map(({ name, bytes }) => [name, sha256(bytes)])])).slice(0, 8);
