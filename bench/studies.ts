// Whole studies, as whole processes.

import { availableParallelism } from "node:os";
import { join } from "node:path";
import { parse } from "yaml";
import { packageRoot } from "../src/common/package-root.ts";
import { presetNames } from "../src/study/load/presets.ts";
import {
  command,
  fastest,
  figure,
  type Measured,
  node,
  presetText,
  report,
  run,
  shared,
  studyFile,
} from "./harness.ts";
import { EVERY_RULE, PEER, studyOf } from "./rules.ts";

const LABEL = PEER ? "real records" : "synthetic records";
const flagsFor = (paths: readonly (string | undefined)[]): string[] =>
  paths.flatMap((path) => (path ? ["--records", path] : []));

const ONE_JOB = ["--jobs", "1", "--no-report"];

/** A preset with one of the benchmarks' plugins in place of its analysis. */
function withPlugin(name: string, preset: string, edit: (text: string) => string = (text) => text): string[] {
  const text = edit(presetText(preset).replace("analysis: constant-ductility", `analysis: ${name}`));
  return [
    studyFile(`${name}-${text.length}.yaml`, text),
    "--plugin",
    join(packageRoot(), `dist/bundle/bench/${name}.js`),
  ];
}

async function againstBaseline(what: string, preset: string, flags: readonly string[], rounds: number): Promise<void> {
  const [baseline, kernel] = await fastest(
    rounds,
    () => run([...withPlugin("baseline", preset), ...flags, ...ONE_JOB], "0"),
    () => run([preset, ...flags, ...ONE_JOB], "0"),
  );
  const ratio = baseline.seconds / kernel.seconds;
  report(
    `${what}, ${JSON.parse(kernel.stdout).cases} cases, one core`,
    `${figure(kernel.seconds)} s against the baseline's ${figure(baseline.seconds)} s, ${figure(ratio)} times`,
    "15 times",
    ratio >= 15,
  );
}

export async function residual(): Promise<void> {
  await againstBaseline(`Residual study on ${LABEL}`, "residual-displacement", flagsFor([PEER]), 3);
  const args = ["residual-displacement", ...flagsFor([PEER]), "--jobs", "1"];
  const [whole, without] = await fastest(
    7,
    () => run(args, "0"),
    () => run([...args, "--no-report"], "0"),
  );
  const added = whole.seconds / without.seconds - 1;
  report(
    "The same with its report",
    `${figure(whole.seconds)} s against ${figure(without.seconds)} s, ${figure(100 * added)}% more`,
    "15%",
    added <= 0.15,
  );
}

export async function damping(): Promise<void> {
  if (PEER) await againstBaseline("Damping study on real records", "damping-correction", flagsFor([PEER]), 1);
  else report("Damping study", "skipped, since it needs ../shared");
}

export async function quiet(): Promise<void> {
  const record = shared("records/formats/jma/AA06EA01.csv");
  for (const preset of ["residual-displacement", "damping-correction"]) {
    if (record) await againstBaseline(`${preset} on two five-minute components`, preset, flagsFor([record]), 3);
    else report("Quiet records", "skipped, since they need ../shared");
  }
}

export async function collapse(): Promise<void> {
  const { records, parameters } = parse(presetText("collapse-fragility"));
  const study = {
    records,
    analysis: "limit-intensity",
    parameters: { ...parameters, intensity: undefined, period: { from: 0.1, to: 3, count: 30, spacing: "log" } },
    tables: { capacity: { summarize: "intensity", by: ["period"], distribution: "lognormal" } },
  };
  const args = [studyFile("collapse.json", JSON.stringify(study)), ...flagsFor([PEER]), ...ONE_JOB];
  const [{ seconds, stdout }] = await fastest(2, () => run(args, "0"));
  const { cases, counts } = JSON.parse(stdout);
  report(
    `IMK with P–Δ at 30 periods, to collapse on ${LABEL}, one core`,
    `${counts.ok} of ${cases} capacities in ${figure(seconds)} s`,
    "all of them",
    counts.ok === cases,
  );
}

/** Two whole runs side by side show how much the machine's second core can give at most. */
async function twoJobs(preset: string, flags: readonly string[], rounds: number): Promise<void> {
  const alone = (core: string): Promise<Measured> => run([preset, ...flags, ...ONE_JOB], core);
  const [one, two, pair] = await fastest(
    rounds,
    () => alone("0"),
    () => run([preset, ...flags, "--jobs", "2", "--no-report"], "0,1"),
    async () => (await Promise.all([alone("0"), alone("1")])).reduce((a, b) => (b.seconds > a.seconds ? b : a)),
  );
  const ratio = one.seconds / two.seconds;
  report(
    `Two jobs against one, ${JSON.parse(one.stdout).cases} cases of ${preset} on ${flags.length > 0 ? "real" : "synthetic"} records`,
    `${figure(two.seconds)} s and ${figure(one.seconds)} s, ${figure(ratio)} times; two separate runs reach ${figure((2 * one.seconds) / pair.seconds)}`,
    "1.8 times",
    ratio >= 1.8,
  );
}

export async function jobs(): Promise<void> {
  if (availableParallelism() < 2) return report("Two jobs", "skipped, since there is one core");
  await twoJobs("residual-displacement", flagsFor([PEER]), 3);
  if (PEER) await twoJobs("damping-correction", flagsFor([PEER]), 2);
  await twoJobs("damping-correction", [], 1);
}

/** The engine's share is that of a run whose analysis does nothing, less starting the process and reading the records. */
export async function overhead(): Promise<void> {
  const flags = [...flagsFor([PEER]), ...ONE_JOB];
  const withoutTables = (text: string): string => text.slice(0, text.indexOf("\ntables:"));
  const [whole, idle, without, reading] = (
    await fastest(
      7,
      () => run(["residual-displacement", ...flags], "0"),
      () => run([...withPlugin("idle", "residual-displacement"), ...flags], "0"),
      () => run([...withPlugin("idle", "residual-displacement", withoutTables), ...flags], "0"),
      () => command(["records", PEER ?? "synthetic:residual"], "0"),
    )
  ).map(({ seconds }) => seconds);
  const share = (idle - reading) / whole;
  report(
    `Engine overhead on ${LABEL}`,
    `${figure(idle - reading)} s of ${figure(whole)} s, ${figure(100 * share)}%, of which the tables take ${figure(idle - without)} s; starting and reading the records take ${figure(reading)} s more`,
    "under 5%",
    share < 0.05,
  );
}

export async function prediction(): Promise<void> {
  const studies = [
    ...presetNames().map((preset) => [preset, preset]),
    ...EVERY_RULE.map((each) => [each.name, studyOf(each)]),
  ];
  for (const [name, study] of studies) {
    const plan = async (): Promise<Measured> => {
      const measured = await command(["plan", study, "--json"]);
      return { ...measured, seconds: JSON.parse(measured.stdout).local.seconds };
    };
    const [{ stdout }, { seconds, megabytes }] = await fastest(2, plan, () => run([study]));
    const planned = JSON.parse(stdout);
    const factor = Math.max(planned.local.seconds / seconds, seconds / planned.local.seconds);
    report(
      `${name}, ${planned.cases} synthetic cases`,
      `planned ${planned.local.seconds} s, took ${figure(seconds)} s in ${figure(megabytes)} MB`,
      "within 1.5 times",
      factor <= 1.5,
    );
  }
}

export async function spectrum(): Promise<void> {
  const record = shared("records/peer-63/RSN1111_KOBE_NIS000.AT2");
  if (!record) return report("One spectrum", "skipped, since it needs ../shared");
  const [own, without] = await fastest(
    9,
    () => command(["spectrum", record], "0"),
    () => node(["-e", "0"], "0"),
  );
  const ratio = own.seconds / without.seconds;
  report(
    "The spectrum of one real record",
    `${figure(own.seconds)} s against ${figure(without.seconds)} s for node -e 0, ${figure(ratio)} times`,
    "8 times",
    ratio <= 8,
  );
}
