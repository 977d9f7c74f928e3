import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { renderFrame } from "../../../src/charts/frame/page.ts";
import { sourceCaption } from "../../../src/charts/save.ts";
import { renderChart } from "../../../src/charts/svg.ts";
import { packageRoot } from "../../../src/common/package-root.ts";
import { assemble } from "../../../src/structures/frame/assemble.ts";
import { readFrame } from "../../../src/structures/frame/frame-file.ts";
import { awsStack } from "./aws-stack.ts";
import { imkLoops, pDelta } from "./collapse.ts";
import { bilinearLoop, boucWenLoop, cloughLoop, flagLoop, takedaLoops, trilinearLoop } from "./loops.ts";
import { ductilityAgainstStrength, residualDefinition } from "./oscillator.ts";
import { solverCase } from "./solver-case.ts";

const VIADUCT = "examples/viaduct.yaml";
const recordFile = (number: number): string => `motions/synthetic-residual-00${number}.csv`;

/** They run in turn, in one folder. */
const COMMANDS = [
  "records synthetic:residual --export motions",
  "spectrum motions/synthetic-residual-00[1-5].csv --output-unit gal --plot spectrum.svg",
  `history ${recordFile(1)} --period 0.8 --model takeda --yield-coefficient 0.3 --plot history.svg`,
  `design capacity --record ${recordFile(1)} --yield-displacement 0.04 --yield-coefficient 0.17 --ultimate-displacement 0.2 --plot capacity.svg`,
  "run residual-displacement --out residual",
  "run collapse-fragility --set period=1 --out collapse",
  "run cloud.json --out cloud",
  "run pushover.json --out pushover",
  "inspect pushover --row 1 --out .",
  "run bridge.json --out bridge --no-report",
  "inspect bridge --record synthetic-crustal-084 --out bridge-case",
];

/** The history that docs/guides/bridges.md inspects. */
const BRIDGE_STUDY = {
  analysis: "frame-history",
  records: [{ synthetic: "crustal", count: 16 }],
  structure: join(packageRoot(), "examples/isolated-bridge.yaml"),
  parameters: {
    pierHeight: 10,
    pierMoment: 3.6e7,
    leadForce: 8e5,
    clearance: 0.25,
    intensityMeasure: "pgv",
    intensity: 0.7,
  },
};

/** The first study of docs/guides/annual-risk.md. */
const CLOUD_STUDY = {
  analysis: "constant-strength",
  records: [{ synthetic: "residual" }],
  parameters: { model: "takeda", period: 1, yieldCoefficient: 0.06 },
  measures: { saAvg: "averagePsa(0.2 * period, 3 * period)" },
  tables: { ductility: { cloud: "achievedDuctility", against: "saAvg" } },
};

/** Each SVG picture by its name, and the report of the preset residual-displacement. `folder` is for work. */
export async function drawPictures(folder: string): Promise<{ pictures: Record<string, string>; report: string }> {
  const [main, viaduct] = ["dist/bundle/main.js", VIADUCT].map((path) => join(packageRoot(), path));
  writeFileSync(join(folder, "pushover.json"), JSON.stringify({ analysis: "frame-pushover", structure: viaduct }));
  writeFileSync(join(folder, "bridge.json"), JSON.stringify(BRIDGE_STUDY));
  writeFileSync(join(folder, "cloud.json"), JSON.stringify(CLOUD_STUDY));
  for (const command of COMMANDS)
    execFileSync(process.execPath, [main, ...command.split(" ")], { cwd: folder, stdio: "pipe" });
  const read = (...path: string[]): string => readFileSync(join(folder, ...path), "utf8");
  const figure = (run: string, index: number): string =>
    read(
      run,
      "figures",
      readdirSync(join(folder, run, "figures"))
        .sort()
        .at(index) as string,
    );
  const synthetic = sourceCaption("synthetic");
  const model = await readFrame(viaduct);
  const pictures = {
    "loop-bilinear": renderChart(bilinearLoop()),
    "loop-clough": renderChart(cloughLoop()),
    "loop-takeda": renderChart(takedaLoops()),
    "loop-takeda-trilinear": renderChart(trilinearLoop()),
    "loop-imk": renderChart(imkLoops()),
    "loop-flag": renderChart(flagLoop()),
    "loop-bouc-wen": renderChart(boucWenLoop()),
    "p-delta": renderChart(pDelta()),
    "ductility-strength": renderChart(await ductilityAgainstStrength(join(folder, recordFile(5))), synthetic),
    "residual-definition": renderChart(await residualDefinition(join(folder, recordFile(1))), synthetic),
    "residual-ratio": figure("residual", 0),
    spectrum: read("spectrum.svg"),
    history: read("history.svg"),
    capacity: read("capacity.svg"),
    ida: figure("collapse", 0),
    fragility: figure("collapse", 1),
    cloud: figure("cloud", -2),
    frame: renderFrame({ title: `The frame of ${VIADUCT}`, model, frame: assemble(model) }),
    pushover: read("pushover.svg"),
    "bridge-model": read("bridge-case", "model.svg"),
    "bridge-deformed": read("bridge-case", "deformed.svg"),
    "bridge-loop": read("bridge-case", "loop-bearing.svg"),
    "aws-stack": awsStack(),
    "solver-case": solverCase(),
  };
  return { pictures, report: read("residual", "report.html") };
}
