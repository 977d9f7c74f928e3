// The design commands that read a coefficient table.

import type { Command } from "commander";
import { picked, unique } from "../../common/collections.ts";
import { display } from "../../common/display.ts";
import { InputError } from "../../common/errors.ts";
import type { CorrectionInput } from "../../design/correction.ts";
import type { ResidualInput } from "../../design/residual.ts";
import { message, notice } from "../../diagnostics/diagnostic.ts";
import { ignoredFlags } from "../../diagnostics/ignored-options.ts";
import { resolveUserPath } from "../../files/io/paths.ts";
import { checkReplaceable, csvHeadings, isSameFile } from "../../files/io/replace.ts";
import { writeAtomically } from "../../files/io/write.ts";
import { csvOfObjects } from "../../files/text/csv.ts";
import { coefficientRun, plotCommand, setAction, withCaseFlag, withCoefficientsFlag } from "../design-support.ts";
import { objectTable, say, textTable } from "../terminal.ts";

const RESIDUAL = {
  ductility: "the peak displacement divided by the yield displacement",
  postYieldRatio: "the stiffness after yield divided by the stiffness at yield (default: 0)",
  yieldDisplacement: "the yield displacement, in m",
  period: "the natural period in s; with --yield-coefficient, it replaces --yield-displacement",
  yieldCoefficient: "the yield force divided by the weight",
};

const CORRECTION = {
  damping: "the damping ratio to correct to",
  fromDamping: "the damping ratio of the given spectrum or value (default: 0.05)",
  period: "the period in s, to correct one value",
  ductility: "the ductility, for one value or for a spectrum file that does not state it",
  yieldCoefficient: "the one required yield coefficient to correct",
  duration: "the motion's 5–95% duration in s (default: the suite's mean)",
};

const PLOTTED_DAMPINGS = Array.from({ length: 20 }, (_, i) => (i + 1) / 100);

const CORRECTION_COLUMNS = ["equivalentPeriod", "equivalentDamping", "factor", "factorPlusSigma"];

function checkCorrectionPath(out: string, spectrum: string | undefined): void {
  if (!/\.csv$/i.test(out)) throw new InputError(`--out ${out}: the result is a CSV file; end its name with .csv`);
  if (spectrum && isSameFile(resolveUserPath(spectrum), out))
    throw new InputError(`--out ${out} would overwrite the spectrum; name another file`);
  checkReplaceable(out, (head) => CORRECTION_COLUMNS.every((name) => csvHeadings(head).includes(name)));
}

export function addCoefficientCommands(design: Command): void {
  const residual = plotCommand(
    design,
    "residual",
    "estimate an RC pier's residual displacement statistically; this is not a design code's check",
    RESIDUAL,
  );
  setAction<ResidualInput>(withCoefficientsFlag(residual), async (flags) => {
    const { designResidual, residualTable } = await import("../../design/residual.ts");
    const run = await coefficientRun(flags);
    const result = designResidual(picked(flags, Object.keys(RESIDUAL)), run);
    const { ratio, mean, meanPlusSigma, largestResidual } = result;
    const rows = [
      ["mean", ratio.mean, mean],
      ["mean + 1σ", ratio.mean + ratio.sd, meanPlusSigma],
      ["largest possible", 1, largestResidual],
    ];
    const text = textTable(["", "ratio", "residual displacement (m)"], rows);
    return {
      result,
      text,
      notes: [notice("residual-is-statistical"), notice("residual-is-no-code-check")],
      chart: (charts) => charts.residualChart(residualTable(run).rows, flags.ductility, ratio.mean),
    };
  });

  const about = "correct a required yield coefficient, or a whole spectrum, to another damping";
  const correction = withCaseFlag(plotCommand(design, "correction", about, CORRECTION))
    .option("--spectrum <file>", "the spectrum to correct: a table of periods and yield coefficients")
    .option("--out <file.csv>", "also write the result as CSV");
  setAction<{ spectrum?: string; out?: string; ductility?: number; period?: number }>(correction, async (flags) => {
    const { spectrum, out } = flags;
    if (spectrum && (flags.period !== undefined || "yieldCoefficient" in flags))
      throw new InputError("give --spectrum, or --period for one value, but not both");
    if (out) checkCorrectionPath(out, spectrum);
    const ordinates = spectrum
      ? await (await import("../../design/spectrum-file.ts")).readSpectrum(spectrum, { ...flags, onNotice: say })
      : [picked<CorrectionInput["ordinates"][0]>(flags, ["period", "ductility", "yieldCoefficient"])];
    const input = { ...picked<CorrectionInput>(flags, ["damping", "fromDamping", "duration", "case"]), ordinates };
    const [{ designCorrection }, run] = [await import("../../design/correction.ts"), await coefficientRun(flags)];
    const result = designCorrection(input, run);
    const overruled = result.ordinates.some(({ ductility }) => ductility !== flags.ductility);
    const warnings = overruled ? ignoredFlags(flags, ["ductility"], message("spectrum-has-ductility")) : [];
    if (out) writeAtomically(out, csvOfObjects(result.ordinates, result.synthetic));
    const text = `${objectTable(result.ordinates)}\nFor a duration of ${display(result.duration)} s.`;
    return {
      result: spectrum ? result : { ...result.ordinates[0], ...result },
      text,
      warnings,
      chart(charts) {
        if (spectrum) return charts.correctionChart(result);
        const dampings = unique([...PLOTTED_DAMPINGS, input.damping]).sort((a, b) => a - b);
        const designs = dampings.map((damping) => designCorrection({ ...input, damping }, run));
        return charts.factorChart(dampings, designs, input.damping);
      },
    };
  });
}
