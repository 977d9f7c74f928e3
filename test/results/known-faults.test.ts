// Made-up inputs that invite a wrong number. The right values are from independent solvers, or by hand.

import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { cli } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";
import { error, fixture, readCsv } from "../support/shared.ts";

/** A copy of a fixture. Its wave.csv is sines.csv, unless it has its own. */
function folderOf(name) {
  const cwd = scratch();
  cpSync(fixture("results/sines.csv"), join(cwd, "wave.csv"));
  cpSync(fixture("results", name), cwd, { recursive: true });
  const command = (line) => cli(line.split(" "), { cwd });
  return {
    command,
    edit(file, from, to) {
      const text = readFileSync(join(cwd, file), "utf8");
      expect(text).toMatch(from);
      writeFileSync(join(cwd, `edited-${file}`), text.replace(from, to));
    },
    async run(line, flags = "--no-report") {
      const out = line.split(".")[0];
      const output = await command(`run ${line} --out ${out} ${flags}`);
      expect(output).toMatchObject({ code: 0 });
      return {
        ...output,
        cases: readCsv(join(cwd, out, "cases.csv")),
        table: (table) => readCsv(join(cwd, out, `tables/${table}.csv`)),
        report: () => readFileSync(join(cwd, out, "report.html"), "utf8"),
      };
    },
  };
}

const near = (wanted, share) => expect.toSatisfy((value) => error(value, wanted) < share, `${wanted} within ${share}`);

describe("inputs that invite a wrong number", () => {
  test("coefficients-other-quantity: metres are not taken for a ratio", async () => {
    const { run, command } = folderOf("coefficients-other-quantity");
    await run("study.yaml");
    expect(await command("design residual --ductility 4 --yield-displacement 0.05 --coefficients study")).toMatchObject(
      { code: 2, stdout: "", stderr: expect.stringContaining("abs(residualDisplacement)") },
    );
  });

  test("collapse-hidden: three of four cases collapse", async () => {
    const { table, stdout, report } = await folderOf("collapse-hidden").run("study.yaml", "--jobs 1");
    for (const name of ["collapse-rate", "exceedance"]) expect(table(name)).toMatchObject([{ mean: 0.75, count: 4 }]);
    for (const name of ["chained", "yielded"])
      expect(table(name)).toMatchObject([{ mean: near(2.13, 0.01), count: 1, excluded: 3 }]);
    for (const text of [stdout, report()]) expect(text).toContain("survivors");
  });

  test("design-stops-at-record-end: the peak comes after the pulse", async () => {
    const { command } = folderOf("design-stops-at-record-end");
    for (const record of ["pulse.csv", "padded.csv"]) {
      const capacity = "--yield-displacement 0.05 --yield-coefficient 0.2 --ultimate-displacement 0.4";
      const { stdout } = await command(`design capacity ${capacity} --record ${record}`);
      expect(stdout).toMatch(/demand curve +unsafe/);
      expect(Number(/direct response +unsafe +([\d.]+)/.exec(stdout)[1])).toEqual(near(0.5505, 0.005));
    }
    const { stdout } = await command(
      "design response --period 1 --yield-coefficient 0.2 --amplitude-ratio 0.2 --record pulse.csv",
    );
    expect(Number(/direct +\S+ +\S+ +([\d.]+)/.exec(stdout)[1])).toEqual(near(0.3645, 0.005));
  });

  test("formula-comparisons: formulas mean what they say", async () => {
    const { command, edit, run } = folderOf("formula-comparisons");
    expect(await command("run study.yaml")).toMatchObject({ code: 2, stderr: expect.stringContaining("must rise") });
    edit("study.yaml", "0.9, 0.5)", "0.5, 0.9)");
    const { table, stderr } = await run("edited-study.yaml");
    expect(table("chained")).toMatchObject([{ mean: 0.7, count: 2 }]);
    expect(table("blank")).toMatchObject([{ count: 0, excluded: 5 }]);
    expect(table("text")).toMatchObject([{ late: true }]);
    expect(table("bins").map(({ count }) => count)).toEqual([2, 2, 1]);
    expect(stderr).toContain("magnitude is blank throughout");
  });

  test("identify-band: above 8 Hz is the mode at 14 Hz", async () => {
    const { stdout } = await folderOf("identify-band").command("identify impact.csv --top top --min-frequency 8");
    expect(/impact +(\S+) +(\S+)/.exec(stdout).slice(1).map(Number)).toEqual([near(14, 0.002), near(0.02, 0.05)]);
  });

  test("impulse-cut-short: the drift is followed to its peak, or flagged", async () => {
    const { run, edit } = folderOf("impulse-cut-short");
    const [three, thirty] = (await run("study.yaml")).cases;
    expect(three.reason).toContain("cycles");
    edit("study.yaml", ", cycles: [3, 30]", "");
    for (const row of [thirty, ...(await run("edited-study.yaml")).cases])
      expect(row).toMatchObject({ drift1: near(0.489, 0.002), margin1: expect.toSatisfy((m) => m <= 1), reason: null });
  });

  test("inverted-l-mode: the pier keeps its fundamental mode", async () => {
    const { run } = folderOf("inverted-l-mode");
    expect((await run("modes.yaml")).cases).toMatchObject([
      { period: near(0.4205, 0.001), effectiveMassRatio: near(0.39, 0.01) },
    ]);
    expect((await run("study.yaml")).cases).toMatchObject([{ peakDisplacement: near(0.02234, 0.005) }]);
  });

  test("options-ignored: each is named", async () => {
    const { command } = folderOf("options-ignored");
    const response = "--record wave.csv --period 0.5 --yield-coefficient 0.15 --amplitude-ratio 0.3 --model bilinear";
    for (const [line, warning] of [
      ["run study.yaml --out a --no-report", /unloadingExponent has no effect.*innerLoops has no effect/s],
      ["run trilinear.yaml --out b --no-report", /innerLoops has no effect.*always has inner loops/],
      ["run column.yaml --records two.csv --out c --no-report", /do not apply: column: "NS"/],
      ["records wave.csv --column 7", /column 7 has no effect/],
      ["design residual --ductility 3 --yield-displacement 0.05 --period 2", /--period has no effect/],
      [`design response ${response} --unloading-exponent 0.9`, /--unloading-exponent has no effect/],
    ])
      expect(await command(line)).toMatchObject({ code: 0, stderr: expect.stringMatching(warning) });
  });

  test("residual-long-period: the residual settles, or is flagged", async () => {
    const { run, edit } = folderOf("residual-long-period");
    const [short, long] = (await run("study.yaml")).cases;
    expect(short.reason).toContain("freeVibration");
    edit("study.yaml", ", freeVibration: [20, 1500]", "");
    for (const row of [long, ...(await run("edited-study.yaml")).cases])
      expect(row).toMatchObject({ residualDisplacement: near(2.912, 0.003), reason: null });
  });

  test("select-range-replaced: a source narrows the study's range", async () => {
    expect((await folderOf("select-range-replaced").run("study.yaml")).table("t")).toMatchObject([
      { count: 1, mean: 4 },
    ]);
  });

  test("station-pairs: twelve components are six values", async () => {
    const [{ mean, meanLow, meanHigh, clusters }] = (await folderOf("station-pairs").run("study.yaml")).table("t");
    expect([mean - meanLow, meanHigh - mean, clusters]).toEqual([near(3.633, 0.001), near(3.633, 0.001), 6]);
  });

  test("trilinear-damping: one storey is the oscillator", async () => {
    const { run } = folderOf("trilinear-damping");
    const [{ peakDisplacement }] = (await run("study.yaml")).cases;
    expect((await run("building.yaml")).cases).toMatchObject([{ drift1: near(peakDisplacement, 0.002) }]);
  });

  test("ultimate-rotation-ignored: the row says that the hinge passed its limit", async () => {
    const { cases, stdout } = await folderOf("ultimate-rotation-ignored").run("study.yaml");
    for (const text of [cases[0].reason, stdout]) expect(text).toContain("ultimateRotation");
  });
});
