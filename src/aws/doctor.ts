import { messageOf } from "../common/errors.ts";
import { engineVersion } from "../common/version.generated.ts";
import type { StackOptions } from "../runs/options.ts";
import { checkCredentials, checkVersions, concurrencyQuota, connect, findRegion } from "./connect.ts";
import { lambdaExecutor } from "./lambda-executor.ts";

export interface Check {
  readonly name: string;
  readonly result: "ok" | "warning" | "failed";
  readonly detail: string;
}

const ROOMY_QUOTA = 100;

/** Checks in order, and stops at a failure that the later checks would only repeat. */
export async function diagnose(options: StackOptions): Promise<Check[]> {
  const checks: Check[] = [];
  async function check<T>(
    name: string,
    work: () => Promise<T> | T,
    detail: (value: T) => string,
    warn?: (value: T) => boolean,
  ): Promise<{ value: T } | undefined> {
    try {
      const value = await work();
      checks.push({ name, result: warn?.(value) ? "warning" : "ok", detail: detail(value) });
      return { value };
    } catch (error) {
      checks.push({ name, result: "failed", detail: messageOf(error) });
      return undefined;
    }
  }
  const region = await check("region", () => findRegion(options.region), String);
  const credentials =
    region &&
    (await check(
      "credentials",
      () => checkCredentials(region.value),
      () => "found",
    ));
  const connection =
    credentials &&
    (
      await check(
        "stack",
        () => connect(options),
        ({ stack }) => stack,
      )
    )?.value;
  if (!connection) return checks;

  await check(
    "versions",
    () => checkVersions(connection, { engine: engineVersion }),
    () => `engine ${engineVersion} on both sides`,
  );
  await check(
    "bucket",
    () => connection.bucket.list("runs/"),
    (runs) => `${connection.deployment.bucket}, with ${runs.length} runs`,
  );
  // A task of no engine is turned away at once, which shows that the function starts and answers.
  const executor = lambdaExecutor(connection.deployment, 1, connection.region);
  const ping = (): Promise<unknown> =>
    executor
      .invoke({ kind: "shard", runId: "", engine: "none", range: { start: 0, end: 0 } }, new AbortController().signal)
      .catch((error) => (/engine none/.test(error.message) ? undefined : Promise.reject(error)));
  await check("function", ping, () => "starts and answers");
  await executor.close();
  const small = (quota: number | undefined): boolean => (quota ?? 0) < ROOMY_QUOTA;
  const advice = 'Runs work, but slowly. Ask for more under "Concurrent executions" in Service Quotas.';
  await check(
    "concurrency",
    () => concurrencyQuota(connection.region),
    (quota) => `${quota} functions at once.${small(quota) ? ` ${advice}` : ""}`,
    small,
  );
  return checks;
}
