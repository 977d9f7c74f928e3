import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Command } from "commander";
import { shellWord } from "../../common/display.ts";
import { InputError } from "../../common/errors.ts";
import { packageRoot } from "../../common/package-root.ts";
import { suggest } from "../../common/words.ts";
import { writing } from "../../files/disk.ts";
import { writeWhole } from "../../files/write.ts";
import { presetNames, presetPath } from "../../study/presets.ts";
import { subcommand } from "../flags.ts";
import { type Common, emit, say } from "../terminal.ts";

const SCHEMA_FILE = "quakesweep.schema.json";

export function addInitCommand(program: Command): void {
  subcommand(program, "init <preset> [file]", `write a preset as a study file to edit: ${presetNames().join(", ")}`)
    .option("--out <file>", "the file to write (default: PRESET.yaml)")
    .action((preset: string, named: string | undefined, flags: Common & { out?: string }) => {
      const source = presetPath(preset);
      if (!source) throw new InputError(`there is no preset ${preset}; ${suggest(preset, presetNames())}`);
      if (flags.out && named && flags.out !== named) say(`Warning: ${named} has no effect: --out names the file.`);
      const file = flags.out ?? named ?? `${preset}.yaml`;
      if (existsSync(file)) throw new InputError(`${file}: it exists already; name another file`);
      if (!existsSync(dirname(file))) throw new InputError(`${file}: its folder does not exist; make it first`);
      const text = `# yaml-language-server: $schema=${SCHEMA_FILE}\n${readFileSync(source, "utf8")}`;
      writing(file, () => writeFileSync(file, text, { flag: "wx" }));
      writeWhole(join(dirname(file), SCHEMA_FILE), readFileSync(join(packageRoot(), "dist/study.schema.json")));
      const next = `Run it with: quakesweep run ${shellWord(file)}`;
      emit(flags, { file }, () => `Wrote ${file}, and ${SCHEMA_FILE} for your editor. ${next}`);
    });
}
