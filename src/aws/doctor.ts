import { messageOf } from "../common/errors.ts";
import { engineVersion } from "../common/version.generated.ts";
import { notice, tell } from "../diagnostics/diagnostic.ts";
import type { Listener } from "../run-folder/options.ts";
import type { StackOptions } from "../runs/options.ts";
import { realClock } from "../sweep/schedule/clock.ts";
import type { Task } from "../sweep/schedule/executor.ts";
import { TaskError, WAKING } from "../sweep/schedule/executor.ts";
import { type Connection, callerIn, checkVersions, concurrencyQuota, connect, findRegion } from "./connect.ts";
import { lambdaExecutor } from "./lambda-executor.ts";

export interface Check {
  readonly name: string;
  readonly result: "ok" | "warning" | "failed";
  readonly detail: string;
}

const ENOUGH_QUOTA = 100;
const MORE_QUOTA = 'Runs work, but slowly. Ask for more under "Concurrent executions" in Service Quotas.';

/**
 * Sends each worker a task for an engine that does not exist. Its refusal shows that the function starts and answers.
 */
async function ping(connection: Connection, { onNotice }: Listener): Promise<void> {
  const executor = lambdaExecutor(connection.deployment, 2, connection);
  const none = { runId: "", engine: "none" };
  const tasks: Task[] = [
    { ...none, kind: "shard", range: { start: 0, end: 0 } },
    { ...none, kind: "reduce", node: { level: 0, index: 0 }, from: { level: 0 } },
  ];
  const began = performance.now();
  let isReported = false;
  async function untilAwake(task: Task): Promise<void> {
    try {
      await executor.invoke(task, new AbortController().signal);
    } catch (error) {
      if (!(error instanceof TaskError)) throw error;
      if (error.kind === "fatal" && error.billable) return;
      if (error.kind !== "waking") throw error;
      if (performance.now() - began > WAKING.timeout) throw new Error(WAKING.tooLong(error.message));
      if (!isReported) tell(onNotice, notice("function-waking"));
      isReported = true;
      await realClock.sleep(1000);
      return untilAwake(task);
    }
  }
  await Promise.all(tasks.map(untilAwake)).finally(() => executor.close());
}

/** Checks in order, and stops at a failure that the later checks would only repeat. */
export async function diagnose(options: StackOptions & Listener): Promise<Check[]> {
  const checks: Check[] = [];
  /** Gives the result of `work`, or undefined if that fails. */
  async function check<T>(
    name: string,
    work: () => Promise<T>,
    describe: (value: T) => string | Omit<Check, "name">,
  ): Promise<T | undefined> {
    try {
      const value = await work();
      const found = describe(value);
      checks.push({ name, ...(typeof found === "string" ? { result: "ok", detail: found } : found) });
      return value;
    } catch (error) {
      checks.push({ name, result: "failed", detail: messageOf(error) });
      return undefined;
    }
  }
  const region = await check("region", () => findRegion(options), String);
  const caller =
    region &&
    (await check(
      "credentials",
      () => callerIn({ ...options, region }),
      ({ arn }) => arn,
    ));
  const connection =
    caller &&
    (await check(
      "stack",
      () => connect(options),
      ({ stack }) => stack,
    ));
  if (!connection) return checks;

  const runsText = (runs: string[]): string => `${connection.deployment.bucket}, with ${runs.length} runs`;
  const quotaText = (quota = 0): string | Omit<Check, "name"> => {
    const detail = `${quota} functions at once.`;
    return quota < ENOUGH_QUOTA ? { result: "warning", detail: `${detail} ${MORE_QUOTA}` } : detail;
  };
  await check(
    "versions",
    async () => checkVersions(connection),
    () => `engine ${engineVersion} on both sides`,
  );
  await check("bucket", () => connection.bucket.list("runs/"), runsText);
  await check(
    "function",
    () => ping(connection, options),
    () => "both workers start and answer",
  );
  await check("concurrency", () => concurrencyQuota(connection), quotaText);
  return checks;
}
