// The command and its workers are one script, whose compiled code is kept beside it. Compiling would take a fifth of
// a short run. Node's own cache needs version 22, and misses the functions that are compiled as they are first called.

import { createHash } from "node:crypto";
import { accessSync, constants, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { cachedDataVersionTag } from "node:v8";
import { Script } from "node:vm";

const DIGEST_BYTES = 32;

/** V8 checks only the length of the source, and nothing of the code. So this ties the two, and shows a torn file. */
const digestOf = (source: Buffer, code: Buffer): Buffer => createHash("sha256").update(source).update(code).digest();

function codeIn(path: string, source: Buffer): Buffer | undefined {
  try {
    const stored = readFileSync(path);
    const code = stored.subarray(DIGEST_BYTES);
    return digestOf(source, code).equals(stored.subarray(0, DIGEST_BYTES)) ? code : undefined;
  } catch {
    return undefined;
  }
}

export interface CachedScript<Exports> {
  readonly exports: Exports;
  /** Stores the code that has run so far, unless sound code is stored already, or the folder cannot be written. */
  keep(): void;
}

/**
 * Runs an ASCII script, whose value is a function of `require`, `module`, its own URL and a function that imports.
 * Each `use` runs other parts of it, and so has a cache of its own.
 */
export function runCached<Exports>(url: URL, use: string): CachedScript<Exports> {
  const filename = fileURLToPath(url);
  // The tag is of the version of V8, and its flags.
  const tag = cachedDataVersionTag();
  const path = `${filename}.${use}.${tag.toString(36)}.cache`;
  const source = readFileSync(filename);
  const cachedData = codeIn(path, source);
  const script = new Script(source.toString("latin1"), { filename, cachedData });
  const module = { exports: {} as Exports };
  script.runInThisContext()(createRequire(url), module, url.href, (name: string) => import(name));
  let isKept = cachedData !== undefined && !script.cachedDataRejected;
  return {
    exports: module.exports,
    keep() {
      if (isKept || cachedDataVersionTag() !== tag) return;
      isKept = true;
      try {
        accessSync(dirname(path), constants.W_OK);
        const code = script.createCachedData();
        writeFileSync(path, Buffer.concat([digestOf(source, code), code]));
      } catch {
        // The next start is then as slow as this one, and no more.
      }
    },
  };
}
