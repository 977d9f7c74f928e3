import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Command } from "commander";
import { shellWord } from "../../common/display.ts";
import { InputError } from "../../common/errors.ts";
import { packageRoot } from "../../common/package-root.ts";
import { suggest } from "../../common/words.ts";
import { message, tell } from "../../diagnostics/diagnostic.ts";
import { noEffect } from "../../diagnostics/ignored-options.ts";
import { withDiskErrors } from "../../files/io/disk.ts";
import { writeAtomically } from "../../files/io/write.ts";
import { presetNames, presetPath, starterNames, starterPath } from "../../study/load/presets.ts";
import { subcommand } from "../flags.ts";
import { writeStarterSolver } from "../init-solver.ts";
import { emit, type JsonFlag, say } from "../terminal.ts";

const SCHEMA_FILE = "quakesweep.schema.json";

export function addInitCommand(program: Command): void {
  subcommand(
    program,
    "init",
    "write a study file that you can edit, from a preset or for an analysis; or write a solver",
  )
    .argument("<name>", "the name of a preset or an analysis, or solver for a program of your own")
    .argument("[file]", "the file to write; the same as --out")
    .addHelpText(
      "after",
      () => `\nPresets:\n  ${presetNames().join("\n  ")}\n\nAnalyses:\n  ${starterNames().join("\n  ")}`,
    )
    .option("--out <file>", "the file to write (default: NAME.yaml)")
    .action((preset: string, named: string | undefined, flags: JsonFlag & { out?: string }) => {
      if (flags.out && named && flags.out !== named) tell(say, noEffect(named, message("out-names-file")));
      if (preset === "solver") {
        const written = writeStarterSolver(flags.out ?? named);
        const next = `quakesweep plan ${shellWord(written.study)} --plugin ${shellWord(written.file)}`;
        return emit(flags, written, () => `Wrote ${written.files.join(", ")}. Try one case with: ${next}`);
      }
      const source = presetPath(preset) ?? starterPath(preset);
      if (!source)
        throw new InputError(
          `there is no preset or analysis ${preset}; ${suggest(preset, [...presetNames(), ...starterNames(), "solver"])}`,
        );
      const file = flags.out ?? named ?? `${preset}.yaml`;
      if (existsSync(file)) throw new InputError(`${file}: it exists already; name another file`);
      if (!existsSync(dirname(file))) throw new InputError(`${file}: its folder does not exist; make it first`);
      const text = `# yaml-language-server: $schema=${SCHEMA_FILE}\n${readFileSync(source, "utf8")}`;
      withDiskErrors(file, () => writeFileSync(file, text, { flag: "wx" }));
      writeAtomically(join(dirname(file), SCHEMA_FILE), readFileSync(join(packageRoot(), "dist/study.schema.json")));
      const next = `Run it with: quakesweep run ${shellWord(file)}`;
      emit(flags, { file }, () => `Wrote ${file}, and ${SCHEMA_FILE} for your editor. ${next}`);
    });
}
