// A solver's function in the template. No image is built.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { App, Validations } from "aws-cdk-lib";
import { Match, Template } from "aws-cdk-lib/assertions";
import { AwsSolutionsChecks } from "cdk-nag";
import { expect, test } from "vitest";
import { addStack } from "../../infra/stack.ts";
import { readSolver } from "../../src/analyses/solver/solver.ts";
import { solverProblems, timeoutWarnings } from "../../src/aws/solver-function.ts";
import { cli, launch } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";

const LAYER = "arn:aws:lambda:us-east-1:123456789012:layer:solver:3";
const elf = (machine) => Buffer.concat([Buffer.from("\x7fELF"), Buffer.alloc(14), Buffer.from([machine, 0])]);
const FILES = {
  Dockerfile: "FROM debian",
  Alpine: "FROM alpine:3",
  "m.py": "#!/usr/bin/env python3\n",
  arm: elf(183),
  "a.exe": "MZ",
  "runs/x": "",
};

const solverFile = (spec) =>
  join(
    scratch({
      ...FILES,
      "a.yaml": JSON.stringify({
        name: "a",
        command: ["my-solver"],
        files: ["m.py", "arm", "a.exe"],
        outputs: { v: "" },
        ...spec,
      }),
    }),
    "a.yaml",
  );

test("an image and a function with layers have their settings, pass cdk-nag, and the image's entry point checks its program", async () => {
  const lambda = { dockerfile: "Dockerfile", architecture: "arm64", memory: 4096, disk: 2048, timeout: 900 };
  const outdir = scratch();
  const app = new App({ outdir });
  const stack = addStack(app, "S", {
    plugins: [solverFile({ lambda }), solverFile({ name: "b", timeout: 30, lambda: { layers: [LAYER] } })],
  });
  Validations.of(app).addPlugins(new AwsSolutionsChecks(app));
  const template = Template.fromStack(stack);
  const has = (properties) => template.hasResourceProperties("AWS::Lambda::Function", properties);
  has({
    PackageType: "Image",
    Architectures: ["arm64"],
    MemorySize: 4096,
    EphemeralStorage: { Size: 2048 },
    Timeout: 900,
  });
  has({ Layers: [LAYER], Runtime: "nodejs24.x", Architectures: ["x86_64"], Timeout: 90, PackageType: Match.absent() });

  const [{ source }] = Object.values(JSON.parse(readFileSync(join(outdir, "S.assets.json"), "utf8")).dockerImages);
  const context = join(outdir, source.directory);
  expect([source.platform, readdirSync(context).sort()]).toEqual([
    "linux/arm64",
    ["Dockerfile", "_quakesweep", "a.exe", "arm", "m.py"],
  ]);
  const [, ...args] = JSON.parse(/^RUN (\[.*)/m.exec(readFileSync(join(context, "Dockerfile"), "utf8"))[1]);
  const check = (PATH) =>
    launch(
      process.execPath,
      args.map((arg) => arg.replace("/quakesweep", join(context, "_quakesweep"))),
      { env: { PATH } },
    ).done;
  expect(await check("/nowhere")).toMatchObject({ code: 1, stderr: expect.stringContaining("no program my-solver") });
  const bin = scratch();
  await launch("ln", ["-s", "/bin/sh", join(bin, "my-solver")]).done;
  expect((await check(bin)).code).toBe(0);
});

test.each([
  [{}, /Lambda does not have my-solver; give lambda.dockerfile/],
  [{ command: ["./m.py"] }, /does not have .*python3/],
  [{ command: ["arm"] }, /built for arm64, and lambda.architecture is x86_64/],
  [{ command: ["a.exe"] }, /not a Linux program/],
  [{ lambda: { dockerfile: "Gone" } }, /no Dockerfile Gone/],
  [{ lambda: { dockerfile: "Alpine" } }, /lacks glibc/],
  [
    { lambda: { dockerfile: "Dockerfile", layers: [LAYER.replace("us-east-1", "eu-west-1")] } },
    /either a dockerfile or layers/,
  ],
  [{ lambda: { layers: ["python"] } }, /must be an ARN/],
  [{ lambda: { layers: [LAYER] } }, /is in us-east-1, and the stack in eu-west-1/],
  [{ command: ["node", "x.js"] }, /^$/],
  [{ command: ["arm"], lambda: { architecture: "arm64" } }, /^$/],
])("before a deploy, %j", (spec, problem) => {
  expect(solverProblems(readSolver(solverFile(spec)), "eu-west-1").join()).toMatch(problem);
});

test("a time limit that Lambda cannot give draws a warning", () => {
  const counts = [1, 600, 860, 900].map((timeout) => timeoutWarnings(readSolver(solverFile({ timeout })).spec).length);
  expect(counts).toEqual([0, 0, 0, 1]);
});

test("deploy says that Docker or a plugin's files are missing, before it calls AWS", async () => {
  const plugin = 'import "node:fs"; export default { name: "p", parameters: {}, outputs: {}, solve() {} };';
  const plugins = [solverFile({ lambda: { dockerfile: "Dockerfile" } }), join(scratch({ "p.mjs": plugin }), "p.mjs")];
  const env = { CDK_DOCKER: "no-such-docker", AWS_ENDPOINT_URL: "http://127.0.0.1:1" };
  const { code, stderr } = await cli(["deploy", "--yes", ...plugins.flatMap((path) => ["--plugin", path])], { env });
  expect([code, stderr]).toEqual([2, expect.stringMatching(/lists no files.*no-such-docker, which is not installed/s)]);
});
