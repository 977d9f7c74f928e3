import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll } from "vitest";
import { sha256 } from "../../src/common/hash.ts";
import { Random } from "../../src/common/random.ts";

const parent = mkdtempSync(join(tmpdir(), "quakesweep-test-"));
afterAll(() => rmSync(parent, { recursive: true, force: true }));

/** A new folder that holds these files. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(parent, "x"));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** A made-up motion: smoothed noise that swells and fades, in m/s² to four decimals. */
export function noise(seed, samples = 600, dt = 0.01) {
  const random = new Random(seed);
  let smooth = 0;
  const acceleration = Float64Array.from({ length: samples }, (_, i) => {
    smooth = 0.8 * smooth + random.normal();
    return Math.round(smooth * (i / samples) * Math.exp((-7 * i) / samples) * 2e5) / 1e4 + 0;
  });
  return { dt, acceleration };
}

export const asCsv = ({ dt, acceleration }) =>
  `time (s),acc (m/s2)\n${[...acceleration].map((value, i) => `${(i * dt).toFixed(3)},${value}\n`).join("")}`;

/** A folder of made-up records, numbered from `first`. */
export const recordFolder = (count, first = 0, samples = 600) =>
  scratch(
    Object.fromEntries(
      Array.from({ length: count }, (_, i) => [`r${first + i}.csv`, asCsv(noise(first + i, samples))]),
    ),
  );

/** The hash of each file that must be the same bytes however a run was made. */
export function fingerprint(folder, more = []) {
  const tables = existsSync(join(folder, "tables")) ? readdirSync(join(folder, "tables")) : [];
  const files = ["cases.csv", ...tables.map((name) => `tables/${name}`), ...more];
  return Object.fromEntries(files.map((file) => [file, sha256(readFileSync(join(folder, file)))]));
}

/** The hash of every file under a folder. */
export const contentsOf = (folder) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true })
      .filter((name) => statSync(join(folder, name)).isFile())
      .map((name) => [name, sha256(readFileSync(join(folder, name)))]),
  );
