// Inventories and samples against a grid. Every case of theirs has a period of its own, where a grid's cases share one.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../src/common/random.ts";
import { fastest, figure, type Measured, report, run, studyFile } from "./harness.ts";
import { PEER } from "./rules.ts";

const RECORDS = PEER
  ? readdirSync(PEER)
      .filter((name) => name.endsWith(".AT2"))
      .filter((_, i) => i % 21 === 0)
      .map((name) => join(PEER as string, name))
  : [{ synthetic: "residual", count: 3 }];
const LABEL = `three ${PEER ? "real" : "synthetic"} records`;

const PERIODS = { from: 0.2, to: 2 };
const STRENGTHS = { yieldCoefficient: { from: 0.1, to: 0.6 }, ductility: { from: 2, to: 8 } };

interface Kind {
  readonly analysis: string;
  readonly model: string;
  readonly strength: keyof typeof STRENGTHS;
}

const BILINEAR: Kind = { analysis: "constant-strength", model: "bilinear", strength: "yieldCoefficient" };
const TAKEDA: Kind = { ...BILINEAR, model: "takeda" };
const SEARCH: Kind = { analysis: "constant-ductility", model: "takeda", strength: "ductility" };

let studies = 0;

function studyOf({ analysis, model }: Kind, parameters: object, more: object = {}): string {
  const tables = { peak: { summarize: "peakDisplacement", percentiles: [16, 50, 84] } };
  const study = { records: RECORDS, analysis, parameters: { model, ...parameters }, tables, ...more };
  return studyFile(`own-${studies++}.json`, JSON.stringify(study));
}

function gridOf(kind: Kind, count: number, strengths: number): string {
  const { from, to } = STRENGTHS[kind.strength];
  return studyOf(kind, {
    period: { ...PERIODS, count: count / strengths },
    [kind.strength]: strengths === 1 ? (from + to) / 2 : { from, to, count: strengths },
  });
}

function inventoryOf(kind: Kind, count: number, more: object = {}): string {
  const [random, { from, to }] = [new Random(1), STRENGTHS[kind.strength]];
  const rows = Array.from({ length: count }, (_, i) =>
    [`P${i}`, `Line ${i % 40}`, random.between(PERIODS.from, PERIODS.to), random.between(from, to), 0.2].join(),
  );
  const inventory = studyFile(
    `own-${studies}.csv`,
    [`id,route,period (s),${kind.strength},capacity (m)`, ...rows].join("\n"),
  );
  return studyOf(kind, {}, { inventory, ...more });
}

function samplesOf(kind: Kind, count: number): string {
  const drawn = ({ from, to }: typeof PERIODS): object => ({ distribution: "uniform", min: from, max: to });
  return studyOf(
    kind,
    { period: drawn(PERIODS), [kind.strength]: drawn(STRENGTHS[kind.strength]) },
    { samples: { count } },
  );
}

export async function own(): Promise<void> {
  for (const [kind, count, strengths] of [
    [BILINEAR, 100_000, 1000],
    [TAKEDA, 100_000, 1000],
    [SEARCH, 10_000, 1],
    [SEARCH, 10_000, 10],
  ] as const) {
    const files = [gridOf(kind, count, strengths), inventoryOf(kind, count), samplesOf(kind, count)];
    const [grid, ...others] = await fastest(
      2,
      ...files.map((file) => (): Promise<Measured> => run([file, "--jobs", "1", "--no-report"], "0")),
    );
    const ratios = others.map(({ seconds }) => seconds / grid.seconds);
    report(
      `${kind.analysis}, ${kind.model}, ${count} cases on each of ${LABEL}, one core`,
      `a grid with ${strengths} to a period ${figure(grid.seconds)} s, an inventory ${figure(ratios[0])} times that, samples ${figure(ratios[1])} times`,
      "3 times",
      Math.max(...ratios) <= 3,
    );
  }
}

export async function large(): Promise<void> {
  const tables = { check: { summarize: "peakDisplacement / capacity", by: ["id"] } };
  for (const [what, args] of [
    [
      "An inventory of 100,000 rows, with a table that has a row for each",
      [inventoryOf(BILINEAR, 100_000, { tables })],
    ],
    ["One million samples", [samplesOf(BILINEAR, 1_000_000)]],
  ] as const) {
    const { seconds, megabytes } = await run(args);
    report(`${what}, on ${LABEL}`, `${figure(seconds)} s in ${figure(megabytes)} MB`, "under 512 MB", megabytes < 512);
  }
}
