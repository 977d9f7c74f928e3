import type { Command } from "commander";
import type { TrialCase } from "../../api/trial-case.ts";
import { byteSize, dollars, duration } from "../../common/display.ts";
import { counted, grouped, shortened } from "../../common/words.ts";
import { tell } from "../../diagnostics/diagnostic.ts";
import type { ExecutionOptions, RunOptions } from "../../runs/options.ts";
import { EXECUTION_OPTIONS, RUN_OPTIONS } from "../../runs/options.ts";
import { type Flags, optionsOf, subcommand, withFlags, withOppositeFlags, withReadFlags } from "../flags.ts";
import { showResult } from "../show-result.ts";
import { emit, say, terminalListener } from "../terminal.ts";

const withRunFlags = (command: Command): Command =>
  withReadFlags(withFlags(command.argument("<study>", "a study file, or the name of a preset"), RUN_OPTIONS));

function trialLines({ row, record, command, given, status, values, reason, seconds, folder }: TrialCase): string[] {
  const { shown, more } = shortened(given.files, 12);
  const outputs = Object.entries(values).map(([name, value]) => `, ${name} = ${value}`);
  return [
    "",
    `Trial of row ${row}${record ? `, on ${record}` : ""}: ${command}, in ${duration(seconds)}`,
    `Given:     ${shown.join(", ")}${more ? ` and ${grouped(more)} more` : ""}`,
    `case.json: ${JSON.stringify(given.case)}`,
    `Returned:  ${status}${outputs.join("")}`,
    ...(reason ? [`Reason:    ${reason}`] : []),
    ...(folder ? [`Folder:    ${folder}`] : []),
  ];
}

export function addRunCommands(program: Command): void {
  withRunFlags(subcommand(program, "run", "solve the cases of a study, and write its tables and its report")).action(
    async (study: string, flags: Flags<RunOptions>) => {
      const { runStudy } = await import("../../api/runs.ts");
      showResult(await runStudy(study, { ...optionsOf(flags), ...terminalListener() }), flags);
    },
  );

  withRunFlags(
    subcommand(program, "plan", "show a study's number of cases and its estimated time and cost, without running it"),
  ).action(async (study: string, flags: Flags<RunOptions>) => {
    const plan = await (await import("../../api/plan-study.ts")).planStudy(study, optionsOf(flags));
    tell(say, ...plan.diagnostics);
    const axes = plan.axes.map(
      (each) =>
        Object.entries(each)
          .map(([name, count]) => `${name} (${grouped(count)})`)
          .join(" × ") || "none",
    );
    const estimates = [
      `Local:  about ${duration(plan.local.seconds)} with ${counted(plan.local.jobs, "job")}, in ${counted(plan.local.shards, "shard")}`,
      `AWS:    about ${dollars(plan.aws.dollars)} at us-east-1 prices, in ${counted(plan.aws.shards, "shard")}`,
      `Disk:   about ${byteSize(plan.diskBytes)}`,
    ];
    const hasFailed = plan.trial?.status === "failed";
    if (hasFailed) process.exitCode = 1;
    emit(flags, plan, () =>
      [
        `${plan.name}: ${counted(plan.cases, "case")} of ${plan.analysis}, on ${counted(plan.records, plan.synthetic ? "synthetic record" : "record")}`,
        `Axes:   ${[...new Set(axes)].join("; ")}${axes.length > 1 ? `, in ${counted(axes.length, "variant")}` : ""}`,
        ...(hasFailed ? [] : estimates),
        ...(plan.trial ? trialLines(plan.trial) : []),
      ].join("\n"),
    );
  });

  // With --report defined before --no-report, Commander leaves the option unset unless one of them is given.
  const resume = subcommand(program, "resume", "continue a run that was stopped")
    .argument("<run>", "the run's folder, or its id")
    .option("--report", "write report.html, although the run was started with --no-report");
  withOppositeFlags(withFlags(resume, EXECUTION_OPTIONS))
    .option("--no-tables-only", "write cases.csv, although the run was started with --tables-only")
    .action(async (name: string, flags: Flags<ExecutionOptions>) => {
      const { resumeRun } = await import("../../api/runs.ts");
      showResult(await resumeRun(name, { ...optionsOf(flags), ...terminalListener() }), flags);
    });
}
