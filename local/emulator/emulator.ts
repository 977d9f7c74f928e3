// For the tests: the gateway in front of third-party stand-ins, which check our use of AWS independently.

import { fork } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { freshAccount } from "../../emulator/account.ts";
import type { ControlPlane, Execution, StateMachine } from "../../emulator/control-plane.ts";
import { environmentFor } from "../../emulator/environment.ts";
import { Gateway } from "../../emulator/gateway.ts";
import { OPERATOR_KEY } from "../../emulator/names.ts";
import { synthesise } from "../../emulator/template.ts";
import type { QuakesweepProps } from "../../infra/quakesweep.ts";
import { packageRoot } from "../../src/common/package-root.ts";
import { standInServices } from "./forward.ts";
import type { HostEvent, HostRequest } from "./host.ts";

export const NODE_24 = join(
  packageRoot(),
  "local/standins/node_modules/node/bin",
  process.platform === "win32" ? "node.exe" : "node",
);

type Plane = ControlPlane & { readonly executions: Map<string, Execution & { readonly input: string }> };

export interface Emulator {
  /** The whole environment for a client. */
  readonly env: NodeJS.ProcessEnv;
  readonly plane: Plane;
  readonly ports: { readonly s3: number };
  readonly gateway: Gateway;
  stop(): Promise<void>;
}

/** Starts the stand-ins with the stack's real bundles. The quota is that of a new account. */
export async function startEmulator(props: QuakesweepProps = {}): Promise<Emulator> {
  const folder = mkdtempSync(join(tmpdir(), "quakesweep-emulator-"));
  const stack = synthesise(folder, props);
  const tellHost = (request: HostRequest): void => void host.send(request);
  const executions: Plane["executions"] = new Map();
  const machine: StateMachine = {
    start(arn, input) {
      executions.set(arn, { input, status: "RUNNING" });
      tellHost({ kind: "execute", arn, input });
    },
    describe: (arn) => executions.get(arn),
    stop: (arn) => tellHost({ kind: "stop", arn }),
  };
  const plane: Plane = { stack, executions, machine, quota: 10, account: freshAccount() };
  const ports = { s3: 0, lambda: 0 };
  const gateway = new Gateway(plane, standInServices(ports, stack.machine.role));
  const endpoint = await gateway.listen();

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
      if (event.kind === "ready") Object.assign(ports, event);
      else Object.assign(plane.executions.get(event.arn) ?? {}, { status: event.status, cause: event.cause });
      resolve(true);
    });
  });
  tellHost({ kind: "start", stack, folder });
  if (!(await ready)) {
    await stop();
    throw new Error("The stand-ins did not start. Set QUAKESWEEP_DEBUG=1 to see why.");
  }
  return { env: environmentFor(endpoint, folder, OPERATOR_KEY), plane, ports, gateway, stop };
}
