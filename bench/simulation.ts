import { domainWith } from "../src/analyses/domain.ts";
import { loadStudy } from "../src/study/load.ts";
import { prepare } from "../src/study/prepare.ts";
import { Plan } from "../src/sweep/plan.ts";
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
      for (let seed = 1; seed <= seeds; seed++) runs.push(await simulate(each, analysis, size, seed));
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
