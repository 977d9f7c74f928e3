import { messageOf } from "../common/errors.ts";

/** A fault of the account or the set-up, which no retry mends. Its message gives the mend. */
export class AwsProblem extends Error {
  override readonly name: string = "AwsProblem";
}

export const statusOf = (error: unknown): number | undefined =>
  (error as { $metadata?: { httpStatusCode?: number } }).$metadata?.httpStatusCode;

const REJECTED_KEYS =
  /^(?:Expired|InvalidClientTokenId|InvalidAccessKeyId|UnrecognizedClient|InvalidSignature|SignatureDoesNotMatch|InvalidToken)/;

/** The set-up problem that an SDK error shows, if it shows one. */
export function problemOf(error: unknown, action: string): AwsProblem | undefined {
  if (error instanceof AwsProblem) return error;
  const { name = "" } = error as Error;
  if (name === "CredentialsProviderError" || name === "TokenProviderError") {
    return new AwsProblem(
      `No AWS credentials were found (${messageOf(error)}). Run "aws configure" or "aws sso login", or set AWS_PROFILE.`,
    );
  }
  if (REJECTED_KEYS.test(name))
    return new AwsProblem(`AWS rejected the credentials (${name}). Renew them, for example with "aws sso login".`);
  if (name === "PermanentRedirect" || statusOf(error) === 301)
    return new AwsProblem("The bucket is in another region. Pass the stack's own with --region.");
  if (name === "NoSuchBucket")
    return new AwsProblem("The stack's bucket no longer exists. Delete the stack, and run quakesweep deploy again.");
  if (statusOf(error) === 403 || name.startsWith("AccessDenied")) {
    return new AwsProblem(
      `Access was denied to ${action}. Attach the stack's operator policy to your user or role; its ARN is among the stack's outputs.`,
    );
  }
  return undefined;
}

/** Runs a call that the SDK has already retried, and says what went wrong in the user's terms. */
export async function explained<T>(action: string, call: Promise<T>): Promise<T> {
  try {
    return await call;
  } catch (error) {
    throw (
      problemOf(error, action) ??
      new AwsProblem(
        `${action} failed: ${messageOf(error) || (error as NodeJS.ErrnoException).code}. Check the network and the region.`,
      )
    );
  }
}
