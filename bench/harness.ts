import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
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

const ONE_CORE = spawnSync("taskset", ["-c", "0", "true"]).status === 0 ? ["taskset", "-c", "0"] : [];
const PEAK_MEMORY = `data:text/javascript,process.on("exit",()=>console.error("\\nrss",process.resourceUsage().maxRSS))`;

/** The command as a whole process. Where the system allows, `oneCore` holds all its threads to one core. */
export function command(args: readonly string[], oneCore = false): Measured {
  const [program, ...rest] = [
    ...(oneCore ? ONE_CORE : []),
    process.execPath,
    "--import",
    PEAK_MEMORY,
    join(packageRoot(), "dist/bundle/main.js"),
    ...args,
  ];
  const began = performance.now();
  const { status, stdout, stderr } = spawnSync(program, rest, { encoding: "utf8", maxBuffer: 1 << 28 });
  if (status !== 0) throw new Error(`quakesweep ${args.join(" ")} failed: ${stderr}`);
  const peaks = [...stderr.matchAll(/^rss (\d+)/gm)].map((match) => Number(match[1]));
  return { seconds: (performance.now() - began) / 1000, megabytes: Math.max(...peaks) / 1024, stdout };
}

/** A run into a new folder, which is then removed. */
export function run(args: readonly string[], oneCore = false): Measured {
  const out = join(scratch, "out");
  const measured = command(["run", ...args, "--out", out, "--json"], oneCore);
  rmSync(out, { recursive: true });
  return measured;
}

export function fastest(times: number, measure: () => Measured): Measured {
  return Array.from({ length: times }, measure).reduce((a, b) => (b.seconds < a.seconds ? b : a));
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
