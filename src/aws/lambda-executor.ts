import { InvokeCommand, LambdaClient } from "@aws-sdk/client-lambda";
import { messageOf } from "../common/errors.ts";
import { type Executor, type Receipt, TaskError } from "../sweep/executor.ts";
import { clientConfig } from "./client-config.ts";
import type { Workers } from "./deployment.ts";
import { problemOf, statusOf } from "./problems.ts";

/** What a worker function returns. `fatal` is an error that every other task would meet too. */
export type WorkerReply = { readonly receipt: Receipt } | { readonly fatal: string };

function classify(error: unknown, name: string): TaskError {
  const [problem, status] = [problemOf(error, `lambda:InvokeFunction on ${name}`), statusOf(error)];
  if (problem) return new TaskError("fatal", problem.message);
  if (status === 429) return new TaskError("throttled", messageOf(error));
  if (status === 404) return new TaskError("fatal", `the function ${name} does not exist; run quakesweep deploy again`);
  return new TaskError(status === 413 ? "failed" : "transient", messageOf(error));
}

function parsed(payload: Uint8Array | undefined): Partial<{ receipt: Receipt; fatal: string; errorMessage: string }> {
  try {
    return JSON.parse(Buffer.from(payload ?? []).toString()) ?? {};
  } catch {
    return {};
  }
}

export function lambdaExecutor(workers: Workers, concurrency: number, region?: string): Executor {
  // The wait outlasts the function's own timeout and a cold start.
  const client = new LambdaClient(clientConfig(region, workers.workerTimeout + 15, concurrency));
  return {
    concurrency,
    hedges: true,
    async invoke(task, abortSignal) {
      const FunctionName = task.kind === "shard" ? workers.shardFunction : workers.reduceFunction;
      const response = await client
        .send(new InvokeCommand({ FunctionName, Payload: JSON.stringify(task) }), { abortSignal })
        .catch((error) => {
          throw classify(error, FunctionName);
        });
      const reply = parsed(response.Payload);
      // A function that fails, or runs out of time or memory, still answers with HTTP 200.
      if (response.FunctionError) throw new TaskError("failed", reply.errorMessage ?? response.FunctionError);
      if (reply.fatal) throw new TaskError("fatal", reply.fatal);
      if (typeof reply.receipt?.milliseconds !== "number")
        throw new TaskError("transient", "the function's reply was not a receipt");
      return reply.receipt;
    },
    close: async () => client.destroy(),
  };
}
