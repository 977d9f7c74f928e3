import type { Command } from "commander";
import { message, tell } from "../../diagnostics/diagnostic.ts";
import type { CaseChoice } from "../../results/inspect/find-case.ts";
import { asNumber, type Flags, optionsOf, repeated, subcommand, withPluginFlag } from "../flags.ts";
import { emit, paragraphs, say, textTable, warnIfGiven } from "../terminal.ts";

export function addInspectCommand(program: Command): void {
  withPluginFlag(
    subcommand(
      program,
      "inspect",
      "solve one case of a run again, and write its plots and CSV files, or a solver's files",
    ),
  )
    .argument("<dir>", "the run's folder")
    .option("--row <n>", "choose the case by its row in cases.csv, counted from 1", asNumber)
    .option("--record <id>", "choose the case by its record, in place of --row")
    .option("--set <NAME=VALUE>", "choose the case by its value on an axis, in place of --row; repeatable", repeated)
    .option("--out <dir>", "the folder to write (default: inspect/row-N in the run's folder)")
    .option("--png", "write the plots as PNG, in place of SVG")
    .action(async (folder: string, flags: Flags<CaseChoice & { out?: string; png?: boolean }>) => {
      if (flags.row !== undefined) warnIfGiven(flags, ["record", "set"], message("row-names-case"));
      const result = await (await import("../../results/inspect/inspect.ts")).inspectCase(folder, optionsOf(flags));
      tell(say, ...result.diagnostics);
      const { reason, ...values } = result.case;
      const rows = Object.entries(values).flatMap(([name, value]) =>
        value === null ? [] : [[name, value, result.replayed[name]]],
      );
      emit(flags, result, () =>
        paragraphs(
          textTable([`row ${result.row}${result.synthetic ? " (synthetic)" : ""}`, "stored", "replayed"], rows),
          reason ? `Reason: ${reason}` : undefined,
          result.files.join("\n"),
        ),
      );
    });
}
