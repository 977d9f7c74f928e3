import { domainWith } from "../src/analyses/domain.ts";
import type { WorkerReply } from "../src/aws/lambda-executor.ts";
import type { ReduceTask } from "../src/sweep/schedule/executor.ts";
import { Worker } from "../src/sweep/worker/worker.ts";
import { storageOf } from "./environment.ts";
import { replyTo } from "./reply.ts";

export function createHandler(): (task: ReduceTask) => Promise<WorkerReply> {
  const worker = new Worker(domainWith(), storageOf);
  return (task) => replyTo(() => worker.run(task));
}
