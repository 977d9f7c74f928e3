import { domainWith } from "../src/analyses/domain.ts";
import { counted } from "../src/common/words.ts";
import { loadStudy } from "../src/study/load/load.ts";
import { prepare } from "../src/study/prepare.ts";
import { encodeJob } from "../src/sweep/job/job.ts";
import { Plan } from "../src/sweep/job/plan.ts";
import { figure, report } from "./harness.ts";
import { type Simulated, simulate } from "./simulated-lambda.ts";

/** The damping study on the synthetic suites, and the same with its records repeated to 100 million cases. */
export async function simulation(): Promise<void> {
  const { plan, analysis } = await prepare(await loadStudy("damping-correction"), domainWith());
  const inputs = Array.from({ length: 159 }, (_, copy) =>
    plan.job.inputs.map((input) => ({ ...input, id: `${input.id}-${copy}` })),
  ).flat();
  const trials = [
    { each: plan, sizes: [0.125, 0.25, 0.5, 1, 2, 4], seeds: 15 },
    { each: new Plan({ ...plan.job, inputs }), sizes: [0.5, 1, 2, 4, 8], seeds: 3 },
  ];
  for (const { each, sizes, seeds } of trials) {
    for (const size of [...sizes, undefined]) {
      const runs: Simulated[] = [];
      for (let seed = 1; seed <= seeds; seed++) runs.push(await simulate(each, analysis, { shardSeconds: size, seed }));
      runs.sort((a, b) => a.seconds - b.seconds);
      const [{ seconds, dollars, invokes }, slowest] = [runs[seeds >> 1], runs[seeds - 1].seconds];
      const measured = `${figure(seconds)} s, $${figure(dollars)} and ${invokes} invokes in the median of ${seeds} seeds; at worst ${figure(slowest)} s`;
      const met = runs.every(({ done }) => done) && slowest <= 60;
      report(
        `Simulated, ${each.total} cases in shards of ${size ? `${size} s` : "the default size"}`,
        measured,
        each === plan && !size ? "60 s" : undefined,
        met,
      );
    }
  }
}

/** The same study on more and more records, with the driver in passes of a minute. What a function holds must not grow. */
export async function records(): Promise<void> {
  const { plan, analysis } = await prepare(await loadStudy("damping-correction"), domainWith());
  const own = plan.job.inputs;
  let first: Simulated | undefined;
  for (const length of [10_000, 30_000, 100_000]) {
    const inputs = Array.from({ length }, (_, i) => ({ ...own[i % own.length], id: `record-${i}`, cluster: `${i}` }));
    const each = new Plan({ ...plan.job, inputs });
    const run = await simulate(each, analysis, { seed: 1, passSeconds: 60 });
    first ??= run;
    report(
      `Simulated, ${length} records and ${each.total} cases`,
      `${figure(run.seconds)} s and $${figure(run.dollars)} in ${counted(run.passes, "driver round")} of at most ${run.requests} reads. A function loads ${figure(run.loaded / 1000)} kB of a job of ${figure(encodeJob(each.job).length / 1e6)} MB, and a task has at most ${run.payload} bytes`,
      "no growth",
      run.done && run.loaded < 1.05 * first.loaded,
    );
  }
}
