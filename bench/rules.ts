// Every hysteresis rule: its speed beside Takeda's, and that of a search for collapse.

import { parse } from "yaml";
import * as z from "zod";
import { oscillatorOf, oscillatorShape, substepsOf } from "../src/analyses/oscillator/cases.ts";
import { limitIntensity } from "../src/analyses/oscillator/limit-intensity.ts";
import { logSpaced } from "../src/common/numbers.ts";
import { type Motion, type Oscillator, secondsOf, type Timeline, timelineOf } from "../src/dynamics/oscillator.ts";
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

export const PEER = shared("records/peer-63");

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

export function setUp(given: object, motion: Motion): { oscillator: Oscillator; timeline: Timeline } {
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
