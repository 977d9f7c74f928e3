import { execFile, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { packageRoot } from "../src/common/package-root.ts";

export const scratch: string = mkdtempSync(join(tmpdir(), "quakesweep-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** A path among the reference data beside the checkout, if it is there. */
export function shared(path: string): string | undefined {
  const full = join(packageRoot(), "../shared", path);
  return existsSync(full) ? full : undefined;
}

export interface Measured {
  readonly seconds: number;
  readonly megabytes: number;
  readonly stdout: string;
}

const CAN_PIN = spawnSync("taskset", ["-c", "0", "true"]).status === 0;
const PEAK_MEMORY = studyFile(
  "peak-memory.cjs",
  `process.on("exit", () => console.error("\\nrss", process.resourceUsage().maxRSS));`,
);
/** With extra certificates Node takes over twice as long to start, which would flatter a ratio to that. */
const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
let runs = 0;

/** Node as a whole process. Where the system allows, `cores` such as "0,1" holds all its threads to those. */
export async function node(args: readonly string[], cores?: string): Promise<Measured> {
  const [program, ...rest] = [...(cores && CAN_PIN ? ["taskset", "-c", cores] : []), process.execPath, ...args];
  const began = performance.now();
  const { stdout, stderr } = await promisify(execFile)(program, rest, { maxBuffer: 1 << 28, env: ENVIRONMENT });
  const peaks = [...stderr.matchAll(/^rss (\d+)/gm)].map((match) => Number(match[1]));
  return { seconds: (performance.now() - began) / 1000, megabytes: Math.max(...peaks) / 1024, stdout };
}

export const command = (args: readonly string[], cores?: string): Promise<Measured> =>
  node(["--require", PEAK_MEMORY, join(packageRoot(), "dist/bundle/main.js"), ...args], cores);

/** A run into a new folder, which is then removed. */
export async function run(args: readonly string[], cores?: string): Promise<Measured> {
  const out = join(scratch, `out-${runs++}`);
  const measured = await command(["run", ...args, "--out", out, "--json"], cores);
  rmSync(out, { recursive: true });
  return measured;
}

/** The fastest of each, taken in turn, so that a slow spell of the machine meets them all alike. */
export async function fastest(rounds: number, ...measures: (() => Promise<Measured>)[]): Promise<Measured[]> {
  const best: Measured[] = [];
  for (let round = 0; round < rounds; round++) {
    for (const [i, measure] of measures.entries()) {
      const measured = await measure();
      if (round === 0 || measured.seconds < best[i].seconds) best[i] = measured;
    }
  }
  return best;
}

/** The least of several timings of some work in this process, in seconds. */
export function timed(times: number, work: () => unknown): number {
  const once = (): number => {
    const began = performance.now();
    work();
    return (performance.now() - began) / 1000;
  };
  return Math.min(...Array.from({ length: times }, once));
}

export function studyFile(name: string, text: string): string {
  writeFileSync(join(scratch, name), text);
  return join(scratch, name);
}

export const presetText = (name: string): string => readFileSync(join(packageRoot(), `studies/${name}.yaml`), "utf8");

export const figure = (value: number): string => String(Number(value.toPrecision(3)));

/** One line of the results, with whether it meets its target. */
export function report(what: string, measured: string, target?: string, met?: boolean): void {
  console.log(`${what}: ${measured}${target ? `  [target: ${target}, ${met ? "met" : "MISSED"}]` : ""}`);
}
