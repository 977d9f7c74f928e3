import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { createInterface } from "node:readline/promises";
import type { Environment } from "aws-cdk-lib";
import { DEFAULT_STACK } from "../src/aws/sizing.ts";
import { InputError } from "../src/common/errors.ts";
import type { Listener } from "../src/run-folder/options.ts";
import type { StackOptions } from "../src/runs/options.ts";
import { checkDocker, checkPlugins, checkSolvers } from "./preflight.ts";

export interface DeployOptions extends StackOptions, Listener {
  readonly plugins?: readonly string[];
  /** Change the account without asking. */
  readonly yes?: boolean;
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

/** Those of a CDKToolkit stack whose resources are all there. */
const HEALTHY = /^(?:CREATE|UPDATE|IMPORT|UPDATE_ROLLBACK|IMPORT_ROLLBACK)_COMPLETE(?:_CLEANUP_IN_PROGRESS)?$/;

/** Takes a flag and its value out of the CDK's arguments. */
function takeFlag(args: string[], flag: string): string | undefined {
  const at = args.findIndex((arg) => arg === flag || arg.startsWith(`${flag}=`));
  if (at < 0) return undefined;
  const [first, second] = args.splice(at, args[at] === flag ? 2 : 1);
  const value = first === flag ? second : first.slice(flag.length + 1);
  if (!value) throw new InputError(`${flag} needs a value`);
  return value;
}

/** A flag that decides where the stack goes holds for every step, also if it stands among the CDK's arguments. */
function forEveryStep(own: string | undefined, args: string[], flag: string): string | undefined {
  const passed = takeFlag(args, flag);
  if (passed === undefined) return own;
  if (own !== undefined && own !== passed)
    throw new InputError(`${flag} is given as both ${own} and ${passed}; give one`);
  return forEveryStep(passed, args, flag);
}

/** Keys in the environment would outrank the profile in some of the CDK's steps. */
const NO_KEYS = { AWS_ACCESS_KEY_ID: undefined, AWS_SECRET_ACCESS_KEY: undefined, AWS_SESSION_TOKEN: undefined };

async function confirm(): Promise<void> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const answer = await terminal.question("Go on? (y/n) ").catch(() => "");
  terminal.close();
  if (!/^y(?:es)?$/i.test(answer.trim())) throw new Error("Nothing was changed.");
}

async function synthesise(outdir: string, { stack, plugins }: DeployOptions, env?: Environment): Promise<void> {
  const app = new (await import("aws-cdk-lib")).App({ outdir });
  (await import("./stack.ts")).addStack(app, stack, { plugins }, env);
  app.synth();
}

function checkSynthFolder(folder: string): void {
  const isUsable = (): boolean => statSync(folder).isDirectory() && (readdirSync(folder).length === 0 || isAssembly());
  const isAssembly = (): boolean => existsSync(join(folder, "cdk.out")) && statSync(join(folder, "cdk.out")).isFile();
  if (existsSync(folder) && !isUsable())
    throw new InputError(
      `--synth ${folder}: it holds files of yours, which the CDK's could replace; name an empty folder`,
    );
}

export async function deploy(options: DeployOptions): Promise<StackOptions & { account?: string }> {
  const { stack = DEFAULT_STACK, synth, onNotice } = options;
  const cdk = findCdk();
  if (!/^[A-Za-z][A-Za-z0-9-]{0,127}$/.test(stack))
    throw new InputError(`--stack ${stack}: start with a letter, and use letters, digits and hyphens`);
  const solvers = await checkPlugins(options);
  if (synth) {
    checkSynthFolder(synth);
    await synthesise(synth, options);
    return { stack };
  }

  const extra = [...(options.extra ?? [])];
  const profile = forEveryStep(options.profile, extra, "--profile");
  const toolkit = forEveryStep(undefined, extra, "--toolkit-stack-name") ?? "CDKToolkit";
  const approval = takeFlag(extra, "--require-approval");
  const isAgreed = options.yes || approval === "never";
  if (!isAgreed && !process.stdin.isTTY)
    throw new InputError(
      "There is no terminal on which to ask before changing the account; pass --yes to go on unasked.",
    );

  const { callerIn, findRegion, findStack } = await import("../src/aws/connect.ts");
  const region = await findRegion({ profile, region: forEveryStep(options.region, extra, "--region") });
  checkSolvers(solvers, region);
  checkDocker(solvers);
  const { account, arn } = await callerIn({ region, profile });
  const status = (await findStack(toolkit, { region, profile }))?.StackStatus;
  const needsBootstrap = !HEALTHY.test(status ?? "");
  onNotice?.(
    `Deploying ${stack} to account ${account} in ${region}, as ${arn}${profile ? ` (profile ${profile})` : ""}.`,
  );
  if (needsBootstrap)
    onNotice?.(
      `${status ? `Its stack ${toolkit} is in ${status}` : "The CDK has not been set up there"}, so "cdk bootstrap" runs first.`,
    );
  if (!isAgreed) await confirm();

  const outdir = mkdtempSync(join(tmpdir(), "quakesweep-stack-"));
  const run = (...args: string[]): void => {
    const common = ["--app", outdir, "--toolkit-stack-name", toolkit, ...(profile ? ["--profile", profile] : [])];
    const { status: code } = spawnSync(process.execPath, [cdk, ...args, ...common], {
      stdio: ["inherit", 2, 2],
      env: { ...process.env, ...(profile && { ...NO_KEYS, AWS_PROFILE: profile }), AWS_REGION: region },
    });
    if (code !== 0) throw new Error(`cdk ${args[0]} failed; its own message is above`);
  };
  try {
    // With the account in the stack, the CDK refuses credentials of any other.
    await synthesise(outdir, options, { account, region });
    if (needsBootstrap) run("bootstrap", `aws://${account}/${region}`);
    run("deploy", "--require-approval", approval ?? (isAgreed ? "never" : "broadening"), ...extra);
    return { stack, account, region, profile };
  } finally {
    rmSync(outdir, { recursive: true, force: true });
  }
}
