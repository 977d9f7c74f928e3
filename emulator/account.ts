// The ways of a real account that no stand-in has. Each is off until a test sets it.

import { type Call, errorReply, type Reply } from "./calls.ts";
import { ACCOUNT } from "./names.ts";
import type { EmulatedStack, Statement } from "./template.ts";

export interface Account {
  /** By a part of a function's name, the milliseconds that it takes to wake, from its first invoke. */
  asleep: Record<string, number>;
  /** Milliseconds by which AWS's clock is ahead of the caller's. */
  skew: number;
  /** The services that the organisation's policy denies. */
  barred: readonly string[];
  /** The status of the stack CDKToolkit, if there is one. */
  toolkit?: string;
}

export const freshAccount = (): Account => ({ asleep: {}, skew: 0, barred: [] });

/** An administrator's access key is this, and then the account's number. */
const ADMINISTRATOR = /^admin(\d{12})$/;
export const accountOf = (caller: string): string => ADMINISTRATOR.exec(caller)?.[1] ?? ACCOUNT;
export const callerArn = (caller: string): string => `arn:aws:iam::${accountOf(caller)}:user/${caller}`;

function permits(statements: readonly Statement[], action: string, resource: string): boolean {
  const matches = (pattern: string): boolean =>
    new RegExp(`^${pattern.replace(/[^\w*]/g, "\\$&").replaceAll("*", ".*")}$`).test(resource);
  return statements.some(
    (statement) => [statement.Action].flat().includes(action) && [statement.Resource].flat().some(matches),
  );
}

/** Anyone may ask who they are. */
export const isAllowed = ({ caller, action, resource }: Call, stack: EmulatedStack): boolean =>
  action === "sts:GetCallerIdentity" ||
  ADMINISTRATOR.test(caller) ||
  permits(stack.policies[caller] ?? [], action, resource);

export function denialOf(
  call: Call,
  because = `because no identity-based policy allows the ${call.action} action`,
): Reply {
  const text = `User: ${callerArn(call.caller)} is not authorized to perform: ${call.action} on resource: ${call.resource} ${because}`;
  return errorReply(call, 403, "AccessDenied", text);
}

function skewReply(call: Call, skew: number): Reply | undefined {
  const signed = String(call.headers["x-amz-date"]).replace(/^(....)(..)(..)T(..)(..)/, "$1-$2-$3T$4:$5:");
  if (Math.abs(Date.now() + skew - Date.parse(signed)) < (call.service === "s3" ? 15 : 5) * 60_000) return undefined;
  if (call.service === "s3")
    return errorReply(
      call,
      403,
      "RequestTimeTooSkewed",
      "The difference between the request time and the current time is too large.",
    );
  const code = call.service === "cloudformation" ? "SignatureDoesNotMatch" : "InvalidSignatureException";
  return errorReply(
    call,
    403,
    code,
    `Signature expired: ${call.headers["x-amz-date"]} is now earlier than the time allowed`,
  );
}

function sleepReply(call: Call, account: Account): Reply | undefined {
  const name = Object.keys(account.asleep).find(
    (part) => call.resource.includes(`:function:`) && call.resource.includes(part),
  );
  if (name === undefined) return undefined;
  setTimeout(() => delete account.asleep[name], account.asleep[name]).unref();
  const code = name === "reduce" ? "ResourceNotReadyException" : "CodeArtifactUserPendingException";
  return errorReply(call, 409, code, "Lambda is initializing your function. It will be ready to invoke shortly.");
}

/** What the account answers before any service sees the call. */
export function refusalOf(call: Call, account: Account): Reply | undefined {
  if (account.barred.includes(call.service)) return denialOf(call, "with an explicit deny in a service control policy");
  return skewReply(call, account.skew) ?? sleepReply(call, account);
}
