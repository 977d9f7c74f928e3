import { setTimeout } from "node:timers/promises";
import { type Call, errorReply, functionError, throttleReply } from "../../emulator/calls.ts";
import type { Interceptor } from "../../emulator/gateway.ts";
import { Random } from "../../src/common/random.ts";

const isInvoke = (call: Call): boolean => call.action === "lambda:InvokeFunction";
const half = (body: Buffer | string = ""): Buffer => Buffer.from(body).subarray(0, body.length >> 1);

const FAULTS = {
  "429": { fits: isInvoke, act: async (call) => throttleReply(call) },
  "409": {
    fits: (call) => "if-none-match" in call.headers,
    act: async (call) => errorReply(call, 409, "ConditionalRequestConflict", "A conflicting write is under way."),
  },
  "503": {
    fits: () => true,
    act: async (call) =>
      errorReply(call, 503, isInvoke(call) ? "ServiceException" : "SlowDown", "Please reduce your request rate."),
  },
  reset: { fits: () => true, act: async () => undefined },
  "lost reply": {
    fits: (call) => isInvoke(call) || call.method === "PUT",
    act: (call, forward) => forward(call).then(() => undefined),
  },
  FunctionError: { fits: isInvoke, act: async () => functionError("Runtime exited with error: signal: killed") },
  timeout: { fits: isInvoke, act: () => setTimeout(300, functionError("Task timed out after 120.00 seconds")) },
  /** Half an object is stored or returned, with nothing in the reply to show it. */
  truncated: {
    fits: (call) => call.action === "s3:PutObject" || (call.action === "s3:GetObject" && call.method === "GET"),
    async act(call, forward) {
      const reply = await forward({ ...call, body: half(call.body) });
      return call.method === "GET" && reply.status === 200 ? { status: 200, body: half(reply.body) } : reply;
    },
  },
} satisfies Record<string, { fits(call: Call): boolean; act: Interceptor }>;

export type FaultKind = keyof typeof FAULTS;
export const FAULT_KINDS = Object.keys(FAULTS) as FaultKind[];

/** Fails a share of the S3 calls and invokes that these faults can strike, and counts each fault in `tally`. */
export function seededFaults(
  seed: number,
  share: number,
  kinds: readonly FaultKind[],
  tally: Partial<Record<FaultKind, number>>,
): Interceptor {
  const random = new Random(seed);
  return (call, forward) => {
    const fitting = call.service === "s3" || isInvoke(call) ? kinds.filter((kind) => FAULTS[kind].fits(call)) : [];
    if (fitting.length === 0 || random.uniform() >= share) return forward(call);
    const kind = fitting[random.index(fitting.length)];
    tally[kind] = (tally[kind] ?? 0) + 1;
    return FAULTS[kind].act(call, forward);
  };
}
