// One loopback endpoint for all services. It adds what the stand-ins lack: IAM, throttling, size limits and faults.

import { Agent, createServer, type IncomingMessage, request, type Server } from "node:http";
import { buffer } from "node:stream/consumers";
import { setTimeout } from "node:timers/promises";
import pLimit from "p-limit";
import { messageOf } from "../../src/common/errors.ts";
import { denialOf, inLambdasWords, isAllowed, refusalOf } from "./account.ts";
import { type Call, callOf, errorReply, type Reply, throttleReply } from "./calls.ts";
import { answerControl, type ControlPlane } from "./control-plane.ts";
import type { Interceptor } from "./faults.ts";

const PAYLOAD_LIMIT = 6 * 1024 * 1024;
/** Each running function is a thread here, so further invokes wait their turn. */
const FUNCTIONS_AT_ONCE = 4;

export class Gateway {
  readonly server: Server = createServer({ keepAliveTimeout: 600_000 });
  ports = { s3: 0, lambda: 0 };
  intercept: Interceptor | undefined;
  /** Sees every call, and whether the caller's policy allows it. */
  observe: ((call: Call, allowed: boolean) => void) | undefined;
  inFlight = 0;

  readonly #plane: ControlPlane;
  /** A stand-in closes an idle connection after five seconds, and a request sent just then is lost. This closes it first. */
  readonly #agent = new Agent({ keepAlive: true, timeout: 2000 });
  readonly #turns = pLimit(FUNCTIONS_AT_ONCE);

  constructor(plane: ControlPlane) {
    this.#plane = plane;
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
    const call = callOf(incoming, await buffer(incoming));
    const allowed = isAllowed(call, this.#plane.stack);
    this.observe?.(call, allowed);
    const refusal = allowed ? refusalOf(call, this.#plane.account) : denialOf(call);
    if (refusal) return refusal;
    return this.intercept ? this.intercept(call, (each) => this.#route(each)) : this.#route(call);
  }

  async #route(call: Call): Promise<Reply> {
    if (call.service === "s3") return this.#forward(call, this.ports.s3);
    if (call.action !== "lambda:InvokeFunction") return answerControl(call, this.#plane);
    if (call.body.length > PAYLOAD_LIMIT)
      return errorReply(call, 413, "RequestTooLargeException", "The payload is over 6 MB.");
    if (this.inFlight >= this.#plane.quota) return throttleReply(call);
    this.inFlight++;
    const invoke = (): Promise<Reply> => this.#forward(call, this.ports.lambda).then(inLambdasWords);
    // The driver waits on the others, so it takes no turn.
    return (call.caller === this.#plane.stack.machine.role ? invoke() : this.#turns(invoke)).finally(
      () => this.inFlight--,
    );
  }

  #forward({ method, path, headers: given, body }: Call, port: number): Promise<Reply> {
    const { expect: _, ...rest } = given;
    const headers = { ...rest, host: `127.0.0.1:${port}`, "content-length": String(body.length) };
    return new Promise((resolve, reject) => {
      const outgoing = request({ host: "127.0.0.1", port, method, path, headers, agent: this.#agent }, (response) => {
        buffer(response).then(
          (bytes) => resolve({ status: response.statusCode ?? 502, headers: response.headers, body: bytes }),
          reject,
        );
      });
      outgoing.on("error", reject).end(body);
    });
  }

  close(): void {
    this.server.close().closeAllConnections();
    this.#agent.destroy();
  }
}
