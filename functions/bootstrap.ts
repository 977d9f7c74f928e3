// The entry point of a solver's image, which may start from any Linux with glibc. It serves the handler in a folder
// through Lambda's Runtime API: https://docs.aws.amazon.com/lambda/latest/dg/runtimes-api.html
// With --check it only asks the handler whether its program is there, so that the build fails if it is not.

import { type IncomingMessage, request } from "node:http";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { pathToFileURL } from "node:url";
import { messageOf } from "../src/common/errors.ts";
import { NO_ENGINE, type Receipt } from "../src/sweep/schedule/executor.ts";
import type { Context } from "./environment.ts";

type Handler = (event: unknown, context: Context) => Promise<{ receipt?: Receipt }>;

/** It has no time limit, since Lambda freezes the process for as long as it waits for an event. */
async function call(path: string, reply?: unknown): Promise<{ headers: IncomingMessage["headers"]; body: string }> {
  const url = `http://${process.env.AWS_LAMBDA_RUNTIME_API}/2018-06-01/runtime/${path}`;
  const response = await new Promise<IncomingMessage>((resolve, reject) =>
    request(url, { method: reply === undefined ? "GET" : "POST", agent: false }, resolve)
      .on("error", reject)
      .end(JSON.stringify(reply)),
  );
  return { headers: response.headers, body: await text(response) };
}

const errorOf = (error: unknown): object => ({
  errorType: error instanceof Error ? error.name : "Error",
  errorMessage: messageOf(error),
});

async function serve(loading: Promise<Handler>): Promise<never> {
  const handler = await loading.catch(async (error) => {
    await call("init/error", errorOf(error));
    return process.exit(1);
  });
  for (;;) {
    const { headers, body } = await call("invocation/next");
    const [id, deadline] = [headers["lambda-runtime-aws-request-id"], Number(headers["lambda-runtime-deadline-ms"])];
    await handler(JSON.parse(body), { getRemainingTimeInMillis: () => deadline - Date.now() }).then(
      (result) => call(`invocation/${id}/response`, result),
      (error) => call(`invocation/${id}/error`, errorOf(error)),
    );
  }
}

async function check(handler: Handler): Promise<never> {
  const { receipt } = await handler({ engine: NO_ENGINE }, { getRemainingTimeInMillis: () => 0 });
  if (receipt?.failure) console.error(`quakesweep: ${receipt.failure}`);
  return process.exit(receipt?.failure ? 1 : 0);
}

// The emulator starts this with a channel, so that it ends when the emulator does.
process.on("disconnect", () => process.exit());
const [folder, flag] = process.argv.slice(2);
const loading = import(pathToFileURL(join(folder, "index.mjs")).href).then(({ handler }): Handler => handler);
await (flag === "--check" ? check(await loading) : serve(loading));
