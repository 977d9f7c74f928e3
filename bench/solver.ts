// What quakesweep adds to the time of a solver that is a program.

import { spawnSync } from "node:child_process";
import { availableParallelism } from "node:os";
import { fastest, figure, type Measured, report, run, scratch, studyFile, timed } from "./harness.ts";

const ANSWER = `echo '{"v": 1}' > result.json`;

function runOf(name: string, script: string, cases: number, more: object = {}): (jobs: number) => Promise<Measured> {
  studyFile(`${name}.sh`, `${script}\n${ANSWER}\n`);
  const spec = {
    name,
    command: ["sh", `${name}.sh`],
    files: [`${name}.sh`],
    parameters: { k: {} },
    outputs: { v: "" },
  };
  const solver = studyFile(`${name}.solver.json`, JSON.stringify(spec));
  const parameters = { k: Array.from({ length: cases }, (_, i) => i), ...more };
  const records = [{ synthetic: "crustal", count: 1 }];
  const study = studyFile(`${name}-${cases}.json`, JSON.stringify({ analysis: name, records, parameters }));
  return (jobs) => run([study, "--plugin", solver, "--no-report", "--jobs", String(jobs)]);
}

/** The difference between a long and a short study leaves out the command's start. */
async function overhead(name: string, label: string, more?: object): Promise<void> {
  const [few, many] = [100, 1100].map((cases) => runOf(name, "", cases, more));
  const [short, long] = await fastest(
    3,
    () => few(1),
    () => many(1),
  );
  const each = (long.seconds - short.seconds) / 1000;
  const loop = `for i in $(seq 1000); do sh ${name}.sh; done`;
  const alone = timed(3, () => spawnSync("sh", ["-c", loop], { cwd: scratch })) / 1000;
  const measured = `${figure(1000 * (each - alone))} ms a case; ${figure(1000 * each)} ms against ${figure(1000 * alone)} ms in a shell loop`;
  report(`Added to a solver's case, ${label}`, measured, "under 10 ms", each - alone < 0.01);
}

export async function solver(): Promise<void> {
  await overhead("plain", "on a synthetic record");
  await overhead("scaled", "with the record scaled anew for each", { intensity: "= 1 + k / 1000" });
  if (availableParallelism() < 2) return report("Two jobs of a solver", "skipped, since there is one core");
  const busy = (turns: number): string => `awk 'BEGIN { for (i = 0; i < ${turns}; i++) x += i }'`;
  const turns = Math.round(1e7 / timed(3, () => spawnSync("sh", ["-c", busy(1e7)])));
  const study = runOf("busy", busy(turns), 20);
  const [one, two] = await fastest(
    2,
    () => study(1),
    () => study(2),
  );
  const ratio = one.seconds / two.seconds;
  const measured = `${figure(ratio)} times; ${figure(two.seconds)} s against ${figure(one.seconds)} s`;
  report("Two jobs against one, on 20 cases that each compute for a second", measured, "1.8 times", ratio >= 1.8);
}
