import { ArnFormat, type CfnElement, CfnOutput, Duration, RemovalPolicy, Stack } from "aws-cdk-lib";
import { ManagedPolicy, PolicyDocument, type PolicyStatement, Role, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import { Architecture, Code, type FunctionOptions, Function as LambdaFunction, Runtime } from "aws-cdk-lib/aws-lambda";
import { LogGroup, RetentionDays } from "aws-cdk-lib/aws-logs";
import { BlockPublicAccess, Bucket, BucketEncryption } from "aws-cdk-lib/aws-s3";
import type { StateMachine } from "aws-cdk-lib/aws-stepfunctions";
import { Construct } from "constructs";
import { isSolverFile, readSolver, type Solver } from "../src/analyses/solver/solver.ts";
import { DEPLOYMENT_OUTPUT, type DeployedSolver, type Deployment, type Workers } from "../src/aws/deployment.ts";
import { DRIVER_MEMORY_MB, WORKER_MEMORY_MB } from "../src/aws/prices.ts";
import { functionSettings, settingsFingerprint } from "../src/aws/solver-function.ts";
import { engineVersion } from "../src/common/version.generated.ts";
import { type HandlerName, withCode, writeHandler } from "./bundle.ts";
import { driveLoop } from "./drive-loop.ts";
import { acknowledge, acknowledgeKeys, allow, BUCKET_ACCESS, bucketStatements } from "./permissions.ts";
import { describeModule, type PluginModule } from "./plugins.ts";
import { solverFunction } from "./solver-function.ts";

export interface QuakesweepProps {
  /** Solvers' files, and modules whose default export is an analysis of your own. */
  readonly plugins?: readonly string[];
  /** MB for the shard and reduce functions: 1,769 by default, which is one vCPU. */
  readonly workerMemory?: number;
  /** Two minutes by default, and at most ten. A shard that nears it saves what it has. */
  readonly workerTimeout?: Duration;
  /** The length of one pass of a detached run: 15 minutes by default. */
  readonly driverTimeout?: Duration;
  /** How long the shards of unfinished runs are kept: 30 days by default. Finished runs stay. */
  readonly partialResultsExpiry?: Duration;
  /** One month by default. */
  readonly logRetention?: RetentionDays;
}

/** The bucket, functions and state machine that `quakesweep run --runner aws` uses. Put one in a stack. */
export class Quakesweep extends Construct {
  readonly bucket: Bucket;
  readonly stateMachine: StateMachine;
  /** Attach this to whoever runs the command. */
  readonly operatorPolicy: ManagedPolicy;
  readonly #props: QuakesweepProps;
  readonly #modules: readonly PluginModule[];
  readonly #solvers: readonly Solver[];

  constructor(scope: Construct, id: string, props: QuakesweepProps = {}) {
    super(scope, id);
    this.#props = props;
    const { plugins = [] } = props;
    this.#modules = plugins.filter((path) => !isSolverFile(path)).map(describeModule);
    this.#solvers = plugins.filter(isSolverFile).map(readSolver);
    const {
      workerMemory = WORKER_MEMORY_MB,
      workerTimeout = Duration.minutes(2),
      driverTimeout = Duration.minutes(15),
    } = props;
    if (workerTimeout.toSeconds() > 600)
      throw new Error("workerTimeout must be at most 10 minutes, so that the driver outlasts the workers");
    this.bucket = new Bucket(this, "Results", {
      blockPublicAccess: BlockPublicAccess.BLOCK_ALL,
      encryption: BucketEncryption.S3_MANAGED,
      enforceSSL: true,
      removalPolicy: RemovalPolicy.RETAIN,
      lifecycleRules: [{ prefix: "partial/", expiration: props.partialResultsExpiry ?? Duration.days(30) }],
    });
    acknowledge(
      this.bucket,
      "S1",
      "The bucket is private, and a log line for each shard would cost more than the shard.",
    );

    const shard = this.#function("shard", workerMemory, workerTimeout);
    const reduce = this.#function("reduce", workerMemory, workerTimeout);
    const solvers = this.#solvers.map((solver) => this.#solverFunction(solver, driverTimeout));
    const invoked = [shard, reduce, ...solvers.map(({ made }) => made)].map(({ functionArn }) => functionArn);
    const invokeWorkers = (): PolicyStatement => allow(["lambda:InvokeFunction"], invoked);
    const workers: Workers = {
      bucket: this.bucket.bucketName,
      shardFunction: shard.functionName,
      reduceFunction: reduce.functionName,
      workerMemory,
      workerTimeout: workerTimeout.toSeconds(),
    };
    const stack = Stack.of(this);
    const driver = this.#function("drive", DRIVER_MEMORY_MB, driverTimeout, [invokeWorkers()]);
    driver.addEnvironment("WORKERS", stack.toJsonString(workers));
    this.stateMachine = driveLoop(this, driver, driverTimeout);

    const executions = stack.formatArn({
      service: "states",
      resource: "execution",
      resourceName: `${this.stateMachine.stateMachineName}:*`,
      arnFormat: ArnFormat.COLON_RESOURCE_NAME,
    });
    this.operatorPolicy = new ManagedPolicy(this, "Operator", {
      description: "Runs and manages quakesweep studies",
      statements: [
        ...bucketStatements(this.bucket, BUCKET_ACCESS.operator),
        invokeWorkers(),
        allow(["cloudformation:DescribeStacks"], [stack.stackId]),
        allow(["states:StartExecution"], [this.stateMachine.stateMachineArn]),
        allow(["states:DescribeExecution", "states:StopExecution"], [executions]),
        allow(["lambda:GetAccountSettings"], ["*"]),
      ],
    });
    acknowledgeKeys(this.operatorPolicy, this.#idOf(this.bucket), BUCKET_ACCESS.operator);
    acknowledge(
      this.operatorPolicy,
      "IAM5[Resource::*]",
      "lambda:GetAccountSettings, which reads the concurrency quota, takes no resource.",
    );
    const executionFinding = `arn:<AWS::Partition>:states:<AWS::Region>:<AWS::AccountId>:execution:<${this.#idOf(this.stateMachine)}.Name>:*`;
    acknowledge(
      this.operatorPolicy,
      `IAM5[Resource::${executionFinding}]`,
      "Executions of this one state machine are named at run time.",
    );

    const deployment: Deployment = {
      ...workers,
      engine: engineVersion,
      plugins: this.#modules.flatMap(({ versions }) => Object.values(versions).map((each) => each.slice(-8))),
      solvers: solvers.map(({ deployed }) => deployed),
      stateMachine: this.stateMachine.stateMachineArn,
    };
    new CfnOutput(this, "Deployment", { description: DEPLOYMENT_OUTPUT, value: stack.toJsonString(deployment) });
    new CfnOutput(this, "OperatorPolicy", {
      description: "Attach this to whoever runs the command",
      value: this.operatorPolicy.managedPolicyArn,
    });
  }

  /** A resource's logical id, by which cdk-nag names its findings. */
  #idOf(construct: Construct): string {
    return Stack.of(this).getLogicalId(construct.node.defaultChild as CfnElement);
  }

  /** A function's log group, its role, and the name of its bucket. */
  #commonOptions(
    scope: Construct,
    name: keyof typeof BUCKET_ACCESS,
    more: readonly PolicyStatement[],
  ): FunctionOptions {
    const logGroup = new LogGroup(scope, "Logs", {
      retention: this.#props.logRetention ?? RetentionDays.ONE_MONTH,
      removalPolicy: RemovalPolicy.DESTROY,
    });
    const statements = [
      allow(["logs:CreateLogStream", "logs:PutLogEvents"], [logGroup.logGroupArn]),
      ...bucketStatements(this.bucket, BUCKET_ACCESS[name]),
      ...more,
    ];
    const role = new Role(scope, "Role", {
      assumedBy: new ServicePrincipal("lambda.amazonaws.com"),
      inlinePolicies: { work: new PolicyDocument({ statements }) },
    });
    acknowledgeKeys(role, this.#idOf(this.bucket), BUCKET_ACCESS[name]);
    acknowledge(
      scope,
      "L1",
      "Node 24 is the runtime on which the bundles are tested to give the same bytes as a local run.",
    );
    // No concurrency is reserved, since that fails the deploy of an account whose quota is 10.
    return { role, logGroup, environment: { BUCKET: this.bucket.bucketName } };
  }

  #function(
    name: HandlerName,
    memorySize: number,
    timeout: Duration,
    more: readonly PolicyStatement[] = [],
  ): LambdaFunction {
    const scope = new Construct(this, name);
    const settings = {
      ...this.#commonOptions(scope, name, more),
      runtime: Runtime.NODEJS_24_X,
      architecture: Architecture.ARM_64,
      handler: "index.handler",
      memorySize,
      timeout,
    };
    const [modules, solvers] = [name === "reduce" ? [] : this.#modules, name === "drive" ? this.#solvers : []];
    return withCode(
      (folder) => writeHandler(folder, name, modules, solvers),
      (folder) => new LambdaFunction(scope, "Function", { ...settings, code: Code.fromAsset(folder) }),
    );
  }

  #solverFunction(solver: Solver, driverTimeout: Duration): { made: LambdaFunction; deployed: DeployedSolver } {
    const { spec, version } = solver;
    const { architecture, memory, timeout } = functionSettings(spec);
    if (timeout > driverTimeout.toSeconds())
      throw new Error(
        `driverTimeout must be at least the ${timeout} s of ${spec.name}, so that the driver outlasts it`,
      );
    const scope = new Construct(this, `solver-${spec.name}`);
    const made = solverFunction(scope, solver, this.#commonOptions(scope, "solver", []));
    const sizes = { architecture, workerMemory: memory, workerTimeout: timeout };
    const settings = settingsFingerprint(solver);
    return { made, deployed: { name: spec.name, version, settings, shardFunction: made.functionName, ...sizes } };
  }
}
