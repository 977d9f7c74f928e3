// Passes the gateway's calls on to the third-party stand-ins.

import { Agent, request } from "node:http";
import { buffer } from "node:stream/consumers";
import pLimit from "p-limit";
import { type Call, functionError, type Reply } from "../../emulator/calls.ts";
import type { Services } from "../../emulator/gateway.ts";

/** Each running function is a thread there, so further invokes wait their turn. */
const FUNCTIONS_AT_ONCE = 4;

/** A stand-in closes an idle connection after five seconds, and a request sent just then is lost. This closes it first. */
const agent = new Agent({ keepAlive: true, timeout: 2000 });

function forward({ method, path, headers: given, body }: Call, port: number): Promise<Reply> {
  const { expect: _, ...rest } = given;
  const headers = { ...rest, host: `127.0.0.1:${port}`, "content-length": String(body.length) };
  return new Promise((resolve, reject) => {
    const outgoing = request({ host: "127.0.0.1", port, method, path, headers, agent }, (response) => {
      buffer(response).then(
        (bytes) => resolve({ status: response.statusCode ?? 502, headers: response.headers, body: bytes }),
        reject,
      );
    });
    outgoing.on("error", reject).end(body);
  });
}

/** The stand-in runs a function on a thread. Lambda has other words for the ways in which one ends. */
function inLambdasWords(reply: Reply): Reply {
  const text = reply.headers?.["x-amz-function-error"] ? String(reply.body) : "";
  const code = /Worker stopped with exit code (\d+)/.exec(text)?.[1];
  const ended = (type: string, why: string): Reply => functionError(`RequestId: emulated Error: ${why}`, type);
  if (code) return ended("Runtime.ExitError", `Runtime exited with error: exit status ${code}`);
  if (/reaching memory limit/.test(text))
    return ended("Runtime.OutOfMemory", "Runtime exited with error: signal: killed");
  return /Lambda timeout/i.test(text) ? ended("Sandbox.Timedout", "Task timed out after its limit") : reply;
}

/** `ports` may be filled in later. `machineRole` is the caller of the driver. */
export function standInServices(ports: { s3: number; lambda: number }, machineRole: string): Services {
  const turns = pLimit(FUNCTIONS_AT_ONCE);
  const invoke = (call: Call): Promise<Reply> => forward(call, ports.lambda).then(inLambdasWords);
  return {
    s3: (call) => forward(call, ports.s3),
    // The driver waits on the others, so it takes no turn.
    invoke: (call) => (call.caller === machineRole ? invoke(call) : turns(invoke, call)),
  };
}
