import type { Command } from "commander";
import type { DeployOptions } from "../../../infra/deploy.ts";
import { shellWord } from "../../common/display.ts";
import { InputError } from "../../common/errors.ts";
import { message, tell } from "../../diagnostics/diagnostic.ts";
import { noEffect } from "../../diagnostics/ignored-options.ts";
import type { ExecutionOptions, StackOptions } from "../../runs/options.ts";
import { ignoredByRunner, STACK_OPTIONS } from "../../runs/options.ts";
import { type Flags, optionsOf, subcommand, withFlags, withPluginFlag } from "../flags.ts";
import { emit, objectTable, say, warnIfGiven } from "../terminal.ts";

const doctorCommand = ({ stack, region, profile }: StackOptions): string =>
  `quakesweep doctor --stack ${stack} --region ${region}${profile ? ` --profile ${shellWord(profile)}` : ""}`;

export function addAwsCommands(program: Command): void {
  const command = (name: string, description: string): Command =>
    withFlags(subcommand(program, name, description), STACK_OPTIONS);

  withPluginFlag(
    command("doctor", "check the AWS credentials, stack, versions, solvers and quota, and say how to fix each problem"),
  ).action(async (flags: Flags<ExecutionOptions>) => {
    if (flags.runner === "local") warnIfGiven(flags, ["runner"], message("doctor-is-for-aws"));
    else tell(say, ...ignoredByRunner({ ...flags, runner: flags.runner ?? "aws" }));
    const checks = await (await import("../../api/runs.ts")).checkStack({ ...optionsOf(flags), onNotice: say });
    emit(flags, { checks }, () => objectTable(checks));
    if (checks.some((check) => check.result === "failed")) process.exitCode = 1;
  });

  withPluginFlag(command("deploy", "deploy the AWS stack"))
    .argument("[cdk-arguments...]", "arguments for cdk deploy; write them after two hyphens (--)")
    .option("--yes", "change the AWS account without asking for confirmation")
    .option("--synth <dir>", "write the template and the bundles to this folder, and deploy nothing")
    .action(async (extra: string[], flags: Flags<DeployOptions & { runner?: string }>) => {
      if (flags.runner === "emulated")
        throw new InputError("The emulator needs no deploy. Give --plugin to run or doctor, with --runner emulated.");
      if (flags.runner === "local") warnIfGiven(flags, ["runner"], message("deploy-is-for-aws"));
      warnIfGiven(flags, ["emulatorDir"], message("emulated-only"));
      if (flags.synth) warnIfGiven(flags, ["profile", "yes"], message("synth-only"));
      if (flags.synth && extra.length > 0) tell(say, noEffect(extra.join(" "), message("synth-only")));
      const done = await (await import("../../../infra/deploy.ts")).deploy({
        ...optionsOf(flags),
        extra,
        onNotice: say,
      });
      emit(flags, done, () =>
        flags.synth
          ? `Wrote the stack ${done.stack} to ${flags.synth}.`
          : `Deployed ${done.stack} to account ${done.account}. Check it with: ${doctorCommand(done)}`,
      );
    });
}
