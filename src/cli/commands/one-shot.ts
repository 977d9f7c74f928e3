import type { Command } from "commander";
import { groupBy } from "../../common/collections.ts";
import { counted } from "../../common/words.ts";
import { message, tell } from "../../diagnostics/diagnostic.ts";
import { isOfOtherRule } from "../../dynamics/hysteresis/parameters.ts";
import type { ModelName } from "../../dynamics/hysteresis/rules.ts";
import type { HistoryOptions } from "../../one-shot/history.ts";
import type { Spectrum } from "../../one-shot/spectrum.ts";
import { asNumber, asNumbers, subcommand } from "../flags.ts";
import {
  asNames,
  asPeriods,
  oneShotOptions,
  RECORD_PATHS,
  withModelFlags,
  withSourceFlags,
} from "../one-shot-flags.ts";
import { emit, type JsonFlag, paragraphs, say, textTable } from "../terminal.ts";

const DEFAULT_SELECTION = { component: "horizontal", sensor: "surface" };

async function showOutcome(
  flags: JsonFlag,
  { skipped, diagnostics, files, synthetic }: Pick<Spectrum, "skipped" | "diagnostics" | "files" | "synthetic">,
  data: object,
  text: () => string,
): Promise<void> {
  const { skipNotices } = await import("../../motion/collection/duplicates.ts");
  tell(say, ...diagnostics, ...skipNotices(skipped, message("listed-in", { where: "--json" })));
  emit(flags, data, () =>
    paragraphs(
      text(),
      synthetic && "This result rests on synthetic records.",
      files.length > 0 && `Wrote ${files.join(" and ")}.`,
    ),
  );
}

/** Prints one table for each quantity and setting, with those in its title. */
function spectrumText({ table: { columns, rows }, parameters }: Spectrum): string {
  const parts = columns.map((heading, i) => ({ i, at: heading.lastIndexOf(": ") })).slice(1);
  const blocks = [...groupBy(parts, ({ i, at }) => columns[i].slice(at + 2))].map(([title, members]) => {
    const head = [columns[0], ...members.map(({ i, at }) => columns[i].slice(0, at))];
    return `${title}\n${textTable(
      head,
      rows.map((row) => [row[0], ...members.map(({ i }) => row[i])]),
    )}`;
  });
  return paragraphs(...blocks, settingsText(parameters));
}

/** It leaves out the keys of other rules. */
const settingsText = (parameters: Spectrum["parameters"]): string =>
  `With ${Object.entries(parameters)
    .filter(([name]) => !isOfOtherRule(parameters.model as ModelName | undefined, name))
    .map(([name, value]) => `${name} ${value}`)
    .join(", ")}.`;

const withOutputs = (command: Command, table: string): Command =>
  command
    .option("--output-unit <unit>", "the units of the results: si (the default), gal (with cm and cm/s) or g")
    .option("--out <file>", `write ${table}, as .csv or .xlsx`)
    .option("--plot <file>", "draw the result, as .svg or .png");

function addSpectrum(program: Command): void {
  const command = subcommand(program, "spectrum", "compute response spectra of records, with no study file")
    .argument("<path...>", RECORD_PATHS)
    .option(
      "--periods <list>",
      "the periods in seconds: T1,T2,... or FROM:TO:STEP, or FROM:TO for 101 periods on a log scale (default: 0.1:5)",
      asPeriods,
    )
    .option("--damping <list>", "the damping ratios (default: 0.05)", asNumbers)
    .option(
      "--ductility <list>",
      "compute the strength at which each of these ductilities is reached, in place of elastic spectra",
      asNumbers,
    )
    .option("--rotd", "compute RotD50 and RotD100 of each pair of horizontal components")
    .option(
      "--peaks-at <when>",
      "when peaks are read: any-time (the default) for the true peaks, or samples (the default with --rotd) as PEER does",
    )
    .option(
      "--quantity <names>",
      "the outputs to show, such as sa,sv,sd (default: sa, or yieldCoefficient with --ductility)",
      asNames,
    );
  withOutputs(command, "a table with one row for each period")
    .option("--log <axes>", "the plot's logarithmic axes: x, y, both or none")
    .option("--overlay <file>", "a design spectrum to add to the plot: a table of periods and values")
    .option("--overlay-unit <unit>", "the unit of the overlay's values, if its heading does not state it");
  withSourceFlags(withModelFlags(command), DEFAULT_SELECTION).action(async (paths: string[], flags: JsonFlag) => {
    const { spectrum } = await import("../../one-shot/spectrum.ts");
    const result = await spectrum(paths, oneShotOptions(flags));
    const { rows, table, files } = result;
    const summary = `${counted(new Set(rows.map(({ record }) => record)).size, "rotd" in flags ? "pair" : "record")} at ${counted(table.rows.length, "period")}. ${settingsText(result.parameters)}`;
    await showOutcome(flags, result, result, () => (files.length > 0 ? summary : spectrumText(result)));
  });
}

function addHistory(program: Command): void {
  const command = subcommand(program, "history", "compute the response of one oscillator to one record")
    .argument("<path>", "the record's file")
    .requiredOption("--period <seconds>", "the natural period", asNumber)
    .option(
      "--yield-coefficient <number>",
      "the yield force divided by the weight (default: the oscillator stays elastic)",
      asNumber,
    )
    .option(
      "--ductility <number>",
      "find the strength at which this ductility is reached, in place of --yield-coefficient",
      asNumber,
    )
    .option("--damping <ratio>", "the damping ratio (default: 0.05)", asNumber);
  withSourceFlags(
    withModelFlags(withOutputs(command, "a table with one row for each time step")),
    DEFAULT_SELECTION,
  ).action(async (path: string, flags: JsonFlag) => {
    const { streamedHistory } = await import("../../one-shot/history.ts");
    const { outputUnits } = await import("../../one-shot/output-units.ts");
    const options = oneShotOptions<HistoryOptions>(flags);
    const { table: _, outputs, ...result } = await streamedHistory(path, options);
    const lines = Object.entries(result.units).flatMap(([name, si]) => {
      const [value, { unit, factor }] = [outputs[name], outputUnits(options.outputUnit)(si)];
      return typeof value === "number" ? [[name, factor * value, unit]] : [];
    });
    const data = { ...result.parameters, ...outputs, ...result };
    await showOutcome(flags, result, data, () =>
      paragraphs(textTable([result.record, String(outputs.status), ""], lines), settingsText(result.parameters)),
    );
  });
}

export function addOneShotCommands(program: Command): void {
  addSpectrum(program);
  addHistory(program);
}
