import { fork } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { QuakesweepProps } from "../../infra/quakesweep.ts";
import { packageRoot } from "../../src/common/package-root.ts";
import { freshAccount } from "./account.ts";
import type { ControlPlane } from "./control-plane.ts";
import { Gateway } from "./gateway.ts";
import type { HostEvent } from "./host.ts";
import { OPERATOR_KEY, REGION } from "./names.ts";
import { synthesise } from "./template.ts";

export const NODE_24 = join(
  packageRoot(),
  "local/standins/node_modules/node/bin",
  process.platform === "win32" ? "node.exe" : "node",
);

export interface Emulator {
  /** The whole environment for a client: no setting of the user's own can lead it to the real AWS. */
  readonly env: NodeJS.ProcessEnv;
  readonly plane: ControlPlane;
  readonly gateway: Gateway;
  stop(): Promise<void>;
}

function environmentFor(endpoint: string, folder: string, key: string): NodeJS.ProcessEnv {
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("AWS_"))),
    no_proxy: "*",
    AWS_ENDPOINT_URL: endpoint,
    AWS_REGION: REGION,
    AWS_ACCESS_KEY_ID: key,
    AWS_SECRET_ACCESS_KEY: "dummy",
    AWS_EC2_METADATA_DISABLED: "true",
    AWS_CONFIG_FILE: join(folder, "no-config"),
    AWS_SHARED_CREDENTIALS_FILE: join(folder, "no-credentials"),
    CDK_DISABLE_CLI_TELEMETRY: "true",
    QUAKESWEEP_EMULATED: "1",
  };
}

/** Starts the stand-ins with the stack's real bundles. The quota is that of a new account. */
export async function startEmulator(props: QuakesweepProps = {}): Promise<Emulator> {
  const folder = mkdtempSync(join(tmpdir(), "quakesweep-emulator-"));
  const stack = synthesise(folder, props);
  const plane: ControlPlane = {
    stack,
    executions: new Map(),
    quota: 10,
    account: freshAccount(),
    tellHost: (request) => host.send(request),
  };
  const gateway = new Gateway(plane);
  await once(gateway.server.listen({ host: "127.0.0.1", port: 0, backlog: 4096 }), "listening");
  const endpoint = `http://127.0.0.1:${(gateway.server.address() as AddressInfo).port}`;

  const output = process.env.QUAKESWEEP_DEBUG ? 2 : "ignore";
  const host = fork(join(packageRoot(), "dist/local/emulator/host.js"), {
    execPath: NODE_24,
    execArgv: [],
    env: environmentFor(endpoint, folder, stack.machine.role),
    stdio: ["ignore", output, output, "ipc"],
  });
  const exited = once(host, "exit").catch(() => {});
  const stop = async (): Promise<void> => {
    gateway.close();
    host.kill("SIGKILL");
    await exited;
    rmSync(folder, { recursive: true, force: true });
  };
  const ready = new Promise<boolean>((resolve) => {
    void exited.then(() => resolve(false));
    host.on("message", (event: HostEvent) => {
      if (event.kind === "ready") gateway.ports = event;
      else Object.assign(plane.executions.get(event.arn) ?? {}, { status: event.status, cause: event.cause });
      resolve(true);
    });
  });
  plane.tellHost({ kind: "start", stack, folder });
  if (!(await ready)) {
    await stop();
    throw new Error("The stand-ins did not start. Set QUAKESWEEP_DEBUG=1 to see why.");
  }
  return { env: environmentFor(endpoint, folder, OPERATOR_KEY), plane, gateway, stop };
}
