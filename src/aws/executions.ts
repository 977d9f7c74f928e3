import { DescribeExecutionCommand, SFNClient, StartExecutionCommand, StopExecutionCommand } from "@aws-sdk/client-sfn";
import { type Connection, controlConfig } from "./connect.ts";
import type { Settings } from "./pass.ts";
import { withAwsErrors } from "./problems.ts";

const clientOf = (connection: Connection): SFNClient => new SFNClient(controlConfig(connection));

/** Hands a run to the state machine. With one name, a retried call starts nothing twice. Returns the execution's ARN. */
export async function startExecution(connection: Connection, runId: string, settings: Settings): Promise<string> {
  const command = new StartExecutionCommand({
    stateMachineArn: connection.deployment.stateMachine,
    name: `${runId}-${Date.now()}`,
    input: JSON.stringify({ runId, settings }),
  });
  return (await withAwsErrors("states:StartExecution", clientOf(connection).send(command))).executionArn as string;
}

export async function describeExecution(
  connection: Connection,
  executionArn: string | undefined,
): Promise<{ running: boolean; cause?: string }> {
  if (!executionArn) return { running: false };
  // Step Functions forgets an execution some time after its end.
  const described = clientOf(connection)
    .send(new DescribeExecutionCommand({ executionArn }))
    .catch((error) => (error.name === "ExecutionDoesNotExist" ? undefined : Promise.reject(error)));
  const execution = await withAwsErrors("states:DescribeExecution", described);
  return { running: execution?.status === "RUNNING", cause: execution?.cause };
}

export async function stopExecution(connection: Connection, executionArn: string): Promise<void> {
  await withAwsErrors("states:StopExecution", clientOf(connection).send(new StopExecutionCommand({ executionArn })));
}
