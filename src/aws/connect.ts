import { CloudFormationClient, DescribeStacksCommand, type Stack } from "@aws-sdk/client-cloudformation";
import { GetAccountSettingsCommand, LambdaClient } from "@aws-sdk/client-lambda";
import { isPlugin } from "../analyses/plugins.ts";
import type { Solver } from "../analyses/solver/solver.ts";
import { shellWord } from "../common/display.ts";
import { InputError } from "../common/errors.ts";
import { engineVersion } from "../common/version.generated.ts";
import type { StackOptions } from "../runs/options.ts";
import type { Job } from "../sweep/job/job.ts";
import type { Store } from "../sweep/store/store.ts";
import type { Access, ClientConfig } from "./client-config.ts";
import { clientConfig } from "./client-config.ts";
import { DEPLOYMENT_OUTPUT, type DeployedSolver, type Deployment } from "./deployment.ts";
import { ATTACH_POLICY, AwsProblem, withAwsErrors } from "./problems.ts";
import { s3Store } from "./s3-store.ts";
import { DEFAULT_STACK } from "./sizing.ts";
import { settingsFingerprint } from "./solver-function.ts";

export interface Connection extends Access {
  readonly stack: string;
  readonly region: string;
  readonly deployment: Deployment;
  readonly bucket: Store;
}

export const runnerOf = ({ emulator }: Access): "aws" | "emulated" => (emulator ? "emulated" : "aws");

/** For the calls that set a run up, which should fail within seconds. */
export const controlConfig = (access: Access): ClientConfig => clientConfig(access, 5, 8, 3);

/** From the flag, or from the ordinary chain of environment and profile. */
export async function findRegion({ region: given, profile, emulator }: Access): Promise<string> {
  if (emulator) return emulator.region;
  try {
    return await new CloudFormationClient(
      controlConfig({ profile, region: given ?? process.env.AWS_REGION ?? process.env.AWS_DEFAULT_REGION }),
    ).config.region();
  } catch {
    throw new AwsProblem(
      given
        ? `${given} is not a region's name; give one such as ap-northeast-1.`
        : "No AWS region is set. Pass --region, or set AWS_REGION.",
    );
  }
}

export async function callerIn(access: Access): Promise<{ account: string; arn: string }> {
  const { GetCallerIdentityCommand, STSClient } = await import("@aws-sdk/client-sts");
  const asked = new STSClient(controlConfig(access)).send(new GetCallerIdentityCommand());
  const { Account = "", Arn = "" } = await withAwsErrors("sts:GetCallerIdentity", asked);
  return { account: Account, arn: Arn };
}

export async function findStack(name: string, access: Access): Promise<Stack | undefined> {
  const described = new CloudFormationClient(controlConfig(access))
    .send(new DescribeStacksCommand({ StackName: name }))
    .then(
      ({ Stacks }) => Stacks?.[0],
      (error) => (/does not exist/.test(error.message) ? undefined : Promise.reject(error)),
    );
  // The operator's policy names its own stack, so to an operator any other is denied, whether it exists or not.
  const ifDenied = `If the stack has another name or region, pass --stack or --region. If not: ${ATTACH_POLICY}`;
  return withAwsErrors(`cloudformation:DescribeStacks on ${name} in ${access.region}`, described, ifDenied);
}

export async function connect(options: StackOptions & Access): Promise<Connection> {
  const { profile, emulator } = options;
  const stack = (emulator ? undefined : options.stack) ?? DEFAULT_STACK;
  const region = await findRegion(options);
  const access = { region, profile, emulator };
  const found = await findStack(stack, access);
  if (!found)
    throw new AwsProblem(
      `There is no stack ${stack} in ${region}. If it is in another region or has another name, pass --region or --stack; otherwise run quakesweep deploy.`,
    );
  const output = found.Outputs?.find((each) => each.Description === DEPLOYMENT_OUTPUT)?.OutputValue;
  if (!output)
    throw new AwsProblem(
      `The stack ${stack} in ${region} (${found.StackStatus}) holds no deployed quakesweep. Run quakesweep deploy.`,
    );
  const deployment: Deployment = JSON.parse(output);
  return { ...access, stack, deployment, bucket: s3Store(deployment.bucket, access) };
}

/** Throws unless the stack has the solver just as its file now describes it. */
export function deployedSolver({ stack, deployment }: Connection, solver: Solver): DeployedSolver {
  const { name } = solver.spec;
  const found = deployment.solvers?.find((each) => each.name === name);
  if (found?.version === solver.version && found.settings === settingsFingerprint(solver)) return found;
  const other =
    found?.version === solver.version ? `other limits or settings for ${name}` : `another version of ${name}`;
  throw new InputError(
    `The stack ${stack} holds ${found ? other : `no solver ${name}`}. Run quakesweep deploy --plugin ${shellWord(solver.path)}`,
  );
}

/** Results of different code are never mixed. */
export function checkVersions(connection: Connection, analysis?: Job["analysis"], solver?: Solver): void {
  const { stack, deployment } = connection;
  if (deployment.engine !== engineVersion) {
    throw new InputError(
      `The stack ${stack} runs engine ${deployment.engine}, and this client ${engineVersion}. Their results are never mixed: run quakesweep deploy from this version.`,
    );
  }
  if (solver) deployedSolver(connection, solver);
  else if (
    analysis &&
    isPlugin(analysis) &&
    !deployment.plugins.some((fingerprint) => analysis.version?.endsWith(fingerprint))
  ) {
    throw new InputError(
      `The stack ${stack} does not hold version ${analysis.version} of ${analysis.name}. Run quakesweep deploy --plugin FILE.`,
    );
  }
}

/** How many functions the account may run at once, apart from those reserved. */
export async function concurrencyQuota(access: Access): Promise<number | undefined> {
  const { AccountLimit } = await withAwsErrors(
    "lambda:GetAccountSettings",
    new LambdaClient(controlConfig(access)).send(new GetAccountSettingsCommand()),
  );
  return AccountLimit?.UnreservedConcurrentExecutions ?? AccountLimit?.ConcurrentExecutions;
}
