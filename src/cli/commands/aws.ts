import type { Command } from "commander";
import type { DeployOptions } from "../../../infra/deploy.ts";
import { shellWord } from "../../common/display.ts";
import type { ExecutionOptions, StackOptions } from "../../runs/options.ts";
import { type Flags, optionsOf, subcommand, withPluginFlag, withStackFlags } from "../flags.ts";
import { emit, objectTable, say, sayIdle } from "../terminal.ts";

const doctorCommand = ({ stack, region, profile }: StackOptions): string =>
  `quakesweep doctor --stack ${stack} --region ${region}${profile ? ` --profile ${shellWord(profile)}` : ""}`;

export function addAwsCommands(program: Command): void {
  withStackFlags(
    subcommand(program, "doctor", "check AWS credentials, stack, versions and quota, and say how to mend each"),
  ).action(async (flags: Flags<ExecutionOptions>) => {
    if (flags.runner === "local") sayIdle(flags, ["runner"], "doctor checks AWS");
    const checks = await (await import("../../aws/doctor.ts")).diagnose({ ...flags, onNotice: say });
    emit(flags, { checks }, () => objectTable(checks));
    if (checks.some((check) => check.result === "failed")) process.exitCode = 1;
  });

  withPluginFlag(
    withStackFlags(
      subcommand(program, "deploy [cdk-arguments...]", "deploy the AWS stack; arguments after -- go to cdk deploy"),
    ),
  )
    .option("--yes", "change the account without asking")
    .option("--synth <dir>", "only write the template and bundles to this folder")
    .action(async (extra: string[], flags: Flags<DeployOptions & { runner?: string }>) => {
      if (flags.runner === "local") sayIdle(flags, ["runner"], "deploy is for AWS");
      if (flags.synth) sayIdle(flags, ["profile", "yes"], "--synth deploys nothing");
      if (flags.synth && extra.length > 0) say(`Warning: ${extra.join(" ")} has no effect: --synth deploys nothing.`);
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
