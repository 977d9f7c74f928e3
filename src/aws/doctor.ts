import { loadPlugins } from "../analyses/plugins.ts";
import { messageOf } from "../common/errors.ts";
import { engineVersion } from "../common/version.generated.ts";
import { notice, tell } from "../diagnostics/diagnostic.ts";
import type { Listener, OutputOptions } from "../run-folder/options.ts";
import type { StackOptions } from "../runs/options.ts";
import { realClock } from "../sweep/schedule/clock.ts";
import type { Task } from "../sweep/schedule/executor.ts";
import { NO_ENGINE, TaskError, WAKING } from "../sweep/schedule/executor.ts";
import type { Access } from "./client-config.ts";
import { type Connection, callerIn, checkVersions, concurrencyQuota, connect, findRegion } from "./connect.ts";
import { type DeployedSolver, workersWith } from "./deployment.ts";
import { lambdaExecutor } from "./lambda-executor.ts";
import { solverProblems } from "./solver-function.ts";

export interface Check {
  readonly name: string;
  readonly result: "ok" | "warning" | "failed";
  readonly detail: string;
}

const ENOUGH_QUOTA = 100;
const MORE_QUOTA = 'Runs work, but slowly. Ask for more under "Concurrent executions" in Service Quotas.';

/**
 * Sends each worker a task for an engine that does not exist. Its refusal shows that the function starts and answers.
 * A solver's function says instead whether it has its program.
 */
async function ping(connection: Connection, { onNotice }: Listener, solver?: DeployedSolver): Promise<void> {
  const executor = lambdaExecutor(workersWith(connection.deployment, solver), 2, connection);
  const none = { runId: "", engine: NO_ENGINE };
  const tasks: Task[] = [
    { ...none, kind: "shard", range: { start: 0, end: 0 } },
    { ...none, kind: "reduce", node: { level: 0, index: 0 }, from: { level: 0 } },
  ];
  const began = performance.now();
  let isReported = false;
  async function untilAwake(task: Task): Promise<void> {
    try {
      const { failure } = await executor.invoke(task, new AbortController().signal);
      if (failure) throw new Error(`${failure}. Install it with lambda.dockerfile or lambda.layers, and deploy again.`);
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
export async function diagnose(
  options: StackOptions & Access & Listener & Pick<OutputOptions, "plugins">,
): Promise<Check[]> {
  const plugins = await loadPlugins(options.plugins);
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
  for (const { name, externalProgram } of options.emulator ? [] : plugins) {
    const problems = externalProgram ? solverProblems(externalProgram.solver, options.region) : [];
    checks.push(...problems.map((detail): Check => ({ name: `solver ${name}`, result: "failed", detail })));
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
    return quota < ENOUGH_QUOTA && !options.emulator
      ? { result: "warning", detail: `${detail} ${MORE_QUOTA}` }
      : detail;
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
  for (const each of plugins) {
    const isHeld = async (): Promise<void> => checkVersions(connection, each, each.externalProgram?.solver);
    await check(`plugin ${each.name}`, isHeld, () => `version ${each.version} on both sides`);
  }
  for (const solver of connection.deployment.solvers ?? []) {
    const { name, architecture, workerMemory, workerTimeout } = solver;
    await check(
      `solver ${name}`,
      () => ping(connection, options, solver),
      () => `its function starts and has its program; ${architecture}, ${workerMemory} MB, ${workerTimeout} s`,
    );
  }
  await check("concurrency", () => concurrencyQuota(connection), quotaText);
  return checks;
}
