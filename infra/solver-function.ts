// The function of one solver of the user's: an image from its Dockerfile, or else Node with its layers.

import { Duration, Size } from "aws-cdk-lib";
import { Platform } from "aws-cdk-lib/aws-ecr-assets";
import {
  Architecture,
  Code,
  DockerImageCode,
  DockerImageFunction,
  type FunctionOptions,
  Function as LambdaFunction,
  LayerVersion,
  Runtime,
} from "aws-cdk-lib/aws-lambda";
import type { Construct } from "constructs";
import type { Solver } from "../src/analyses/solver/solver.ts";
import { functionSettings } from "../src/aws/solver-function.ts";
import { withCode, writeImageContext, writeSolverHandler } from "./bundle.ts";

export function solverFunction(scope: Construct, solver: Solver, common: FunctionOptions): LambdaFunction {
  const { dockerfile, layers } = solver.spec.lambda;
  const { architecture, memory, disk, timeout } = functionSettings(solver.spec);
  const isArm = architecture === "arm64";
  const options: FunctionOptions = {
    ...common,
    architecture: isArm ? Architecture.ARM_64 : Architecture.X86_64,
    memorySize: memory,
    ephemeralStorageSize: Size.mebibytes(disk),
    timeout: Duration.seconds(timeout),
  };
  if (dockerfile !== undefined) {
    const platform = isArm ? Platform.LINUX_ARM64 : Platform.LINUX_AMD64;
    return withCode(
      (folder) => writeImageContext(folder, solver),
      (folder) =>
        new DockerImageFunction(scope, "Function", {
          ...options,
          code: DockerImageCode.fromImageAsset(folder, { platform }),
        }),
    );
  }
  return withCode(
    (folder) => writeSolverHandler(folder, solver),
    (folder) =>
      new LambdaFunction(scope, "Function", {
        ...options,
        runtime: Runtime.NODEJS_24_X,
        handler: "index.handler",
        code: Code.fromAsset(folder),
        layers: layers.map((arn, i) => LayerVersion.fromLayerVersionArn(scope, `Layer${i}`, arn)),
      }),
  );
}
