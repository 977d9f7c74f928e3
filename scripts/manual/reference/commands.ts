// docs/reference/commands.md, from the definitions that also give --help.

import type { Command, Option } from "commander";
import { commandLine } from "../../../src/cli/command-line.ts";
import { groupBy } from "../../../src/common/collections.ts";
import { presetNames } from "../../../src/study/load/presets.ts";
import { blocks, code, fenced, GENERATED, linkTo, listOf, sentence, table } from "./markdown.ts";

const INTRODUCTION = blocks(
  "# Commands",
  "This page lists every command of quakesweep, with its arguments and flags. For example:",
  fenced("sh", "quakesweep spectrum motions/ --periods 0.5,1,2 --output-unit gal", "quakesweep spectrum --help"),
  "Here `spectrum` is the command, `motions/` is its argument, and `--periods` and `--output-unit` are flags. The second line prints the command's arguments and flags in the terminal.",
  GENERATED,
  "An argument in angle brackets, such as `<study>`, is required. An argument in square brackets, such as `[dir]`, is optional. Three dots mean that you can give several. A flag that is marked as repeatable can be given several times.",
  "Every command takes `--help`, and `--json`, which prints the result as JSON. `quakesweep --version` prints the version.",
);

const leavesOf = (command: Command): Command[] =>
  command.commands.length > 0 ? command.commands.flatMap(leavesOf) : [command];

const titleOf = (command: Command): string =>
  command.parent?.parent ? `${command.parent.name()} ${command.name()}` : command.name();

const helpText = (text: string, owner: string): string =>
  sentence(text, owner).replace(/^[a-z]/, (letter) => letter.toUpperCase());

function flagRow({ flags, description, mandatory, argChoices }: Option): string[] {
  const choices = argChoices && `Write ${listOf(argChoices.map(code), "or")}.`;
  return [code(flags), [helpText(description, flags), choices, mandatory && "Required."].filter(Boolean).join(" ")];
}

const flagTable = (options: readonly Option[]): string => table(["Flag", "Meaning"], options.map(flagRow));

interface Group {
  readonly command: Command;
  readonly heading: string;
  readonly options: readonly Option[];
  readonly text: string;
}

function groupsOf(command: Command): Group[] {
  const options = command.options.filter(({ long }) => long !== "--json");
  return [...groupBy(options, ({ helpGroupHeading = "" }) => helpGroupHeading.replace(/:$/, ""))].map(
    ([heading, members]) => ({ command, heading, options: members, text: flagTable(members) }),
  );
}

function commandSection(command: Command, shared: readonly Group[]): string {
  const title = titleOf(command);
  const terms = command.registeredArguments.map((argument) => {
    const name = `${argument.name()}${argument.variadic ? "..." : ""}`;
    return argument.required ? `<${name}>` : `[${name}]`;
  });
  const argumentRows = command.registeredArguments.map(({ description }, i) => [
    code(terms[i]),
    helpText(description, `${title} ${terms[i]}`),
  ]);
  const isShared = (group: Group): boolean => shared.some(({ text }) => text === group.text);
  const groups = groupsOf(command);
  const links = groups.filter(isShared).map(({ heading }) => `- ${linkTo(heading)}`);
  return blocks(
    `## ${title}`,
    helpText(command.description(), title),
    `Usage: ${code(["quakesweep", title, ...terms, "[flags]"].join(" "))}`,
    table(["Argument", "Meaning"], argumentRows),
    title === "init" && `The presets are ${listOf(presetNames().map(code), "and")}.`,
    flagTable(groups.filter((group) => !isShared(group)).flatMap(({ options }) => options)),
    links.length > 0 && `It takes these shared flags:\n\n${links.join("\n")}`,
  );
}

export function commandsPage(program = commandLine()): string {
  const commands = leavesOf(program);
  const titled = commands.flatMap(groupsOf).filter(({ heading }) => heading);
  const shared = [...groupBy(titled, ({ text }) => text).values()].filter((uses) => uses.length > 1);
  const linkOf = (command: Command): string => linkTo(titleOf(command), code(titleOf(command)));
  const overview = commands.map((command) => [linkOf(command), helpText(command.description(), titleOf(command))]);
  const firsts = shared.map(([first]) => first);
  const sharedSections = shared.map((uses) => {
    const links = uses.map(({ command }) => linkOf(command));
    return blocks(`### ${uses[0].heading}`, `These flags are for ${listOf(links, "and")}.`, uses[0].text);
  });
  return blocks(
    INTRODUCTION,
    table(["Command", "What it does"], overview),
    ...commands.map((command) => commandSection(command, firsts)),
    "## Shared flags",
    ...sharedSections,
  ).concat("\n");
}
