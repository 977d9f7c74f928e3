import { readFileSync, writeFileSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { type Case, type Result, runCase } from "./case.ts";
import { type Section, withTables } from "./page.ts";
import { resultText, summaryText } from "./terminal.ts";

export interface Group {
  readonly title: string;
  /** Its folder in cases/. */
  readonly folder: string;
  readonly cases: readonly Case[];
}

type Print = (text: string) => void;

function parse(args: readonly string[], groups: readonly Group[], print: Print): Command {
  const list = groups.map(({ folder, cases }) => `${folder}: ${cases.map(({ name }) => name).join(", ")}`).join("\n");
  const command = new Command("npm run verify --")
    .description("Compares quakesweep's results with closed forms, published values and other programs.")
    .argument("[names...]", "the cases or groups to run (default: all)")
    .option("--all-rows", "print every row of a long comparison, and not only its worst")
    .option("--write", "rewrite the tables of docs/validation.md")
    .addHelpText("after", `\nThe groups and their cases:\n${list}`)
    .configureOutput({ writeOut: print, writeErr: print })
    .exitOverride()
    .parse(args, { from: "user" });
  const known = groups.flatMap(({ folder, cases }) => [folder, ...cases.map(({ name }) => name)]);
  const unknown = command.args.find((name) => !known.includes(name));
  if (unknown !== undefined) command.error(`error: no case or group is named "${unknown}". Choose from:\n${list}`);
  if (command.opts().write && command.args.length > 0) command.error("error: --write needs every case; give no name");
  return command;
}

/** Whether the page has these results, after any rewriting. */
function checkPage(path: string, sections: readonly Section[], write: boolean, print: Print): boolean {
  const page = readFileSync(path, "utf8").replaceAll("\r\n", "\n");
  const wanted = withTables(page, sections);
  if (page === wanted) return true;
  if (write) writeFileSync(path, wanted);
  print(write ? `Wrote ${path}.` : `FAILED: ${path} does not show these results. Run: npm run verify -- --write`);
  return write;
}

/** Returns the exit code: 0 if all passed, 1 for a failure, and 2 for bad arguments. */
export async function verify(
  args: readonly string[],
  groups: readonly Group[],
  page: string,
  print: Print,
): Promise<number> {
  let command: Command;
  try {
    command = parse(args, groups, print);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    throw error;
  }
  const { allRows = false, write = false } = command.opts<{ allRows?: boolean; write?: boolean }>();
  const names = command.args;
  const sections: Section[] = [];
  for (const { cases, ...group } of groups) {
    const results: Result[] = [];
    for (const each of cases) {
      if (names.length > 0 && !names.includes(each.name) && !names.includes(group.folder)) continue;
      const result = await runCase(each);
      print(resultText(result, allRows));
      results.push(result);
    }
    sections.push({ ...group, results });
  }
  const results = sections.flatMap((section) => section.results);
  print(summaryText(results));
  if (results.length === 0 || !results.every(({ passed }) => passed)) return 1;
  return names.length > 0 || checkPage(page, sections, write, print) ? 0 : 1;
}
