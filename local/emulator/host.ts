// A child process, on Node 24, that runs the third-party stand-ins on loopback. It ends with its parent.

import { createServer } from "node:net";
import { join, relative } from "node:path";
import { pathToFileURL } from "node:url";
import { BUCKET, REGION } from "../../emulator/names.ts";
import type { EmulatedStack } from "../../emulator/template.ts";
import { messageOf } from "../../src/common/errors.ts";
import { packageRoot } from "../../src/common/package-root.ts";

export type HostRequest =
  | { readonly kind: "start"; readonly stack: EmulatedStack; readonly folder: string }
  | { readonly kind: "execute"; readonly arn: string; readonly input: string }
  | { readonly kind: "stop"; readonly arn: string };

export type HostEvent =
  | { readonly kind: "ready"; readonly s3: number; readonly lambda: number }
  | { readonly kind: "ended"; readonly arn: string; readonly status: string; readonly cause?: string };

interface StandIns {
  buildApp(options: object): { listen(address: { host: string; port: number }): Promise<string> };
  Lambda: new (framework: object, options: object) => { create(functions: object[]): void; start(): Promise<void> };
  StateMachine: new (definition: object) => { run(input: unknown): { result: Promise<unknown>; abort(): void } };
}

const HOST = "127.0.0.1";
const standIns: Promise<StandIns> = import(pathToFileURL(join(packageRoot(), "local/standins/index.js")).href);
const tell = (event: HostEvent): unknown => process.send?.(event);
const executions = new Map<string, () => void>();
let definition: object;

function freePort(): Promise<number> {
  return new Promise((resolve) => {
    const server = createServer().listen(0, HOST, () => {
      const { port } = server.address() as { port: number };
      server.close(() => resolve(port));
    });
  });
}

async function start(stack: EmulatedStack, folder: string): Promise<void> {
  const { buildApp, Lambda } = await standIns;
  // Step Functions puts "Lambda." before the name of that service's errors, and the stand-in does not.
  definition = JSON.parse(JSON.stringify(stack.machine.definition).replace(/"Lambda\.(?=\w+Exception")/g, '"'));
  const s3 = new URL(await buildApp({ logger: false }).listen({ host: HOST, port: 0 }));
  await fetch(new URL(BUCKET, s3), { method: "PUT" });

  const lambdaPort = await freePort();
  const framework = {
    serviceDir: folder,
    config: { servicePath: folder, serverlessPath: folder },
    service: { service: "quakesweep", provider: { region: REGION, stage: "local" } },
  };
  const lambda = new Lambda(framework, { host: HOST, lambdaPort, terminateIdleLambdaTime: 600 });
  lambda.create(
    stack.functions.map(({ name, role, folder: code, handler, runtime, timeout, environment }) => ({
      functionKey: name,
      functionDefinition: {
        name,
        runtime,
        timeout,
        handler: `${relative(folder, code)}/${handler}`,
        environment: { ...environment, AWS_ACCESS_KEY_ID: role, PATH: process.env.PATH },
      },
    })),
  );
  await lambda.start();
  tell({ kind: "ready", s3: Number(s3.port), lambda: lambdaPort });
}

async function execute(arn: string, input: string): Promise<void> {
  const { result, abort } = new (await standIns).StateMachine(definition).run(JSON.parse(input));
  executions.set(arn, abort);
  await result.then(
    () => tell({ kind: "ended", arn, status: "SUCCEEDED" }),
    (error) =>
      tell({
        kind: "ended",
        arn,
        status: error.name === "ExecutionAbortedError" ? "ABORTED" : "FAILED",
        cause: messageOf(error),
      }),
  );
}

process.on("message", (request: HostRequest) => {
  if (request.kind === "start") void start(request.stack, request.folder);
  else if (request.kind === "execute") void execute(request.arn, request.input);
  else executions.get(request.arn)?.();
});
process.on("disconnect", () => process.exit());
// Ctrl-C reaches the whole process group, and the command still needs the stand-ins while it stops.
process.on("SIGINT", () => {});
