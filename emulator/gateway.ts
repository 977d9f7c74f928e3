// One loopback endpoint for all services. It adds to them IAM, throttling, size limits and faults.

import { once } from "node:events";
import { createServer, type IncomingMessage, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import { messageOf } from "../src/common/errors.ts";
import { denialOf, isAllowed, refusalOf } from "./account.ts";
import { type Call, callOf, errorReply, type Reply, throttleReply } from "./calls.ts";
import { answerControl, type ControlPlane } from "./control-plane.ts";

const PAYLOAD_LIMIT = 6 * 1024 * 1024;

/** Stands between a call and its service. To reset the connection it returns undefined. */
export type Interceptor = (call: Call, forward: (call: Call) => Promise<Reply>) => Promise<Reply | undefined>;

export interface Services {
  s3(call: Call): Promise<Reply>;
  invoke(call: Call): Promise<Reply>;
}

export class Gateway {
  readonly server: Server = createServer({ keepAliveTimeout: 600_000 });
  intercept: Interceptor | undefined;
  /** Sees every call, and whether the caller's policy allows it. */
  observe: ((call: Call, allowed: boolean) => void) | undefined;
  inFlight = 0;

  readonly #plane: ControlPlane;
  readonly #services: Services;
  readonly #token: string | undefined;

  /** With a `token`, only callers that have it as their session token are served. Others may use the same machine. */
  constructor(plane: ControlPlane, services: Services, token?: string) {
    this.#plane = plane;
    this.#services = services;
    this.#token = token;
    this.server.on("request", async (incoming, response) => {
      const reply = await this.#answer(incoming).catch((error): Reply => ({ status: 502, body: messageOf(error) }));
      if (!reply) return void incoming.socket.resetAndDestroy();
      const { "transfer-encoding": _, connection: __, "keep-alive": ___, ...headers } = reply.headers ?? {};
      response.writeHead(reply.status, { ...headers, date: new Date(Date.now() + plane.account.skew).toUTCString() });
      if (!reply.drip) return void response.end(reply.body);
      const body = Buffer.from(reply.body ?? "");
      for (let at = 0; at < body.length && !response.destroyed; at += reply.drip.bytes) {
        response.write(body.subarray(at, at + reply.drip.bytes));
        await setTimeout(reply.drip.milliseconds, undefined, { ref: false });
      }
      response.end();
    });
  }

  async #answer(incoming: IncomingMessage): Promise<Reply | undefined> {
    if (this.#token && incoming.headers["x-amz-security-token"] !== this.#token) return { status: 403 };
    const call = callOf(incoming, await buffer(incoming));
    const allowed = isAllowed(call, this.#plane.stack);
    this.observe?.(call, allowed);
    const refusal = allowed ? refusalOf(call, this.#plane.account) : denialOf(call);
    if (refusal) return refusal;
    return this.intercept ? this.intercept(call, (each) => this.#route(each)) : this.#route(call);
  }

  async #route(call: Call): Promise<Reply> {
    if (call.service === "s3") return this.#services.s3(call);
    if (call.action !== "lambda:InvokeFunction") return answerControl(call, this.#plane);
    if (call.body.length > PAYLOAD_LIMIT)
      return errorReply(call, 413, "RequestTooLargeException", "The payload is over 6 MB.");
    if (this.inFlight >= this.#plane.quota) return throttleReply(call);
    this.inFlight++;
    return this.#services.invoke(call).finally(() => this.inFlight--);
  }

  /** Returns its address. */
  async listen(): Promise<string> {
    await once(this.server.listen({ host: "127.0.0.1", port: 0, backlog: 4096 }), "listening");
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  close(): void {
    this.server.close().closeAllConnections();
  }
}
