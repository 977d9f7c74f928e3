// Every hysteresis rule: its speed beside Takeda's, and the strengths that its search finds.

import { parse } from "yaml";
import * as z from "zod";
import { oscillatorOf, oscillatorShape, substepsOf } from "../src/analyses/oscillator/cases.ts";
import { limitIntensity } from "../src/analyses/oscillator/limit-intensity.ts";
import { logSpaced } from "../src/common/numbers.ts";
import { KernelSolver } from "../src/dynamics/kernel/kernel-solver.ts";
import {
  type Motion,
  type Oscillator,
  type Solver,
  secondsOf,
  stiffnessOf,
  type Timeline,
  timelineOf,
} from "../src/dynamics/oscillator.ts";
import { rootHistories } from "../src/dynamics/settling.ts";
import { readRecords } from "../src/everyday/records.ts";
import { fastest, figure, presetText, report, run, shared, studyFile, timed } from "./harness.ts";
import { plainCollapse } from "./plain-collapse.ts";

const OWN = {
  takeda: { unloadingExponent: 0.5 },
  bilinear: {},
  clough: {},
  "takeda-trilinear": {},
  imk: {
    cappingDuctility: 4,
    postCappingRatio: -0.05,
    residualStrengthRatio: 0.2,
    ultimateDuctility: 15,
    energyCapacity: 200,
  },
  flag: { flagHeight: 0.5 },
  "bouc-wen": { sharpness: 2 },
};

interface Variety {
  readonly name: string;
  readonly parameters: object;
}

/** The first is the yardstick. */
export const EVERY_RULE: readonly Variety[] = [undefined, 0.05].flatMap((stabilityCoefficient) =>
  Object.entries(OWN).map(([model, own]) => ({
    name: stabilityCoefficient ? `${model} with P–Δ` : model,
    parameters: { model, ...own, stabilityCoefficient },
  })),
);

/** The residual study with another rule. */
export function studyOf({ name, parameters }: Variety): string {
  const preset = parse(presetText("residual-displacement"));
  const { unloadingExponent: _, innerLoops: __, ...grid } = preset.parameters;
  const tables = { strength: { summarize: "yieldCoefficient", by: ["postYieldRatio", "ductility", "period"] } };
  const study = { records: preset.records, analysis: preset.analysis, parameters: { ...grid, ...parameters }, tables };
  return studyFile(`${name.replace(/\W/g, "")}.json`, JSON.stringify(study));
}

const PEER = shared("records/peer-63");

export async function rules(): Promise<void> {
  const suites = { "63 real records": PEER, "two five-minute components": shared("records/formats/jma/AA06EA01.csv") };
  for (const [label, path] of Object.entries(suites)) {
    if (!path) return report("Every rule", "skipped, since it needs ../shared");
    const flags = ["--records", path, "--jobs", "1", "--no-report"];
    const times = await fastest(
      path === PEER ? 2 : 4,
      ...EVERY_RULE.map((each) => () => run([studyOf(each), ...flags], "0")),
    );
    for (const [i, { seconds }] of times.entries()) {
      const ratio = seconds / times[0].seconds;
      report(
        `${EVERY_RULE[i].name} on ${label}`,
        `${figure(seconds)} s, ${figure(ratio)} times takeda`,
        "5 times",
        ratio <= 5,
      );
    }
  }
}

function setUp(given: object, motion: Motion): { oscillator: Oscillator; timeline: Timeline } {
  const parameters = z.object(oscillatorShape).parse(given);
  const oscillator = oscillatorOf(parameters);
  return {
    oscillator,
    timeline: timelineOf(motion, substepsOf(parameters, oscillator, motion.dt, secondsOf(motion)), 20),
  };
}

export async function limit(): Promise<void> {
  if (!PEER) return report("Collapse against the plain solver", "skipped, since it needs ../shared");
  const records = await readRecords(PEER);
  const { intensity: _, ...pier } = parse(presetText("collapse-fragility")).parameters;
  const cases = logSpaced(0.1, 3, 6).map((period) => ({
    parameters: { ...pier, period, freeVibration: 20 },
    structure: undefined,
  }));
  let [plain, tuned] = [0, 0];
  for (const motion of records) {
    plain += timed(1, () => {
      for (const { oscillator, timeline } of cases.map(({ parameters }) => setUp(parameters, motion)))
        plainCollapse(oscillator, timeline);
    });
    tuned += timed(1, () => limitIntensity.solve(cases, motion));
  }
  report(
    `${records.length * cases.length} collapse capacities of IMK with P–Δ, on real records`,
    `${figure(tuned)} s against the plain solver's ${figure(plain)} s, ${figure(plain / tuned)} times`,
    "8 times",
    plain / tuned >= 8,
  );
}

const FINE_RATIO = 0.995;
const DUCTILITIES = [2, 4, 6];

/** The middle of the first step that reaches each ductility, from a strength that is sure to reach none. */
function fineScan(solver: Solver, oscillator: Oscillator, from: number): number[] {
  const found: number[] = [];
  for (let first = 0; found.length < DUCTILITIES.length; first += 24) {
    const trials = Array.from({ length: 24 }, (_, i) => ({ oscillator, yieldForce: from * FINE_RATIO ** (first + i) }));
    for (const [i, peak] of solver.peaks(trials).entries())
      while (peak * stiffnessOf(oscillator.period) >= (DUCTILITIES[found.length] ?? Number.NaN) * trials[i].yieldForce)
        found.push(trials[i].yieldForce / Math.sqrt(FINE_RATIO));
  }
  return found;
}

/** Beside a scan in steps of 0.5% whose peaks are exact, and beside the same search with no history ended on an estimate. */
export async function search(): Promise<void> {
  if (!PEER) return report("The search", "skipped, since it needs ../shared");
  const records = await readRecords(PEER);
  const grid = [0.2, 0.5, 1, 2].flatMap((period) =>
    [-0.05, 0, 0.1].map((postYieldRatio) => ({ period, postYieldRatio, damping: 0.02 })),
  );
  for (const { name, parameters } of EVERY_RULE) {
    let [count, close, changed] = [0, 0, 0];
    for (const motion of records)
      for (const { oscillator, timeline } of grid.map((each) => setUp({ ...each, ...parameters }, motion))) {
        const targets = DUCTILITIES.map((ductility) => ({ oscillator, ductility }));
        const [tuned, careful] = [true, false].map((hasty) =>
          rootHistories(timeline, targets, hasty).map(({ trial }) => trial.yieldForce),
        );
        const fine = fineScan(new KernelSolver(timeline), oscillator, 2 * tuned[0]);
        count += targets.length;
        close += tuned.filter((each, i) => Math.abs(each / fine[i] - 1) <= 0.01).length;
        changed += tuned.filter((each, i) => each !== careful[i]).length;
      }
    const share = (100 * close) / count;
    report(
      `${name}, ${count} strengths on real records`,
      `${share.toFixed(2)}% within 1% of a fine scan; ending early changes ${changed}`,
      "99.7%",
      share >= 99.7,
    );
  }
}
