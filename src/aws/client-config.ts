import { ProxyAwareHandler } from "./network.ts";

// The SDK is pinned to a release that supports Node 20, so its warning about later ones is only noise.
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true";

/** Where calls go, and as whom. What is left out comes from the ordinary AWS chain. */
export interface Access {
  readonly region?: string;
  readonly profile?: string;
}

export interface ClientConfig extends Access {
  readonly maxAttempts: number;
  readonly requestHandler: ProxyAwareHandler;
}

/** By default the SDK never times out, retries an invoke by itself, and holds only 50 requests at once. */
export function clientConfig(
  { region, profile }: Access,
  silence: number,
  sockets = 64,
  maxAttempts = 1,
): ClientConfig {
  return { region, profile, maxAttempts, requestHandler: new ProxyAwareHandler({ silence, sockets }) };
}
