// Synthesises the real stack, and reads from its template what the stand-ins must run.

import { join } from "node:path";
import { App } from "aws-cdk-lib";
import { CODE_IN_CONTEXT } from "../infra/bundle.ts";
import type { QuakesweepProps } from "../infra/quakesweep.ts";
import { addStack } from "../infra/stack.ts";
import { ACCOUNT, arnOf, BUCKET, OPERATOR_KEY, REGION } from "./names.ts";

export interface Statement {
  readonly Action: string | string[];
  readonly Resource: string | string[];
}

export interface EmulatedFunction {
  readonly name: string;
  readonly role: string;
  readonly folder: string;
  readonly handler: string;
  readonly runtime: string;
  readonly timeout: number;
  readonly environment: Record<string, string>;
}

export interface EmulatedStack {
  readonly name: string;
  readonly arn: string;
  readonly functions: readonly EmulatedFunction[];
  readonly machine: { readonly role: string; readonly definition: object };
  /** By access key. */
  readonly policies: Record<string, Statement[]>;
  readonly outputs: { Description: string; Value: string }[];
}

interface Resource {
  readonly Type: string;
  readonly Properties: {
    readonly Role: string;
    readonly RoleArn: string;
    readonly Code: { readonly S3Key?: string; readonly ImageUri?: { readonly "Fn::Sub": string } };
    readonly Handler?: string;
    readonly Runtime?: string;
    readonly Timeout: number;
    readonly Environment: { readonly Variables: Record<string, string> };
    readonly DefinitionString: string;
    readonly PolicyDocument: { readonly Statement: Statement[] };
    readonly Policies: readonly Pick<Resource["Properties"], "PolicyDocument">[];
  };
}

/** Does CloudFormation's part: each resource is named for its logical id. */
function resolved(node: unknown, types: Record<string, string>, stackArn: string): unknown {
  const again = (each: unknown): unknown => resolved(each, types, stackArn);
  if (Array.isArray(node)) return node.map(again);
  if (node === null || typeof node !== "object") return node;
  const {
    Ref: ref,
    "Fn::GetAtt": attribute,
    "Fn::Join": parts,
  } = node as { Ref?: string; "Fn::GetAtt"?: string[]; "Fn::Join"?: [string, unknown[]] };
  if (parts) return parts[1].map(again).join(parts[0]);
  const id = ref ?? attribute?.[0];
  if (id === undefined) return Object.fromEntries(Object.entries(node).map(([key, value]) => [key, again(value)]));
  const wantsArn = attribute?.[1] === "Arn";
  if (types[id] === "AWS::S3::Bucket") return wantsArn ? `arn:aws:s3:::${BUCKET}` : BUCKET;
  if (types[id] === "AWS::Lambda::Function" && wantsArn) return arnOf("lambda", `function:${id}`);
  if (types[id] === "AWS::StepFunctions::StateMachine" && ref) return arnOf("states", `stateMachine:${id}`);
  return (
    { "AWS::Partition": "aws", "AWS::Region": REGION, "AWS::AccountId": ACCOUNT, "AWS::StackId": stackArn }[id] ?? id
  );
}

/** An image is not built. Its function's code is taken from the build context. */
const assetOf = ({ S3Key, ImageUri }: Resource["Properties"]["Code"]): string =>
  S3Key
    ? `asset.${S3Key.replace(".zip", "")}`
    : join(`asset.${ImageUri?.["Fn::Sub"].split(":").at(-1)}`, CODE_IN_CONTEXT);

export function synthesise(outdir: string, props: QuakesweepProps): EmulatedStack {
  const app = new App({ outdir });
  const { stackName: name } = addStack(app, undefined, props);
  const { template } = app.synth().getStackByName(name);
  const arn = arnOf("cloudformation", `stack/${name}/emulated`);
  const types = Object.fromEntries(
    Object.entries<Resource>(template.Resources).map(([id, resource]) => [id, resource.Type]),
  );
  const { Resources, Outputs } = resolved(template, types, arn) as {
    Resources: Record<string, Resource>;
    Outputs: Record<string, EmulatedStack["outputs"][number]>;
  };
  const ofType = (type: string): [string, Resource["Properties"]][] =>
    Object.keys(types).flatMap((id) => (types[id] === `AWS::${type}` ? [[id, Resources[id].Properties]] : []));
  const [[, machine]] = ofType("StepFunctions::StateMachine");
  return {
    name,
    arn,
    functions: ofType("Lambda::Function").map(([id, { Role, Code, Handler, Runtime, Timeout, Environment }]) => ({
      name: id,
      role: Role,
      folder: join(outdir, assetOf(Code)),
      handler: Handler ?? "index.handler",
      runtime: Runtime ?? "nodejs24.x",
      timeout: Timeout,
      environment: Environment.Variables,
    })),
    machine: { role: machine.RoleArn, definition: JSON.parse(machine.DefinitionString) },
    policies: {
      ...Object.fromEntries(
        ofType("IAM::Role").map(([id, role]) => [
          id,
          role.Policies.flatMap((policy) => policy.PolicyDocument.Statement),
        ]),
      ),
      [OPERATOR_KEY]: ofType("IAM::ManagedPolicy")[0][1].PolicyDocument.Statement,
    },
    outputs: Object.values(Outputs),
  };
}
