import { join } from "node:path";
import { REGION } from "./names.ts";

/** The whole environment of a client or a function: no setting of the user's own can lead it to the real AWS. */
export function environmentFor(endpoint: string, folder: string, key: string): NodeJS.ProcessEnv {
  return {
    ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("AWS_"))),
    no_proxy: "*",
    AWS_ENDPOINT_URL: endpoint,
    AWS_REGION: REGION,
    AWS_ACCESS_KEY_ID: key,
    AWS_SECRET_ACCESS_KEY: "dummy",
    AWS_EC2_METADATA_DISABLED: "true",
    AWS_CONFIG_FILE: join(folder, "no-config"),
    AWS_SHARED_CREDENTIALS_FILE: join(folder, "no-credentials"),
    CDK_DISABLE_CLI_TELEMETRY: "true",
    QUAKESWEEP_EMULATED: "1",
  };
}
