import type { IncomingMessage } from "node:http";
import { arnOf, REGION } from "./names.ts";

/** One request to AWS, in IAM's terms. */
export interface Call {
  /** The access key that signed it. */
  readonly caller: string;
  readonly region: string;
  readonly service: string;
  readonly action: string;
  readonly resource: string;
  readonly method: string;
  readonly path: string;
  readonly headers: IncomingMessage["headers"];
  readonly body: Buffer;
}

export interface Reply {
  readonly status: number;
  readonly headers?: IncomingMessage["headers"];
  readonly body?: Buffer | string;
  /** Sends the body over a slow line. */
  readonly drip?: { readonly bytes: number; readonly milliseconds: number };
}

function describe(
  service: string,
  region: string,
  request: IncomingMessage,
  body: Buffer,
): Pick<Call, "action" | "resource"> & { path?: string } {
  const url = new URL(request.url ?? "/", "http://127.0.0.1");
  const path = decodeURIComponent(url.pathname);
  if (service === "s3") {
    const action = url.searchParams.has("list-type")
      ? "ListBucket"
      : ({ PUT: "PutObject", DELETE: "DeleteObject" }[request.method as "PUT"] ?? "GetObject");
    return { action, resource: `arn:aws:s3:::${path.slice(1).replace(/\/$/, "")}` };
  }
  if (service === "lambda") {
    // The stand-in takes names, not ARNs.
    const name = /([\w-]+)\/invocations$/.exec(path)?.[1];
    return name
      ? {
          action: "InvokeFunction",
          resource: arnOf(service, `function:${name}`),
          path: `/2015-03-31/functions/${name}/invocations`,
        }
      : { action: "GetAccountSettings", resource: "*" };
  }
  if (service === "states") {
    const { stateMachineArn, executionArn } = JSON.parse(body.toString());
    return { action: String(request.headers["x-amz-target"]).split(".")[1], resource: stateMachineArn ?? executionArn };
  }
  const form = new URLSearchParams(body.toString());
  const resource = arnOf(service, `stack/${form.get("StackName")}/emulated`).replace(REGION, region);
  return { action: form.get("Action") ?? "", resource };
}

export function callOf(request: IncomingMessage, body: Buffer): Call {
  const [, caller = "", region = "", service = ""] =
    /Credential=([^/]+)\/\d+\/([^/]+)\/([^/]+)/.exec(request.headers.authorization ?? "") ?? [];
  const { action, resource, path = request.url ?? "/" } = describe(service, region, request, body);
  return {
    caller,
    region,
    service,
    action: `${service}:${action}`,
    resource,
    method: request.method ?? "GET",
    path,
    headers: request.headers,
    body,
  };
}

export const escapeXml = (text: string): string =>
  text.replace(/[<>&]/g, (character) => `&#${character.charCodeAt(0)};`);

/** An error in the service's own protocol. */
export function errorReply({ service }: Call, status: number, code: string, message: string): Reply {
  const xml = `<Error><Code>${code}</Code><Message>${escapeXml(message)}</Message></Error>`;
  if (service === "s3") return { status, body: xml };
  if (service === "cloudformation" || service === "sts")
    return { status, body: `<ErrorResponse>${xml}</ErrorResponse>` };
  return { status, headers: { "x-amzn-errortype": code }, body: JSON.stringify({ __type: code, message }) };
}

export const throttleReply = (call: Call): Reply => errorReply(call, 429, "TooManyRequestsException", "Rate Exceeded.");

export const FUNCTION_ERROR = { "x-amz-function-error": "Unhandled" };

export const functionError = (errorMessage: string, errorType?: string): Reply => ({
  status: 200,
  headers: FUNCTION_ERROR,
  body: JSON.stringify({ errorType, errorMessage }),
});
