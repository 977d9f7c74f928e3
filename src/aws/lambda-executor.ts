import { InvokeCommand, LambdaClient } from "@aws-sdk/client-lambda";
import { decodeJson, opaque } from "../common/json.ts";
import { type Executor, type Receipt, TaskError } from "../sweep/schedule/executor.ts";
import { TIME_LIMIT_EXIT_CODE, TIME_LIMIT_SIGNAL } from "../sweep/worker/time-limit.ts";
import type { Access } from "./client-config.ts";
import { clientConfig } from "./client-config.ts";
import type { Workers } from "./deployment.ts";
import { maybeSkewed, networkText, neverConnected, problemOf, statusOf } from "./problems.ts";

/** What a worker function returns. `fatal` is an error that every other task would meet too. */
export type WorkerReply = { readonly receipt: Receipt } | { readonly fatal: string };

/** How Lambda says that a function exited, or ran out of time or memory. */
const CRASH = /Runtime\.(?:ExitError|OutOfMemory)|Sandbox\.Timedout|Runtime exited|Task timed out after/;
const EXIT_CODE = /exit (?:code|status) (\d+)/;

/** The errors of an inactive function. They come with HTTP 409, 500 or 502, so they are recognised by name. */
const INACTIVE = /^(?:CodeArtifactUserPending|ResourceNotReady|ResourceConflict)Exception$/;

function classify(error: unknown, name: string): TaskError {
  const [problem, status] = [problemOf(error, `lambda:InvokeFunction on ${name}`), statusOf(error)];
  const message = networkText(error);
  // Where Lambda itself answers with an error, it has run no function.
  const billable = status === undefined ? !neverConnected(error) : status < 300;
  if (problem) return new TaskError("fatal", problem.message, false);
  if (status === 429) return new TaskError("throttled", message);
  if (INACTIVE.test((error as Error).name)) return new TaskError("waking", message);
  if (status === 404 || (error as Error).name === "CodeArtifactUserFailedException")
    return new TaskError(
      "fatal",
      `the function ${name} cannot be run (${message}); run quakesweep deploy again`,
      false,
    );
  return new TaskError(status === 413 ? "failed" : "transient", message, billable);
}

/** A worker's reply, or what Lambda puts in its place. */
const replySchema = opaque<Partial<{ receipt: Receipt; fatal: string; errorMessage: string; errorType: string }>>();

export function lambdaExecutor(workers: Workers, concurrency: number, access: Access = {}): Executor {
  // The wait outlasts the function's own timeout and a cold start.
  const client = new LambdaClient(clientConfig(access, workers.workerTimeout + 15, concurrency));
  return {
    concurrency,
    hedges: true,
    async invoke(task, abortSignal) {
      const FunctionName = task.kind === "shard" ? workers.shardFunction : workers.reduceFunction;
      const send = () =>
        client.send(new InvokeCommand({ FunctionName, Payload: JSON.stringify(task) }), { abortSignal });
      const response = await send()
        .catch((error) => (maybeSkewed(error) ? send() : Promise.reject(error)))
        .catch((error) => {
          throw classify(error, FunctionName);
        });
      const reply = decodeJson(response.Payload, replySchema) ?? {};
      // A function that fails, or runs out of time or memory, still answers with HTTP 200.
      if (response.FunctionError) {
        const message = (reply.errorMessage ?? response.FunctionError).replace(/^.*?RequestId: \S+ Error: /, "");
        const failure = new TaskError(CRASH.test(`${reply.errorType} ${message}`) ? "crashed" : "failed", message);
        failure.exitCode = TIME_LIMIT_SIGNAL.test(message)
          ? TIME_LIMIT_EXIT_CODE
          : Number(EXIT_CODE.exec(message)?.[1]);
        throw failure;
      }
      if (reply.fatal) throw new TaskError("fatal", reply.fatal);
      if (typeof reply.receipt?.milliseconds !== "number")
        throw new TaskError("transient", "the function's reply was not a receipt");
      return reply.receipt;
    },
    close: async () => client.destroy(),
  };
}
