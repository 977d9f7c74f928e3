// Every hysteresis rule: its speed beside Takeda's, and that of a search for collapse.

import { parse } from "yaml";
import * as z from "zod";
import { oscillatorOf, oscillatorShape, substepsOf } from "../src/analyses/oscillator/cases.ts";
import { limitIntensity } from "../src/analyses/oscillator/limit-intensity.ts";
import { logSpaced } from "../src/common/numbers.ts";
import { type Motion, type Oscillator, secondsOf, type Timeline, timelineOf } from "../src/dynamics/sdof/oscillator.ts";
import { readRecords } from "../src/one-shot/records.ts";
import { fastest, figure, presetText, report, run, shared, studyFile, timed } from "./harness.ts";

const RULE_PARAMETERS = {
  takeda: { unloadingExponent: 0.5 },
  bilinear: {},
  clough: {},
  "takeda-trilinear": {},
  imk: {
    cappingDuctility: 4,
    postCappingRatio: -0.05,
    residualStrengthRatio: 0.2,
    ultimateDuctility: 15,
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
  Object.entries(RULE_PARAMETERS).map(([model, own]) => ({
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

/** The default search for collapse, beside one that runs a whole history every 0.5%. */
export async function limit(): Promise<void> {
  if (!PEER) return report("Collapse against an exhaustive search", "skipped, since it needs ../shared");
  const records = await readRecords(PEER);
  const { intensity: _, ...preset } = parse(presetText("collapse-fragility")).parameters;
  const withPDelta = EVERY_RULE.filter(({ name }) => name.endsWith("P–Δ"));
  const schema = z.object(limitIntensity.parameters);
  for (const { name, parameters } of [...withPDelta, { name: "the pier of collapse-fragility", parameters: preset }]) {
    const seconds = { fast: 0, exhaustive: 0 };
    for (const motion of records)
      for (const search of ["fast", "exhaustive"] as const) {
        const cases = logSpaced(0.2, 2, 3).map((period) => ({
          parameters: schema.parse({ ...parameters, yieldCoefficient: 0.3, period, search }),
          structure: undefined,
        }));
        seconds[search] += timed(1, () => limitIntensity.solve(cases, motion));
      }
    report(
      `${3 * records.length} collapse capacities of ${name}, on real records`,
      `${figure(seconds.fast)} s, and exhaustive ${figure(seconds.exhaustive)} s, ${figure(seconds.exhaustive / seconds.fast)} times`,
    );
  }
}
