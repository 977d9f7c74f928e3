// The entry point of a worker thread.

import { parentPort, workerData } from "node:worker_threads";
import { domainWith } from "../analyses/domain.ts";
import { messageOf } from "../common/errors.ts";
import { type FailureKind, type Receipt, type Task, TaskError } from "../sweep/executor.ts";
import { folderStorage } from "../sweep/folder-store.ts";
import { Worker } from "../sweep/worker.ts";

export interface ThreadRequest {
  readonly folder: string;
  readonly task: Task;
}

export type ThreadReply = { readonly receipt: Receipt } | { readonly kind: FailureKind; readonly message: string };

const paths = workerData as string[];
const plugins = paths.length > 0 ? await (await import("../analyses/plugins.ts")).loadPlugins(paths) : [];
let folder = "";
const worker = new Worker(domainWith(plugins), () => folderStorage(folder));

parentPort?.on("message", async (request: ThreadRequest) => {
  folder = request.folder;
  const reply: ThreadReply = await worker.run(request.task).then(
    (receipt) => ({ receipt }),
    (error) => ({ kind: error instanceof TaskError ? error.kind : "failed", message: messageOf(error) }),
  );
  parentPort?.postMessage(reply);
});
