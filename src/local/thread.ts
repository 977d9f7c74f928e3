// A local worker, which is a thread or a process. It answers tasks until it is stopped.

import { parentPort } from "node:worker_threads";
import { domainWith } from "../analyses/domain.ts";
import { messageOf } from "../common/errors.ts";
import { type Receipt, type Task, TaskError } from "../sweep/schedule/executor.ts";
import { folderStorage } from "../sweep/store/folder-store.ts";
import { Worker } from "../sweep/worker/worker.ts";

export interface ThreadRequest {
  readonly folder: string;
  readonly task: Task;
}

export type ThreadReply = { readonly receipt: Receipt } | Pick<TaskError, "kind" | "message" | "exitCode">;

// Ctrl-C reaches the whole process group, and it is for the command to stop its workers.
if (!parentPort)
  process
    .on("SIGINT", () => {})
    .on("SIGTERM", () => {})
    .on("disconnect", () => process.exit());

const paths = parentPort ? [] : process.argv.slice(2);
let folder = "";
const loading =
  paths.length > 0
    ? import("../analyses/plugins.ts").then(({ loadPlugins }) => loadPlugins(paths))
    : Promise.resolve([]);
const ready = loading.then((plugins) => new Worker(domainWith(plugins), () => folderStorage(folder)));
// A failure is the answer to each task.
ready.catch(() => {});

(parentPort ?? process).on("message", async (request: ThreadRequest) => {
  folder = request.folder;
  const reply: ThreadReply = await ready
    .then((worker) => worker.run(request.task))
    .then(
      (receipt) => ({ receipt }),
      (error) => ({ kind: error instanceof TaskError ? error.kind : "failed", message: messageOf(error) }),
    );
  if (parentPort) parentPort.postMessage(reply);
  else process.send?.(reply);
});
