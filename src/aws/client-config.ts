import { ProxyAwareHandler } from "./network.ts";

// The SDK is pinned to a release that supports Node 20, so its warning about later ones is only noise.
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true";

export interface ClientConfig {
  readonly region: string | undefined;
  readonly maxAttempts: number;
  readonly requestHandler: ProxyAwareHandler;
}

/** By default the SDK never times out, retries an invoke by itself, and holds only 50 requests at once. */
export function clientConfig(region: string | undefined, silence: number, sockets = 64, maxAttempts = 1): ClientConfig {
  return { region, maxAttempts, requestHandler: new ProxyAwareHandler({ silence, sockets }) };
}
