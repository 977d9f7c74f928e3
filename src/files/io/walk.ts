import { createReadStream, existsSync, readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { compareText } from "../../common/collections.ts";
import { InputError } from "../../common/errors.ts";
import { LIMITS, megabytes } from "../../common/limits.ts";
import {
  COMPANION,
  companionsFirst,
  type Entry,
  isStreamed,
  isZip,
  type Place,
  UNREADABLE_NAME,
  unpack,
} from "./archives.ts";
import { foreignPath } from "./paths.ts";
import { fileProblem, firstBytes } from "./read.ts";

/** A file, or the folder of a run. `isCompanion` marks a search report that lies beside the files asked for. */
export type Found = (Entry & { readonly isCompanion?: boolean }) | (Place & { readonly isRun: true });

const SMALL_FILE = 4 * 1024 * 1024;

const headOf = (path: string): Buffer => Buffer.concat([firstBytes(path, 512)], 512);

/** Only gzip and tar are streamed. Joining the chunks of any other file would take twice the memory. */
async function* chunksOf(path: string, size: number): AsyncGenerator<Buffer> {
  const head = size > SMALL_FILE ? headOf(path) : undefined;
  if (head && isStreamed(head)) return yield* createReadStream(path, { highWaterMark: 1 << 20 });
  const limit = head && isZip(head) ? LIMITS.zipBytes : LIMITS.fileBytes;
  if (size > limit) throw new InputError(`it is larger than the limit of ${megabytes(limit)}`);
  yield readFileSync(path);
}

const isRun = (folder: string): boolean =>
  existsSync(join(folder, "job.json")) && ["run.json", "store"].some((name) => existsSync(join(folder, name)));

/** Remembers what it has seen, since links can form a cycle and a glob can match a file twice. */
class Walk {
  readonly #seen = new Set<string>();
  readonly #runs = new Map<string, string | undefined>();

  #isNew(key: string): boolean {
    return !this.#seen.has(key) && Boolean(this.#seen.add(key));
  }

  #enclosingRun(folder: string): string | undefined {
    if (!this.#runs.has(folder)) {
      const above = dirname(folder) === folder ? undefined : this.#enclosingRun(dirname(folder));
      this.#runs.set(folder, above ?? (isRun(folder) ? folder : undefined));
    }
    return this.#runs.get(folder);
  }

  async *#run(folder: string): AsyncGenerator<Found> {
    if (this.#isNew(`run ${resolve(folder)}`)) yield { name: basename(folder), origin: folder, isRun: true };
  }

  async *visit(path: string): AsyncGenerator<Found> {
    const place = { name: basename(path), origin: path };
    let names: string[];
    try {
      const status = statSync(path);
      if (status.isFile()) return yield* unpack(place, chunksOf(path, status.size));
      if (!status.isDirectory() || !this.#isNew(realpathSync(path))) return;
      if (isRun(path)) return yield* this.#run(path);
      names = readdirSync(path).filter((name) => !name.startsWith("."));
    } catch (error) {
      return yield { ...place, problem: path.includes("\ufffd") ? UNREADABLE_NAME : fileProblem(error) };
    }

    for (const name of names.sort((a, b) => companionsFirst(a, b) || compareText(a, b)))
      yield* this.visit(join(path, name));
  }

  async *companionsOf(path: string): AsyncGenerator<Found> {
    const folder = dirname(path);
    if (!this.#isNew(`beside ${folder}`)) return;
    let names: string[] = [];
    try {
      if (statSync(path).isFile()) names = readdirSync(folder).filter((name) => COMPANION.test(name));
    } catch {
      // The report is optional, so an unreadable folder is no error.
    }
    for (const name of names)
      for await (const entry of this.visit(join(folder, name))) yield { ...entry, isCompanion: true };
  }

  async *match(path: string): AsyncGenerator<Found> {
    const run = this.#enclosingRun(dirname(path));
    if (run) return yield* this.#run(run);
    yield* this.companionsOf(path);
    yield* this.visit(path);
  }
}

export async function* filesAt(path: string): AsyncGenerator<Found> {
  const walk = new Walk();
  let problem: string | undefined;
  try {
    statSync(path);
  } catch (error) {
    problem = fileProblem(error);
  }
  if (problem === undefined) {
    yield* walk.companionsOf(path);
    return yield* walk.visit(path);
  }
  if (!/[*?[{]/.test(path)) throw new InputError(`${path}: ${problem}${foreignPath(path)}`);
  const { glob } = await import("tinyglobby");
  // Parentheses are common in file names, and are not meant as pattern groups.
  const pattern = (process.platform === "win32" ? path.replaceAll("\\", "/") : path).replace(/[()]/g, "\\$&");
  const paths = await glob(pattern, { onlyFiles: false, expandDirectories: false, absolute: true });
  if (paths.length === 0) throw new InputError(`${path}: no file matches this pattern${foreignPath(path)}`);
  for (const each of paths.sort(compareText)) yield* walk.match(each);
}
