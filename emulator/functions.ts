// Lambda's part. Each instance of a function is a process that runs its real bundle, behind the Runtime API.

import { type ChildProcess, fork } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { buffer } from "node:stream/consumers";
import { openWorkspace } from "../src/analyses/solver/workspace.ts";
import { packageRoot } from "../src/common/package-root.ts";
import { FUNCTION_ERROR, functionError, type Reply } from "./calls.ts";
import type { EmulatedFunction } from "./template.ts";

class Instance {
  isBusy = false;
  hasEnded = false;
  readonly #definition: EmulatedFunction;
  readonly #path = `/${randomUUID()}`;
  readonly #server = createServer({ requestTimeout: 0 });
  readonly #child: Promise<ChildProcess>;
  /** The runtime's open request for its next event, and the event that waits for one. */
  #next: ServerResponse | undefined;
  #event: Buffer | undefined;
  #timer: NodeJS.Timeout | undefined;
  #settle: ((reply: Reply) => void) | undefined;

  constructor(definition: EmulatedFunction, env: NodeJS.ProcessEnv) {
    this.#definition = definition;
    this.#server.on("request", async (request, response) => {
      const body = await buffer(request).catch(() => undefined);
      if (!body || !request.url?.startsWith(this.#path)) return void response.writeHead(404).end();
      if (request.url.endsWith("/invocation/next")) {
        this.#next = response;
        return this.#deliver();
      }
      response.writeHead(202).end();
      this.hasEnded ||= request.url.endsWith("/init/error");
      this.#finish({ status: 200, body, headers: request.url.endsWith("/error") ? FUNCTION_ERROR : {} });
    });
    this.#child = this.#start(env);
  }

  async #start(env: NodeJS.ProcessEnv): Promise<ChildProcess> {
    const { folder, environment, role } = this.#definition;
    await once(this.#server.listen(0, "127.0.0.1"), "listening");
    const api = `127.0.0.1:${(this.#server.address() as AddressInfo).port}${this.#path}`;
    const mark = openWorkspace().newMark();
    const child = fork(join(packageRoot(), "dist/bundle/bootstrap.js"), [folder], {
      cwd: folder,
      execArgv: [],
      env: { ...env, ...environment, ...mark.env, AWS_ACCESS_KEY_ID: role, AWS_LAMBDA_RUNTIME_API: api },
      stdio: ["ignore", "inherit", "inherit", "ipc"],
    });
    const end = (how: string): void => {
      this.hasEnded = true;
      void mark.end();
      this.#server.close().closeAllConnections();
      this.#finish(functionError(`Runtime exited with error: ${how}`, "Runtime.ExitError"));
    };
    child.on("error", (error) => end(error.message));
    return child.on("exit", (code, signal) => end(signal ? `signal: ${signal}` : `exit status ${code}`));
  }

  #deliver(): void {
    if (!this.#next || !this.#event) return;
    const { timeout } = this.#definition;
    const deadline = Date.now() + 1000 * timeout;
    this.#next.writeHead(200, {
      "lambda-runtime-aws-request-id": randomUUID(),
      "lambda-runtime-deadline-ms": deadline,
    });
    this.#next.end(this.#event);
    [this.#next, this.#event] = [undefined, undefined];
    this.#timer?.refresh();
  }

  #finish(reply: Reply): void {
    clearTimeout(this.#timer);
    this.#settle?.(reply);
    [this.#settle, this.#timer, this.isBusy] = [undefined, undefined, false];
  }

  invoke(event: Buffer): Promise<Reply> {
    const { timeout } = this.#definition;
    [this.isBusy, this.#event] = [true, event];
    this.#timer = setTimeout(() => {
      void this.stop();
      this.#finish(functionError(`Task timed out after ${timeout} seconds`, "Sandbox.Timedout"));
    }, 1000 * timeout);
    return new Promise((resolve) => {
      this.#settle = resolve;
      this.#deliver();
    });
  }

  async stop(): Promise<void> {
    this.hasEnded = true;
    (await this.#child).kill("SIGKILL");
  }
}

/** An instance starts when no other of its function is free, and stays for later invokes. Memory is not limited. */
export class Functions {
  readonly #definitions: readonly EmulatedFunction[];
  readonly #env: NodeJS.ProcessEnv;
  readonly #instances = new Map<string, Instance[]>();

  constructor(definitions: readonly EmulatedFunction[], env: NodeJS.ProcessEnv) {
    this.#definitions = definitions;
    this.#env = env;
  }

  /** `name` may be an ARN. */
  async invoke(name: string, event: Buffer): Promise<Reply> {
    const definition = this.#definitions.find((each) => each.name === name.split(":").at(-1));
    if (!definition) return { status: 404, headers: { "x-amzn-errortype": "ResourceNotFoundException" }, body: "{}" };
    const live = (this.#instances.get(definition.name) ?? []).filter(({ hasEnded }) => !hasEnded);
    const free = live.find(({ isBusy }) => !isBusy);
    const instance = free ?? new Instance(definition, this.#env);
    this.#instances.set(definition.name, free ? live : [...live, instance]);
    return instance.invoke(event);
  }

  async stop(): Promise<void> {
    await Promise.all([...this.#instances.values()].flat().map((instance) => instance.stop()));
  }
}
