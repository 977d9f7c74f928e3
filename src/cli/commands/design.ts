import type { Command } from "commander";
import { picked } from "../../common/collections.ts";
import { display } from "../../common/display.ts";
import type { CheckInput } from "../../design/checks.ts";
import {
  coefficientRun,
  plotCommand,
  readMotion,
  readMotions,
  setAction,
  withCaseFlag,
  withCoefficientsFlag,
  withRecordFlag,
} from "../design-support.ts";
import { asNumbers, repeated, withReadFlags } from "../flags.ts";
import { objectTable } from "../terminal.ts";
import { addCoefficientCommands } from "./design-coefficients.ts";
import { addStructureCommands } from "./design-structures.ts";

const inputOf = (flags: object): CheckInput => picked(flags, ["periods", "ductilities", "damping", "case"]);

function addCheckCommands(design: Command): void {
  const onGrid = (name: string, description: string): Command =>
    withCaseFlag(plotCommand(design, name, description, { damping: "the initial damping ratio (default: 0.05)" }))
      .option("--periods <T1,T2>", "the periods, in s (default: 0.5)", asNumbers)
      .option("--ductilities <M1,M2>", "the ductilities (default: 1.5,2,3,4,6,8,10)", asNumbers);

  setAction(
    onGrid("formulas", "compare the fitted equivalent damping with other published formulas"),
    async (flags) => {
      const result = (await import("../../design/checks.ts")).compareDampingFormulas(
        inputOf(flags),
        await coefficientRun(flags),
      );
      const text = objectTable(result.rows);
      return { result, text, chart: (charts) => charts.formulasCharts(result) };
    },
  );

  const linearization = withRecordFlag(
    onGrid("linearization", "compare the ductility of the equivalent linear oscillator with that of the nonlinear one"),
  );
  setAction(linearization, async (flags) => {
    const { checkLinearization } = await import("../../design/checks.ts");
    const motion = await readMotion(flags);
    const result = checkLinearization(motion, inputOf(flags), await coefficientRun(flags));
    const text = `${objectTable(result.rows)}\nMean ratio: ${display(result.meanRatio)}`;
    return { result, text, chart: (charts) => charts.linearizationChart(result), motions: [motion] };
  });

  const waves = plotCommand(design, "waves", "compare the residual ratios of design waves with a suite's mean ± σ", {});
  waves.requiredOption("--records <path>", "a file or folder of design waves; repeatable", repeated);
  setAction<{ records: string[] }>(withReadFlags(withCoefficientsFlag(waves)), async (flags) => {
    const motions = (await Promise.all(flags.records.map((path) => readMotions(path, flags)))).flat();
    const { checkDesignWaves } = await import("../../analyses/oscillator/design-waves.ts");
    const result = checkDesignWaves(motions, await coefficientRun(flags));
    const rows = result.rows.map((row) => ({
      ...row,
      waves: row.waves.map((ratio) => ratio.toFixed(3)).join(" "),
      withinSigma: row.withinSigma ? "yes" : "no",
    }));
    const names = motions.map(({ id }) => id);
    const text = `${objectTable(rows)}\nThe waves are, in order: ${names.join(", ")}.`;
    return { result, text, chart: (charts) => charts.wavesCharts(result.rows, names), motions };
  });
}

export function addDesignCommands(program: Command): void {
  const design = program.command("design").description("run a design calculation or a check from the papers");
  for (const add of [addCoefficientCommands, addStructureCommands, addCheckCommands]) add(design);
}
