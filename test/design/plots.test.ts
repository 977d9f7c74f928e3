import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cliJson } from "../support/cli.ts";
import { recordFolder } from "../support/scratch.ts";

test.each([
  ["linearization --record r0.csv --periods 0.5,1", ["T = 0.5 s", "T = 1 s"]],
  ["waves --records r0.csv --records r1.csv", ["r0.csv", "r1.csv"]],
  ["correction --damping 0.02 --period 1 --ductility 4 --yield-coefficient 0.3", ["Damping ratio", "This damping"]],
])("the plot of design %s names %j", async (line, names) => {
  const cwd = recordFolder(2);
  await cliJson(["design", ...line.split(" "), "--plot", "plot.svg"], { cwd });
  const svg = readFileSync(join(cwd, "plot.svg"), "utf8");
  for (const name of names) expect(svg).toContain(`>${name}<`);
});
