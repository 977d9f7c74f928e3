import { Duration } from "aws-cdk-lib";
import { PolicyDocument, Role, ServicePrincipal } from "aws-cdk-lib/aws-iam";
import type { IFunction } from "aws-cdk-lib/aws-lambda";
import { Choice, Condition, DefinitionBody, Fail, StateMachine, Succeed, Timeout } from "aws-cdk-lib/aws-stepfunctions";
import { LambdaInvoke } from "aws-cdk-lib/aws-stepfunctions-tasks";
import type { Construct } from "constructs";
import { acknowledge, allow } from "./permissions.ts";

/** Calls the driver until it has solved and reduced the run, or has given up. */
export function driveLoop(scope: Construct, driver: IFunction, timeout: Duration): StateMachine {
  const drive = new LambdaInvoke(scope, "Drive", {
    lambdaFunction: driver,
    payloadResponseOnly: true,
    retryOnServiceExceptions: false,
    taskTimeout: Timeout.duration(timeout.plus(Duration.minutes(1))),
  })
    // A pass starts from what is stored, so any pass may be repeated.
    .addRetry({
      errors: ["Lambda.TooManyRequestsException"],
      interval: Duration.seconds(2),
      backoffRate: 1.5,
      maxAttempts: 30,
      maxDelay: Duration.minutes(1),
    })
    // A function that has been idle for weeks takes up to two minutes to wake. This waits nearly eight.
    .addRetry({
      errors: ["CodeArtifactUserPending", "ResourceNotReady", "ResourceConflict"].map(
        (name) => `Lambda.${name}Exception`,
      ),
      interval: Duration.seconds(2),
      backoffRate: 1.5,
      maxAttempts: 20,
      maxDelay: Duration.seconds(30),
    })
    .addRetry({ errors: ["States.ALL"], interval: Duration.seconds(1), backoffRate: 1.5, maxAttempts: 8 });
  const next = new Choice(scope, "Finished?")
    .when(Condition.stringEquals("$.status", "more"), drive)
    .when(Condition.stringEquals("$.status", "complete"), new Succeed(scope, "Complete"))
    .otherwise(new Fail(scope, "Incomplete", { error: "Incomplete", cause: "The run ended before it was complete." }));

  const role = new Role(scope, "LoopRole", {
    assumedBy: new ServicePrincipal("states.amazonaws.com"),
    inlinePolicies: {
      drive: new PolicyDocument({ statements: [allow(["lambda:InvokeFunction"], [driver.functionArn])] }),
    },
  });
  // The task would otherwise grant every version and alias of the driver too.
  const machine = new StateMachine(scope, "Loop", {
    definitionBody: DefinitionBody.fromChainable(drive.next(next)),
    role: role.withoutPolicyUpdates(),
  });
  acknowledge(
    machine,
    "SF1",
    "A standard machine keeps its own history, and the driver logs to CloudWatch; delivery of logs would need a wildcard policy.",
  );
  acknowledge(machine, "SF2", "The machine has one task, so a trace would show nothing that its history does not.");
  return machine;
}
