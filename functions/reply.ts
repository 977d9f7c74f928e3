import type { WorkerReply } from "../src/aws/lambda-executor.ts";
import { AwsProblem } from "../src/aws/problems.ts";
import { type Receipt, TaskError } from "../src/sweep/schedule/executor.ts";

const loadedAt = Math.min(performance.now(), 2000);
let cold = true;

/**
 * Replies with a receipt, or with an error that no retry can fix. Any other error fails the invoke, which is then
 * retried.
 */
export async function replyTo(work: () => Promise<Receipt>): Promise<WorkerReply> {
  // A cold start is paid for too.
  const startUp = cold ? Math.ceil(loadedAt) : 0;
  cold = false;
  try {
    const receipt = await work();
    return { receipt: { ...receipt, milliseconds: receipt.milliseconds + startUp } };
  } catch (error) {
    if (error instanceof AwsProblem) return { fatal: `inside the function: ${error.message}` };
    if (error instanceof TaskError) return { fatal: error.message };
    throw error;
  }
}
