import { readdirSync } from "node:fs";
import { App, Validations } from "aws-cdk-lib";
import { Match, Template } from "aws-cdk-lib/assertions";
import { AwsSolutionsChecks } from "cdk-nag";
import { expect, test } from "vitest";
import { addStack } from "../../infra/stack.ts";
import { launch } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";
import { ROOT } from "../support/shared.ts";

test("cdk synth works offline", async () => {
  const out = scratch();
  // Any call that the CDK did make would go to a closed port on loopback.
  const env = {
    AWS_ENDPOINT_URL: "http://127.0.0.1:1",
    AWS_MAX_ATTEMPTS: "1",
    CDK_HOME: scratch(),
    CDK_DISABLE_VERSION_CHECK: "1",
  };
  const { code, stderr } = await launch(
    "npx",
    ["cdk", "synth", "--quiet", "--no-notices", "--no-lookups", "--no-version-reporting", "--output", out],
    { cwd: ROOT, env },
  ).done;
  expect(code, stderr).toBe(0);
  expect(readdirSync(out)).toContain("Quakesweep.template.json");
});

test("cdk-nag passes, and would not pass an open bucket", async () => {
  const checked = (change) => {
    const app = new App({ outdir: scratch() });
    change(addStack(app));
    Validations.of(app).addPlugins(new AwsSolutionsChecks(app));
    return () => app.synth();
  };
  expect(checked(() => {})).not.toThrow();
  const { Bucket } = await import("aws-cdk-lib/aws-s3");
  expect(checked((stack) => new Bucket(stack, "Open"))).toThrow(/AwsSolutions-S10/);
});

test("the bucket is private, encrypted, TLS-only and kept, and the functions are arm64 on Node 24 with bounded logs", () => {
  const template = Template.fromStack(addStack(new App({ outdir: scratch() })));
  template.hasResource("AWS::S3::Bucket", {
    DeletionPolicy: "Retain",
    Properties: {
      BucketEncryption: Match.anyValue(),
      PublicAccessBlockConfiguration: {
        BlockPublicAcls: true,
        BlockPublicPolicy: true,
        IgnorePublicAcls: true,
        RestrictPublicBuckets: true,
      },
      LifecycleConfiguration: { Rules: [{ Prefix: "partial/", ExpirationInDays: 30, Status: "Enabled" }] },
    },
  });
  const deny = Match.objectLike({ Effect: "Deny", Condition: { Bool: { "aws:SecureTransport": "false" } } });
  template.hasResourceProperties("AWS::S3::BucketPolicy", { PolicyDocument: { Statement: [deny] } });
  const settings = { Runtime: "nodejs24.x", Architectures: ["arm64"], ReservedConcurrentExecutions: Match.absent() };
  template.resourcePropertiesCountIs("AWS::Lambda::Function", settings, 3);
  template.resourcePropertiesCountIs("AWS::Logs::LogGroup", { RetentionInDays: 30 }, 3);
  expect(JSON.stringify(template.findResources("AWS::StepFunctions::StateMachine"))).toContain(
    "Lambda.TooManyRequestsException",
  );
});
