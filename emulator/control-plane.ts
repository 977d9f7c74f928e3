// The few calls that no stand-in serves: the stack's outputs, the caller, the account's quota, and starting an execution.

import type { Account } from "./account.ts";
import { accountOf, callerArn } from "./account.ts";
import { type Call, errorReply, escapeXml, type Reply } from "./calls.ts";
import type { EmulatedStack } from "./template.ts";

export interface Execution {
  status: string;
  cause?: string;
}

export interface StateMachine {
  start(arn: string, input: string): void;
  describe(arn: string): Execution | undefined;
  stop(arn: string): void;
}

export interface ControlPlane {
  readonly stack: EmulatedStack;
  readonly machine: StateMachine;
  quota: number;
  account: Account;
}

const json = (value: object): Reply => ({ status: 200, body: JSON.stringify(value) });

const xml = (action: string, result: string): Reply => ({
  status: 200,
  body: `<${action}Response><${action}Result>${result}</${action}Result></${action}Response>`,
});

function describeStacks(call: Call, { stack, account }: ControlPlane): Reply {
  const name = call.resource.split("/")[1];
  const isOurs = call.resource === stack.arn;
  const status = isOurs ? "CREATE_COMPLETE" : name === "CDKToolkit" && account.toolkit;
  if (!status) return errorReply(call, 400, "ValidationError", `Stack with id ${name} does not exist`);
  const members = (isOurs ? stack.outputs : []).map(
    ({ Description, Value }) =>
      `<member><Description>${escapeXml(Description)}</Description><OutputValue>${escapeXml(Value)}</OutputValue></member>`,
  );
  const described = `<StackName>${name}</StackName><StackStatus>${status}</StackStatus><Outputs>${members.join("")}</Outputs>`;
  return xml("DescribeStacks", `<Stacks><member>${described}</member></Stacks>`);
}

export function answerControl(call: Call, plane: ControlPlane): Reply {
  if (call.service === "cloudformation") return describeStacks(call, plane);
  if (call.service === "sts")
    return xml("GetCallerIdentity", `<Account>${accountOf(call.caller)}</Account><Arn>${callerArn(call.caller)}</Arn>`);
  if (call.service === "lambda")
    return json({ AccountLimit: { ConcurrentExecutions: plane.quota, UnreservedConcurrentExecutions: plane.quota } });
  if (call.action === "states:StartExecution") {
    const { name, input } = JSON.parse(call.body.toString());
    const arn = `${call.resource.replace(":stateMachine:", ":execution:")}:${name}`;
    if (!plane.machine.describe(arn)) plane.machine.start(arn, input);
    return json({ executionArn: arn });
  }
  const execution = plane.machine.describe(call.resource);
  if (!execution) return errorReply(call, 400, "ExecutionDoesNotExist", call.resource);
  if (call.action === "states:StopExecution") plane.machine.stop(call.resource);
  return json(execution);
}
