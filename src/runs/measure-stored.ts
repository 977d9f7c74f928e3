import { domainWith } from "../analyses/domain.ts";
import type { Motion } from "../dynamics/sdof/oscillator.ts";
import type { Input } from "../sweep/job/job.ts";
import { LostInput, readInputBytes } from "../sweep/store/inputs.ts";
import type { Results } from "../sweep/store/results.ts";
import type { Run } from "../sweep/store/run.ts";
import { measureCases } from "../sweep/worker/measure-cases.ts";

/** Fills in a run's measures for cases that another run solved. It reads the run's stored records. */
export function measurerOf({ plan, storage }: Run): (results: Results) => Promise<void> {
  const { measure, decodeInput } = domainWith();
  let last: { hash: string; motion: Motion } | undefined;
  const input = async ({ id, hash }: Input): Promise<Motion> => {
    if (last?.hash === hash) return last.motion;
    const bytes = await readInputBytes(storage.inputs, hash);
    if (!bytes) throw new LostInput({ id, hash });
    last = { hash, motion: decodeInput(bytes) };
    return last.motion;
  };
  return (results) => measureCases(plan, results, { measure, input });
}
