import { domainWith } from "../src/analyses/domain.ts";
import { loadStudy } from "../src/study/load.ts";
import { prepare } from "../src/study/prepare.ts";
import { Plan } from "../src/sweep/plan.ts";
import { figure, report } from "./harness.ts";
import { simulate } from "./simulated-lambda.ts";

/** The damping study on the synthetic suites, and the same with its records repeated to 100 million cases. */
export async function simulation(): Promise<void> {
  const { plan, analysis } = await prepare(await loadStudy("damping-correction"), domainWith());
  const inputs = Array.from({ length: 159 }, (_, copy) =>
    plan.job.inputs.map((input) => ({ ...input, id: `${input.id}-${copy}` })),
  ).flat();
  const trials = [
    { each: plan, sizes: [0.06, 0.125, 0.25, 0.5, 1, 2] },
    { each: new Plan({ ...plan.job, inputs }), sizes: [0.5, 1, 2, 4, 8] },
  ];
  for (const { each, sizes } of trials) {
    for (const size of [...sizes, undefined]) {
      const { seconds, dollars, invokes, throttles, hedges, done } = await simulate(each, analysis, size);
      const judged = each === plan && size === undefined;
      const measured = `${figure(seconds)} s, $${figure(dollars)}, ${invokes} invokes, ${throttles} throttles, ${hedges} second invokes`;
      report(
        `Simulated, ${each.total} cases in shards of ${size ? `${size} s` : "the default size"}`,
        measured,
        judged ? "60 s" : undefined,
        done && seconds <= 60,
      );
    }
  }
}
