import { createReadStream, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, join } from "node:path";
import { compareText } from "../common/collections.ts";
import { InputError } from "../common/errors.ts";
import { type Entry, unpack } from "./archives.ts";
import { fileProblem } from "./read.ts";

const SMALL_FILE = 4 * 1024 * 1024;

async function* chunksOf(path: string, size: number): AsyncGenerator<Buffer> {
  if (size <= SMALL_FILE) yield readFileSync(path);
  else yield* createReadStream(path, { highWaterMark: 1 << 20 });
}

async function* visit(path: string, seenFolders: Set<string>): AsyncGenerator<Entry> {
  const place = { name: basename(path), origin: path };
  let names: string[];
  try {
    const status = statSync(path);
    if (status.isFile()) return yield* unpack(place, chunksOf(path, status.size));
    // Links can lead in a circle.
    if (!status.isDirectory() || seenFolders.has(realpathSync(path))) return;
    seenFolders.add(realpathSync(path));
    names = readdirSync(path).filter((name) => !name.startsWith("."));
  } catch (error) {
    return yield { ...place, problem: fileProblem(error) };
  }
  for (const name of names.sort(compareText)) yield* visit(join(path, name), seenFolders);
}

/** Every file in a file, folder, glob or archive, one at a time. */
export async function* filesAt(path: string): AsyncGenerator<Entry> {
  let paths = [path];
  try {
    statSync(path);
  } catch (error) {
    if (!/[*?[{]/.test(path)) throw new InputError(`${path}: ${fileProblem(error)}`);
    const { glob } = await import("tinyglobby");
    // Parentheses are common in file names, and are not meant as pattern groups.
    const pattern = (process.platform === "win32" ? path.replaceAll("\\", "/") : path).replace(/[()]/g, "\\$&");
    paths = (await glob(pattern, { onlyFiles: false, expandDirectories: false, absolute: true })).sort(compareText);
    if (paths.length === 0) throw new InputError(`${path}: no file matches this pattern`);
  }
  const seenFolders = new Set<string>();
  for (const each of paths) yield* visit(each, seenFolders);
}
