import { messageOf } from "../common/errors.ts";

/** A fault in the AWS account or its set-up, which a retry cannot fix. The message says how to fix it. */
export class AwsProblem extends Error {
  override readonly name: string = "AwsProblem";
}

export const statusOf = (error: unknown): number | undefined =>
  (error as { $metadata?: { httpStatusCode?: number } }).$metadata?.httpStatusCode;

const SKEW = /RequestTimeTooSkewed|RequestExpired|RequestInTheFuture|Signature (?:expired|not yet current)/;
const reportsSkew = (error: unknown): boolean => SKEW.test(`${(error as Error).name} ${messageOf(error)}`);
/** S3 answers a HEAD without a body, and so without a text. */
const hasNoBody = (error: unknown): boolean => /^Unknown(?:Error)?$/.test(messageOf(error));

/**
 * Whether an error may come from clock skew. The SDK corrects its clock from each reply, so a second call may succeed.
 * It sets no flag when the correction returns to zero.
 */
export const maybeSkewed = (error: unknown): boolean =>
  (error as { $metadata?: { clockSkewCorrected?: boolean } }).$metadata?.clockSkewCorrected === true ||
  reportsSkew(error) ||
  (statusOf(error) === 403 && hasNoBody(error));

/** Whether a request failed before it left, so that no function can have run. */
export function neverConnected(error: unknown): boolean {
  const { syscall = "", errors, message } = error as NodeJS.ErrnoException & Partial<AggregateError>;
  return (
    ["connect", "getaddrinfo"].includes(syscall) ||
    errors !== undefined ||
    /did not establish a connection/.test(message)
  );
}

export function networkText(error: unknown): string {
  const text = messageOf(error).split("\n")[0] || (error as NodeJS.ErrnoException).code || "no answer";
  return text.replace(/^@smithy\S* - /, "");
}

const REJECTED_KEYS =
  /^(?:Expired|InvalidClientTokenId|InvalidAccessKeyId|UnrecognizedClient|InvalidSignature|SignatureDoesNotMatch|InvalidToken)/;
/** AWS names the kind of policy that denied a call. No policy attached to the caller overrides these. */
const OVERRIDING =
  /service control policy|resource control policy|permissions boundary|session policy|VPC endpoint policy|explicit deny/i;

const awsSays = (error: unknown): string => (hasNoBody(error) ? "" : ` AWS says: ${networkText(error)}`);

const isDenial = (error: unknown): boolean => statusOf(error) === 403 || /^AccessDenied/.test((error as Error).name);

function denial(error: unknown, action: string, otherwise: string): string {
  const policy = OVERRIDING.exec(
    messageOf(error).replace(/explicit deny in a (?=service|resource control|perm|session|VPC)/, ""),
  )?.[0];
  if (policy)
    return `Access was denied to ${action}, by your account's or organisation's own rules (${policy}). No policy that you attach overrides those; ask their administrator. They often allow only some regions.`;
  return `Access was denied to ${action}. ${otherwise}`;
}

export const ATTACH_POLICY =
  "Attach the stack's operator policy to your user or role; its ARN is among the stack's outputs.";

/** The set-up problem that an SDK error shows, if it shows one. */
export function problemOf(error: unknown, action: string, ifDenied: string = ATTACH_POLICY): AwsProblem | undefined {
  if (error instanceof AwsProblem) return error;
  const { name = "" } = error as Error;
  if (name === "CredentialsProviderError" || name === "TokenProviderError") {
    return new AwsProblem(
      `No AWS credentials were found (${messageOf(error)}). Run "aws configure" or "aws sso login", or set AWS_PROFILE.`,
    );
  }
  if (statusOf(error) === 407)
    return new AwsProblem(
      "The proxy wants a name and a password. Give them in HTTPS_PROXY, as http://NAME:PASSWORD@HOST:PORT.",
    );
  if (reportsSkew(error))
    return new AwsProblem(`This machine's clock is too far from AWS's. Set it right.${awsSays(error)}`);
  if (REJECTED_KEYS.test(name))
    return new AwsProblem(
      `AWS rejected the credentials (${name}). Renew them, for example with "aws sso login", and check that the region is enabled for the account.${awsSays(error)}`,
    );
  if (name === "PermanentRedirect" || statusOf(error) === 301)
    return new AwsProblem("The bucket is in another region. Pass the stack's own with --region.");
  if (name === "NoSuchBucket")
    return new AwsProblem("The stack's bucket no longer exists. Delete the stack, and run quakesweep deploy again.");
  if (isDenial(error)) return new AwsProblem(denial(error, action, ifDenied) + awsSays(error));
  return undefined;
}

/** Runs a call that the SDK has already retried, and says what went wrong in the user's terms. */
export async function withAwsErrors<T>(action: string, call: Promise<T>, ifDenied?: string): Promise<T> {
  try {
    return await call;
  } catch (error) {
    throw (
      problemOf(error, action, ifDenied) ??
      new AwsProblem(`${action} failed: ${networkText(error)}. Check the network, HTTPS_PROXY and the region.`)
    );
  }
}
