import { ProxyAwareHandler } from "./network.ts";

// The SDK is pinned to a release that supports Node 20, so its warning about later ones is only noise.
process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= "true";

const nothing = (): void => {};
/** With keys in the environment too, the SDK would warn at length that it uses the profile which the user named. */
const SILENT = { debug: nothing, info: nothing, warn: nothing, error: nothing };

/** An emulator on this machine. */
export interface Emulator {
  readonly folder: string;
  readonly region: string;
  readonly endpoint: string;
  readonly credentials: {
    readonly accessKeyId: string;
    readonly secretAccessKey: string;
    readonly sessionToken: string;
  };
}

/** For each setting that it is not given, the SDK reads the user's files of settings and credentials. */
const WITHOUT_USER_SETTINGS = {
  authSchemePreference: [],
  defaultsMode: "standard",
  disableClockSkewCorrection: false,
  disableS3ExpressSessionAuth: true,
  requestChecksumCalculation: "WHEN_SUPPORTED",
  retryMode: "standard",
  sigv4aSigningRegionSet: ["*"],
  useArnRegion: false,
  useDualstackEndpoint: false,
  useFipsEndpoint: false,
  userAgentAppId: "quakesweep",
};

/** What is left out comes from the SDK's default provider chain. */
export interface Access {
  readonly region?: string;
  readonly profile?: string;
  /** If it is set, nothing else is reached. */
  readonly emulator?: Emulator;
}

export interface ClientConfig extends Access {
  readonly logger?: typeof SILENT;
  readonly maxAttempts: number;
  readonly requestHandler: ProxyAwareHandler;
}

/** By default the SDK never times out, retries an invoke by itself, and holds only 50 requests at once. */
export function clientConfig(
  { region, profile, emulator }: Access,
  idleTimeout: number,
  sockets = 64,
  maxAttempts = 1,
): ClientConfig {
  const common = {
    maxAttempts,
    requestHandler: new ProxyAwareHandler({ idleTimeout, sockets, isDirect: Boolean(emulator) }),
  };
  if (!emulator) return { ...common, region, profile, logger: profile ? SILENT : undefined };
  const reached = { region: emulator.region, endpoint: emulator.endpoint, credentials: { ...emulator.credentials } };
  return { ...common, ...WITHOUT_USER_SETTINGS, ...reached };
}
