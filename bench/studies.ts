// Whole studies, as whole processes.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../src/common/package-root.ts";
import { presetNames } from "../src/study/presets.ts";
import { command, fastest, figure, presetText, report, run, shared, studyFile } from "./harness.ts";

const PEER = shared("records/peer-63");
const LABEL = PEER ? "real records" : "synthetic records";
const flagsFor = (paths: readonly (string | undefined)[]): string[] =>
  paths.flatMap((path) => (path ? ["--records", path] : []));

function againstBaseline(what: string, preset: string, flags: readonly string[]): void {
  const common = [...flags, "--jobs", "1", "--no-report"];
  const plain = studyFile(
    "baseline.yaml",
    presetText(preset).replace("analysis: constant-ductility", "analysis: baseline"),
  );
  const baseline = run([plain, "--plugin", join(packageRoot(), "dist/bench/baseline.js"), ...common], true);
  const kernel = fastest(3, () => run([preset, ...common], true));
  const ratio = baseline.seconds / kernel.seconds;
  report(
    `${what}, ${JSON.parse(kernel.stdout).cases} cases, one core`,
    `${figure(kernel.seconds)} s against the baseline's ${figure(baseline.seconds)} s, ${figure(ratio)} times`,
    "6 times",
    ratio >= 6,
  );
}

export function residual(): void {
  againstBaseline(`Residual study on ${LABEL}`, "residual-displacement", flagsFor([PEER]));
  report(
    "The same with its report",
    `${figure(run(["residual-displacement", ...flagsFor([PEER]), "--jobs", "1"], true).seconds)} s`,
  );
}

export function damping(): void {
  if (!PEER) report("Damping study", "skipped, since it needs ../shared");
  else
    againstBaseline(
      "Damping study on every fourth real record",
      "damping-correction",
      flagsFor(readdirSync(PEER).flatMap((name, i) => (i % 4 === 0 ? join(PEER, name) : []))),
    );
}

export function quiet(): void {
  const record = shared("records/formats/jma/AA06EA01.csv");
  for (const preset of ["residual-displacement", "damping-correction"]) {
    if (!record) report("Quiet records", "skipped, since they need ../shared");
    else againstBaseline(`${preset} on two five-minute components`, preset, flagsFor([record]));
  }
}

export function jobs(): void {
  for (const preset of PEER ? ["residual-displacement", "damping-correction"] : ["residual-displacement"]) {
    const [one, two] = ["1", "2"].map(
      (count) =>
        fastest(preset.startsWith("r") ? 3 : 1, () =>
          run([preset, ...flagsFor([PEER]), "--jobs", count, "--no-report"], count === "1"),
        ).seconds,
    );
    report(
      `Two jobs against one, ${preset} on ${LABEL}`,
      `${figure(two)} s and ${figure(one)} s, ${figure(one / two)} times`,
      "1.8 times",
      one / two >= 1.8,
    );
  }
}

/** The engine's share is that of a run whose analysis does nothing, less starting the process and reading the records. */
export function overhead(): void {
  const idle = studyFile(
    "idle.mjs",
    `import { constantDuctility as real } from ${JSON.stringify(new URL("../src/analyses/constant-ductility.js", import.meta.url).href)};
     const outcome = () => ({ status: "ok", values: Object.fromEntries(Object.keys(real.outputs).map((name) => [name, Math.random()])) });
     export default { ...real, name: "idle", solve: (cases) => cases.map(outcome) };`,
  );
  const study = studyFile(
    "idle.yaml",
    presetText("residual-displacement").replace("analysis: constant-ductility", "analysis: idle"),
  );
  const flags = [...flagsFor([PEER]), "--jobs", "1", "--no-report"];
  const whole = fastest(3, () => run(["residual-displacement", ...flags], true)).seconds;
  const empty = fastest(5, () => run([study, "--plugin", idle, ...flags], true)).seconds;
  const reading = fastest(5, () => command(["records", PEER ?? "synthetic:residual", "--json"], true)).seconds;
  const share = (empty - reading) / whole;
  report(
    `Engine overhead on ${LABEL}`,
    `${figure(empty - reading)} s of ${figure(whole)} s, ${figure(100 * share)}%; starting and reading the records take ${figure(reading)} s more`,
    "under 5%",
    share < 0.05,
  );
}

export function prediction(): void {
  for (const preset of presetNames()) {
    const planned = JSON.parse(command(["plan", preset, "--json"]).stdout);
    const { seconds, megabytes } = run([preset]);
    const factor = Math.max(planned.local.seconds / seconds, seconds / planned.local.seconds);
    report(
      `${preset}, ${planned.cases} synthetic cases`,
      `planned ${planned.local.seconds} s, took ${figure(seconds)} s in ${figure(megabytes)} MB`,
      "within 1.5 times",
      factor <= 1.5,
    );
  }
}
