import type { Command } from "commander";
import { costText } from "../../common/display.ts";
import { grouped } from "../../common/words.ts";
import { message, tell, warning } from "../../diagnostics/diagnostic.ts";
import { OUTPUT_OPTIONS } from "../../run-folder/options.ts";
import type { RunStatus } from "../../run-folder/status.ts";
import { AWS_ONLY, type FetchOptions, ignoredByRunner, isRemote, STACK_OPTIONS } from "../../runs/options.ts";
import { type Flags, optionsOf, subcommand, withFlags, withOppositeFlags } from "../flags.ts";
import { failureText, showResult } from "../show-result.ts";
import { emit, objectTable, paragraphs, say, terminalListener, warnIfGiven } from "../terminal.ts";

type Options = Flags<FetchOptions>;

const manage = (): Promise<typeof import("../../api/runs.ts")> => import("../../api/runs.ts");

function statusTable(runs: readonly RunStatus[]): string {
  return objectTable(
    runs.map((run) => ({
      run: run.folder ?? run.id,
      status: run.status,
      solved: run.status === "damaged" ? "" : `${grouped(run.solved)}/${grouped(run.cases)}`,
      runner: run.runner,
      cost: run.runner === "local" ? "" : costText(run.cost),
      started: run.started.slice(0, 16),
      input: run.synthetic ? "synthetic" : "",
    })),
  );
}

function warnOfUnused({ runner }: RunStatus, flags: Options): void {
  if (runner === "local") warnIfGiven(flags, AWS_ONLY, message("local-run"));
  else tell(say, ...ignoredByRunner({ ...flags, runner }));
}

export function addManageCommands(program: Command): void {
  const command = (name: string, description: string): Command =>
    withFlags(subcommand(program, name, description), STACK_OPTIONS);
  const onRun = (name: string, description: string): Command =>
    command(name, description).argument("<run>", "the run's folder, or its id");

  command("runs", "list the runs in a folder, or with --runner aws those in the stack")
    .argument("[dir]", "the folder that holds the runs (default: runs)")
    .action(async (parent: string | undefined, flags: Options) => {
      tell(say, ...ignoredByRunner(flags));
      if (parent && isRemote(flags)) tell(say, warning("ignored-folder", { folder: parent, runner: flags.runner }));
      const runs = await (await manage()).listRuns(parent, flags);
      for (const run of runs)
        if (run.status === "damaged") tell(say, warning("damaged-run", { cause: run.failures[0].message }));
      emit(flags, { runs }, () => (runs.length > 0 ? statusTable(runs) : "There are no runs."));
    });

  onRun("status", "show the progress of a run").action(async (name: string, flags: Options) => {
    const run = await (await manage()).runStatus(name, flags);
    warnOfUnused(run, flags);
    for (const notice of run.notices ?? []) say(notice);
    emit(flags, run, () => paragraphs(statusTable([run]), run.failures.map(failureText).join("\n")));
    if (run.status === "incomplete") process.exitCode = 1;
  });

  onRun("cancel", "stop a run, and keep the cases that are solved").action(async (name: string, flags: Options) => {
    const run = await (await manage()).cancelRun(name, flags);
    warnOfUnused(run, flags);
    emit(flags, run, () =>
      run.status === "complete"
        ? `${run.id} had finished already.`
        : `${run.id} is stopping. quakesweep resume goes on with it.`,
    );
  });

  withOppositeFlags(withFlags(onRun("fetch", "download a finished run from AWS into its folder"), OUTPUT_OPTIONS))
    .option("--out <dir>", "the folder to write (default: the run's own, or runs/ID)")
    .option("--wait", "wait for a detached run to end, and then download it")
    .action(async (name: string, flags: Options) =>
      showResult(await (await manage()).fetchRun(name, { ...optionsOf(flags), ...terminalListener() }), flags),
    );
}
