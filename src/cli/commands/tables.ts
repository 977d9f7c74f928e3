import type { Command } from "commander";
import { counted } from "../../common/words.ts";
import type { Change } from "../../results/compare/changes.ts";
import { OUTPUT_OPTIONS } from "../../run-folder/options.ts";
import type { ReduceOptions } from "../../runs/reduce.ts";
import { type Flags, optionsOf, subcommand, withFlags } from "../flags.ts";
import { showResult } from "../show-result.ts";
import { emit, type JsonFlag, objectTable, paragraphs, terminalListener } from "../terminal.ts";

const MOST_CHANGES = 60;

function changesText(name: string, changes: readonly Change[]): string {
  const beyond = changes.filter((change) => change.exceeds).length;
  const without = changes.filter((change) => change.exceeds === null).length;
  const title = `${name}: ${beyond} of ${counted(changes.length, "change")} exceed their interval${without > 0 ? `; ${without} have none` : ""}`;
  const isLong = changes.length > MOST_CHANGES;
  const shown = isLong ? changes.filter((change) => change.exceedsSimultaneous).slice(0, MOST_CHANGES) : changes;
  if (shown.length === 0) return `${title} (--json lists them)`;
  const inWords = (exceeds: boolean | null): string => (exceeds === null ? "no interval" : exceeds ? "yes" : "no");
  const rows = shown.map(({ key, coefficient, a, b, change, interval, exceeds, ...together }) => ({
    ...key,
    "value of": coefficient,
    A: a,
    B: b,
    "A − B": change,
    "±95%": interval,
    "exceeds it": inWords(exceeds),
    "± for all": together.simultaneousInterval,
    moved: inWords(together.exceedsSimultaneous),
  }));
  return `${title}${isLong ? ". These are the first that moved (--json lists all)" : ""}\n${objectTable(rows)}`;
}

export function addTableCommands(program: Command): void {
  for (const [name, made] of [
    ["reduce", "tables"],
    ["report", "report"],
  ]) {
    const description = `rebuild a run's ${made} from its stored cases, without solving again`;
    withFlags(subcommand(program, name, description), OUTPUT_OPTIONS)
      .argument("<dir>", "the run's folder")
      .option("--study <file>", "use the tables and figures of this study file, in place of the run's own")
      .action(async (folder: string, flags: Flags<ReduceOptions>) => {
        const { reduceRun } = await import("../../runs/reduce.ts");
        showResult(await reduceRun(folder, { ...optionsOf<ReduceOptions>(flags), ...terminalListener() }), flags);
      });
  }

  subcommand(program, "compare", "compare the tables of two runs, or those of one run with the published values")
    .argument("<a>", "a run's folder")
    .argument("<b>", "another run's folder, or the word published")
    .option(
      "--fail-on-change",
      "exit with 3 if a value has moved by more than the interval for all the values together",
    )
    .action(async (a: string, b: string, flags: JsonFlag & { readonly failOnChange?: boolean }) => {
      const comparison = await (await import("../../results/compare/compare.ts")).compareRuns(a, b);
      emit(flags, comparison, () =>
        paragraphs(
          `A: ${comparison.a}\nB: ${comparison.b}${comparison.synthetic ? "\nThis comparison rests on synthetic records." : ""}`,
          ...Object.entries(comparison.tables).map(([name, changes]) => changesText(name, changes)),
          comparison.notes.join("\n"),
        ),
      );
      // Without a verdict, a check must not pass.
      if (flags.failOnChange && comparison.changed !== false) process.exitCode = comparison.changed ? 3 : 1;
    });
}
