import { ProxyAwareHandler } from "./network.ts";

// The SDK is pinned to a release that supports Node 20, so its warning about later ones is only noise.
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true";

const nothing = (): void => {};
/** With keys in the environment too, the SDK would warn at length that it uses the profile which the user named. */
const SILENT = { debug: nothing, info: nothing, warn: nothing, error: nothing };

/** What is left out comes from the SDK's default provider chain. */
export interface Access {
  readonly region?: string;
  readonly profile?: string;
}

export interface ClientConfig extends Access {
  readonly logger?: typeof SILENT;
  readonly maxAttempts: number;
  readonly requestHandler: ProxyAwareHandler;
}

/** By default the SDK never times out, retries an invoke by itself, and holds only 50 requests at once. */
export function clientConfig(
  { region, profile }: Access,
  idleTimeout: number,
  sockets = 64,
  maxAttempts = 1,
): ClientConfig {
  return {
    region,
    profile,
    logger: profile ? SILENT : undefined,
    maxAttempts,
    requestHandler: new ProxyAwareHandler({ idleTimeout, sockets }),
  };
}
