import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { loadPlugins } from "../src/analyses/plugins.ts";
import { DEFAULT_STACK } from "../src/aws/sizing.ts";
import { InputError } from "../src/common/errors.ts";
import type { Listener } from "../src/results/options.ts";
import type { StackOptions } from "../src/runs/options.ts";

export interface DeployOptions extends StackOptions, Listener {
  readonly plugins?: readonly string[];
  /** Only write the cloud assembly, to this folder. */
  readonly synth?: string;
  /** Passed on to `cdk deploy`. */
  readonly extra?: readonly string[];
}

const TOOLS = ["aws-cdk", "aws-cdk-lib", "constructs", "esbuild"];

/** The CDK command's script. The tools are optional peers, so that a local run needs none of them. */
function findCdk(): string {
  const require = createRequire(import.meta.url);
  try {
    return join(
      dirname(TOOLS.map((name) => require.resolve(name === "constructs" ? name : `${name}/package.json`))[0]),
      "bin/cdk",
    );
  } catch {
    throw new InputError(`Deploying needs the CDK, installed beside quakesweep: npm install ${TOOLS.join(" ")}`);
  }
}

export async function deploy({
  stack = DEFAULT_STACK,
  region: given,
  plugins,
  synth,
  extra = [],
  onNotice,
}: DeployOptions): Promise<{ stack: string }> {
  const cdk = findCdk();
  if (!/^[A-Za-z][A-Za-z0-9-]{0,127}$/.test(stack))
    throw new InputError(`--stack ${stack}: start with a letter, and use letters, digits and hyphens`);
  await loadPlugins(plugins);
  const outdir = synth ?? mkdtempSync(join(tmpdir(), "quakesweep-stack-"));
  try {
    const app = new (await import("aws-cdk-lib")).App({ outdir });
    (await import("./stack.ts")).addStack(app, stack, { plugins });
    app.synth();
    if (synth) return { stack };

    const { findRegion, findStack } = await import("../src/aws/connect.ts");
    const region = await findRegion(given);
    const run = (...args: string[]): void => {
      const { status } = spawnSync(process.execPath, [cdk, "--app", outdir, ...args], {
        stdio: ["inherit", 2, 2],
        env: { ...process.env, AWS_REGION: region },
      });
      if (status !== 0) throw new Error(`cdk ${args[0]} failed; its own message is above`);
    };
    if (!(await findStack("CDKToolkit", region))) {
      onNotice?.(`The CDK has not been set up in ${region}, so "cdk bootstrap" runs first.`);
      run("bootstrap");
    }
    run("deploy", ...extra);
    return { stack };
  } finally {
    if (!synth) rmSync(outdir, { recursive: true, force: true });
  }
}
