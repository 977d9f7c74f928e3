import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { App } from "aws-cdk-lib";
import { Template } from "aws-cdk-lib/assertions";
import { expect, test } from "vitest";
import * as z from "zod";
import { addStack } from "../../infra/stack.ts";
import { generate, PICTURES, SCREENSHOT } from "../../scripts/manual/generate.ts";
import { awsStack } from "../../scripts/manual/pictures/aws-stack.ts";
import { commandsPage } from "../../scripts/manual/reference/commands.ts";
import { keysOf, schemaOf } from "../../scripts/manual/reference/json-schema.ts";
import { keyTable } from "../../scripts/manual/reference/keys.ts";
import { commandLine } from "../../src/cli/command-line.ts";
import { studyJsonSchema } from "../../src/study/load/json-schema.ts";
import { scratch } from "../support/scratch.ts";
import { ROOT } from "../support/shared.ts";

test("the generated files of the manual are up to date", async () => {
  const { files } = await generate();
  const textOf = (path) => existsSync(join(ROOT, path)) && readFileSync(join(ROOT, path), "utf8");
  const stale = Object.keys(files).filter((path) => textOf(path) !== files[path]);
  expect(stale, "these files are stale; run `npm run docs`").toEqual([]);
  const others = readdirSync(join(ROOT, PICTURES))
    .map((name) => `${PICTURES}/${name}`)
    .filter((path) => !(path in files));
  expect(others, "a picture is left over or missing; run `npm run docs`").toEqual([SCREENSHOT]);
});

test("the diagram of the stack names each function, state machine and bucket of its template, and no other", () => {
  const template = Template.fromStack(addStack(new App({ outdir: scratch() })));
  const types = {
    Function: "AWS::Lambda::Function",
    "State machine": "AWS::StepFunctions::StateMachine",
    Bucket: "AWS::S3::Bucket",
  };
  const deployed = Object.entries(types).flatMap(([kind, type]) =>
    Object.keys(template.findResources(type)).map((id) => `${kind} (${id.replace(/^Sweep|(Function)?\w{8}$/g, "")})`),
  );
  const drawn = [...awsStack().matchAll(/>([\w ]+ \(\w+\))</g)].map(([, name]) => name);
  expect(drawn.sort(), "change scripts/manual/pictures/aws-stack.ts, and run `npm run docs`").toEqual(deployed.sort());
});

test("a flag, an argument or a key without a description stops the generation", () => {
  const pageWith = (change) => () => {
    const program = commandLine();
    change(program.commands.find((command) => command.name() === "doctor"));
    return commandsPage(program);
  };
  expect(pageWith((command) => command.option("--new <n>"))).toThrow("--new <n> has no description");
  expect(pageWith((command) => command.argument("<new>"))).toThrow("doctor <new> has no description");
  const schema = z.object({ outer: z.array(z.object({ inner: z.number() })).describe("A list") });
  expect(() => keyTable(keysOf(schemaOf(schema)))).toThrow("outer.inner has no description");
});

test("an editor's schema describes each parameter of each analysis", () => {
  const parameters = studyJsonSchema().allOf.flatMap((each) =>
    Object.entries(each.else.properties.parameters.properties),
  );
  expect(parameters.map(([name]) => name)).toContain("pinchForce");
  expect(parameters.filter(([, { description }]) => !description)).toEqual([]);
});
