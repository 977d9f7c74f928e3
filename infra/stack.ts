import { type App, type Environment, Stack } from "aws-cdk-lib";
import { DEFAULT_STACK } from "../src/aws/sizing.ts";
import { Quakesweep, type QuakesweepProps } from "./quakesweep.ts";

export function addStack(
  app: App,
  name: string = DEFAULT_STACK,
  props: QuakesweepProps = {},
  env?: Environment,
): Stack {
  const stack = new Stack(app, name, { env, description: "Runs quakesweep studies on Lambda and S3" });
  new Quakesweep(stack, "Sweep", props);
  return stack;
}
