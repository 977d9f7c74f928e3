// The process behind --runner emulated. Each command starts its own, and all of them keep the bucket in one folder.
// It ends with its command, or after that with the last detached run that it has started.

import { randomUUID } from "node:crypto";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import type { EmulatorReply, EmulatorRequest } from "../src/aws/emulated.ts";
import { InputError, messageOf } from "../src/common/errors.ts";
import { writeAtomically } from "../src/files/io/write.ts";
import { freshAccount } from "./account.ts";
import { folderBucket } from "./bucket.ts";
import { environmentFor } from "./environment.ts";
import { Executions } from "./executions.ts";
import { Functions } from "./functions.ts";
import { Gateway } from "./gateway.ts";
import { OPERATOR_KEY, REGION } from "./names.ts";
import type { EmulatedStack } from "./template.ts";

// Checking the template against AWS's rules would take most of the time to start.
process.env.CDK_VALIDATION = "false";
const scratch = mkdtempSync(join(tmpdir(), "quakesweep-emulator-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
let executions: Executions | undefined;
let functions: Functions | undefined;

/** A command that solves nothing needs no function, and so takes the policies and outputs of the last one that did. */
async function stackFor({ folder, plugins }: EmulatorRequest): Promise<EmulatedStack> {
  const saved = join(folder, "stack.json");
  if (!plugins && existsSync(saved)) return JSON.parse(readFileSync(saved, "utf8"));
  const stack = (await import("./template.ts")).synthesise(scratch, { plugins });
  writeAtomically(saved, JSON.stringify({ ...stack, functions: [] }));
  return stack;
}

async function start(request: EmulatorRequest): Promise<EmulatorReply> {
  const stack = await stackFor(request);
  const invoke = (name: string, event: Buffer) => (functions as Functions).invoke(name, event);
  const driver = stack.functions.find(({ environment }) => "WORKERS" in environment)?.name ?? "";
  executions = new Executions(join(request.folder, "executions"), (state) => invoke(driver, state));
  // One more than the cores, since a client keeps one for the driver.
  const plane = { stack, machine: executions, quota: availableParallelism() + 1, account: freshAccount() };
  const sessionToken = randomUUID();
  const s3 = folderBucket(join(request.folder, "bucket"));
  const gateway = new Gateway(plane, { s3, invoke: ({ resource, body }) => invoke(resource, body) }, sessionToken);
  const endpoint = await gateway.listen();
  functions = new Functions(stack.functions, {
    ...environmentFor(endpoint, scratch, ""),
    AWS_SESSION_TOKEN: sessionToken,
  });
  const credentials = { accessKeyId: OPERATOR_KEY, secretAccessKey: "dummy", sessionToken };
  return { region: REGION, endpoint, credentials };
}

async function end(): Promise<void> {
  await functions?.stop();
  process.exit();
}

process.once("message", async (request: EmulatorRequest) => {
  const reply = await start(request).catch((error) => ({
    error: messageOf(error),
    isInput: error instanceof InputError,
  }));
  process.send?.(reply, () => {});
});
process.on("disconnect", () => void Promise.allSettled(executions?.running ?? []).then(end));
process.on("SIGTERM", end);
