import { Command } from "commander";
import { engineVersion } from "../common/version.generated.ts";
import { addAwsCommands } from "./commands/aws.ts";
import { addDesignCommands } from "./commands/design.ts";
import { addIdentifyCommand } from "./commands/identify.ts";
import { addInitCommand } from "./commands/init.ts";
import { addInspectCommand } from "./commands/inspect.ts";
import { addManageCommands } from "./commands/manage.ts";
import { addOneShotCommands } from "./commands/one-shot.ts";
import { addRecordsCommand } from "./commands/records.ts";
import { addRunCommands } from "./commands/run.ts";
import { addTableCommands } from "./commands/tables.ts";
import { warnOfRepeats } from "./flags.ts";
import { say } from "./terminal.ts";

/** Every command with its flags. docs/reference/commands.md is generated from it. */
export function commandLine(): Command {
  const program = new Command("quakesweep")
    .description("Seismic parameter sweeps, reduced to design coefficient tables")
    .version(engineVersion)
    .exitOverride()
    .configureOutput({ outputError: (text) => say(text.trimEnd()) });

  for (const add of [
    addOneShotCommands,
    addRunCommands,
    addInitCommand,
    addRecordsCommand,
    addManageCommands,
    addTableCommands,
    addInspectCommand,
    addDesignCommands,
    addIdentifyCommand,
    addAwsCommands,
  ])
    add(program);
  warnOfRepeats(program, say);

  return program;
}
