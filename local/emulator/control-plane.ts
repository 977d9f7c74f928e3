// The few calls that no stand-in serves: the stack's outputs, the account's quota, and starting an execution.

import { type Call, errorReply, escapeXml, type Reply } from "./calls.ts";
import type { HostRequest } from "./host.ts";
import { REGION } from "./names.ts";
import type { EmulatedStack } from "./template.ts";

export interface Execution {
  readonly input: string;
  status: string;
  cause?: string;
}

export interface ControlPlane {
  readonly stack: EmulatedStack;
  readonly executions: Map<string, Execution>;
  quota: number;
  tellHost(request: HostRequest): void;
}

const json = (value: object): Reply => ({ status: 200, body: JSON.stringify(value) });

function describeStacks(call: Call, { name, arn, outputs }: EmulatedStack): Reply {
  if (call.resource !== arn || call.region !== REGION)
    return errorReply(call, 400, "ValidationError", `Stack with id ${call.resource.split("/")[1]} does not exist`);
  const members = outputs.map(
    ({ Description, Value }) =>
      `<member><Description>${escapeXml(Description)}</Description><OutputValue>${escapeXml(Value)}</OutputValue></member>`,
  );
  const stack = `<StackName>${name}</StackName><StackStatus>CREATE_COMPLETE</StackStatus><Outputs>${members.join("")}</Outputs>`;
  return {
    status: 200,
    body: `<DescribeStacksResponse><DescribeStacksResult><Stacks><member>${stack}</member></Stacks></DescribeStacksResult></DescribeStacksResponse>`,
  };
}

export function answerControl(call: Call, plane: ControlPlane): Reply {
  if (call.service === "cloudformation") return describeStacks(call, plane.stack);
  if (call.service === "lambda")
    return json({ AccountLimit: { ConcurrentExecutions: plane.quota, UnreservedConcurrentExecutions: plane.quota } });
  if (call.action === "states:StartExecution") {
    const { name, input } = JSON.parse(call.body.toString());
    const arn = `${call.resource.replace(":stateMachine:", ":execution:")}:${name}`;
    if (!plane.executions.has(arn)) {
      plane.executions.set(arn, { input, status: "RUNNING" });
      plane.tellHost({ kind: "execute", arn, input });
    }
    return json({ executionArn: arn });
  }
  const execution = plane.executions.get(call.resource);
  if (!execution) return errorReply(call, 400, "ExecutionDoesNotExist", call.resource);
  if (call.action === "states:StopExecution") plane.tellHost({ kind: "stop", arn: call.resource });
  return json(execution);
}
