export interface ClientConfig {
  readonly region: string | undefined;
  readonly maxAttempts: number;
  readonly requestHandler: object;
}

/** By default the SDK never times out, retries an invoke by itself, and holds only 50 requests at once. */
export function clientConfig(
  region: string | undefined,
  timeoutSeconds: number,
  sockets = 64,
  maxAttempts = 1,
): ClientConfig {
  const agent = { keepAlive: true, maxSockets: sockets };
  return {
    region,
    maxAttempts,
    requestHandler: {
      connectionTimeout: 5000,
      requestTimeout: timeoutSeconds * 1000,
      throwOnRequestTimeout: true,
      httpAgent: agent,
      httpsAgent: agent,
    },
  };
}
