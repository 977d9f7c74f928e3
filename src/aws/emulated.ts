// Starts the emulator for one command. Its code is in the folder emulator, beside src.

import { fork } from "node:child_process";
import { closeSync, existsSync, mkdirSync, openSync, readdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { InputError } from "../common/errors.ts";
import { packageRoot } from "../common/package-root.ts";
import { withDiskErrors } from "../files/io/disk.ts";
import type { StackOptions } from "../runs/options.ts";
import type { Emulator } from "./client-config.ts";

export const DEFAULT_EMULATOR_FOLDER = ".quakesweep-emulator";
const LOG = "emulator.log";

export interface EmulatorRequest {
  readonly folder: string;
  /** Set if the command needs the functions, which are then built with these. */
  readonly plugins?: readonly string[];
}

export type EmulatorReply = Omit<Emulator, "folder"> | { readonly error: string; readonly isInput: boolean };

/** They build the real template and bundles. They are optional peers, so that a local run needs none of them. */
const TOOLS = ["aws-cdk-lib", "constructs", "esbuild"];

function checkTools(): void {
  const require = createRequire(join(packageRoot(), "package.json"));
  try {
    for (const name of TOOLS) require.resolve(name);
  } catch {
    throw new InputError(
      `--runner emulated builds the real stack, and needs three packages beside quakesweep: npm install ${TOOLS.join(" ")}\nIf quakesweep was installed with -g, add -g.`,
    );
  }
}

function claim(folder: string, mayCreate: boolean): void {
  if (existsSync(join(folder, LOG))) return;
  if (!mayCreate)
    throw new InputError(
      `There is no emulated bucket in ${folder}; run a study with --runner emulated, or give --emulator-dir.`,
    );
  withDiskErrors(folder, () => {
    mkdirSync(folder, { recursive: true });
    // Another command may be claiming it at this moment.
    if (readdirSync(folder).length > 0 && !existsSync(join(folder, LOG)))
      throw new InputError(`--emulator-dir ${folder}: it holds files of yours; name an empty or a new folder`);
    writeFileSync(join(folder, LOG), "", { flag: "a" });
    writeFileSync(join(folder, ".gitignore"), "*\n");
  });
}

/** `close` lets it end. It leaves the caller's session, so that a detached run outlasts a closed terminal. */
export async function startEmulator(
  { emulatorDir = DEFAULT_EMULATOR_FOLDER }: StackOptions,
  plugins: EmulatorRequest["plugins"],
): Promise<Emulator & { close(): void }> {
  const folder = resolve(emulatorDir);
  if (plugins) checkTools();
  claim(folder, plugins !== undefined);
  const log = openSync(join(folder, LOG), "a");
  const child = fork(join(packageRoot(), "dist/emulator/server.js"), {
    detached: true,
    execArgv: [],
    env: Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("AWS_"))),
    stdio: ["ignore", log, log, "ipc"],
  });
  closeSync(log);
  const close = (): void => {
    if (child.connected) child.disconnect();
    child.unref();
  };
  const reply = await new Promise<EmulatorReply>((resolve) => {
    const fail = (): void => resolve({ error: `The emulator did not start; see ${join(folder, LOG)}`, isInput: false });
    child.once("message", resolve).on("error", fail).once("exit", fail);
    child.send({ folder, plugins } satisfies EmulatorRequest);
  });
  if (!("error" in reply)) return { ...reply, folder, close };
  close();
  throw reply.isInput ? new InputError(reply.error) : new Error(reply.error);
}
