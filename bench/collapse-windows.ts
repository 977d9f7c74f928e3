// Random piers with P–Δ on real records: what the search misses, beside a scan of `constant-strength` in steps of 0.5%.

import * as z from "zod";
import { constantStrength } from "../src/analyses/oscillator/constant-strength.ts";
import { limitIntensity } from "../src/analyses/oscillator/limit-intensity.ts";
import { groupBy } from "../src/common/collections.ts";
import { Random } from "../src/common/random.ts";
import type { Motion } from "../src/dynamics/sdof/oscillator.ts";
import { readRecords } from "../src/one-shot/records.ts";
import { figure, report } from "./harness.ts";
import { PEER } from "./rules.ts";

const PIERS = 20_000;
const RATIO = { scan: 0.995, fine: 0.9999 };
/** The scan starts at this many times the elastic strength. */
const ABOVE_ELASTIC = 1.25;

type Between = (low: number, high: number) => number;

const backbone = (between: Between): object => ({
  model: "imk",
  cappingDuctility: between(2, 6),
  postCappingRatio: between(-0.3, -0.05),
  residualStrengthRatio: between(0, 0.4),
  ultimateDuctility: between(8, 20),
});

const RULES: Readonly<Record<string, (between: Between) => object>> = {
  bilinear: () => ({ model: "bilinear" }),
  clough: () => ({ model: "clough" }),
  takeda: (between) => ({ model: "takeda", unloadingExponent: between(0.2, 0.6), innerLoops: between(0, 1) < 0.5 }),
  "takeda-trilinear": (between) => ({ model: "takeda-trilinear", unloadingExponent: between(0.2, 0.6) }),
  imk: (between) => ({ ...backbone(between), pinchForce: between(0.2, 1), pinchDisplacement: between(0.2, 0.8) }),
  "imk with an energyCapacity": (between) => ({ ...backbone(between), energyCapacity: 3 * 100 ** between(0, 1) }),
  flag: (between) => ({ model: "flag", flagHeight: between(0.2, 1) }),
  "bouc-wen": (between) => ({ model: "bouc-wen", sharpness: between(1, 5) }),
};

function pierOf(rule: string, between: Between): object {
  const postYieldRatio = between(-0.02, 0.05);
  const hasTangent = between(0, 1) < 0.05 && rule !== "bouc-wen";
  return {
    ...RULES[rule](between),
    period: 0.15 * 20 ** between(0, 1),
    damping: between(0.01, 0.05),
    dampingModel: hasTangent ? "tangent" : "initial",
    postYieldRatio,
    stabilityCoefficient: Math.max(0, postYieldRatio) + between(0.015, 0.15),
  };
}

const [limitSchema, strengthSchema] = [z.object(limitIntensity.parameters), z.object(constantStrength.parameters)];

/** The yield coefficient at a limit, and the elastic one. */
function searched(pier: object, ductility: number | undefined, motion: Motion): { found: number; elastic: number } {
  const parameters = limitSchema.parse({ ...pier, ductility, yieldCoefficient: 1 });
  const [{ values }] = limitIntensity.solve([{ parameters, structure: undefined }], motion);
  const found = 1 / Number(values?.scaleFactor);
  return { found, elastic: found * Number(values?.strengthRatio) };
}

interface Step {
  readonly strength: number;
  readonly ductility: number;
}

function scanOf(pier: object, motion: Motion, from: number, to: number, ratio: number): Step[] {
  const strengths: number[] = [];
  for (let strength = from; strength > to; strength *= ratio) strengths.push(strength);
  const parsed = strengthSchema.parse({ ...pier, yieldCoefficient: 1 });
  const cases = strengths.map((each) => ({ parameters: { ...parsed, yieldCoefficient: each }, structure: undefined }));
  return constantStrength.solve(cases, motion).map(({ status, values }, i) => ({
    strength: strengths[i],
    ductility: status === "collapsed" ? Infinity : Number(values?.achievedDuctility),
  }));
}

/** The widest stretch of steps that all reach a ductility, as a share of the strength. */
function widestOf(steps: readonly Step[], target: number): number {
  let [top, widest] = [0, 0];
  for (const { strength, ductility } of steps) {
    top = ductility >= target ? top || strength : 0;
    widest = Math.max(widest, top / strength - 1);
  }
  return widest;
}

interface Miss {
  /** The share by which the scan's first strength that reaches the limit is above the search's. */
  readonly above: number;
  /** The widest window up there. */
  readonly width: number;
}

/** Neighbouring steps may fall in separate windows, so a stretch that seems over 1% wide is scanned again at 0.01%. */
function missOf(pier: object, motion: Motion, scan: readonly Step[], found: number, target: number): Miss {
  const stronger = scan.filter(({ strength }) => strength > found);
  const missed = stronger.filter(({ ductility }) => ductility >= target);
  if (missed.length === 0) return { above: 0, width: 0 };
  const [from, to] = [
    missed[0].strength / RATIO.scan,
    Math.max(found, missed[missed.length - 1].strength * RATIO.scan),
  ];
  const mayBeWide = widestOf(stronger, target) > 0;
  const width = mayBeWide ? widestOf(scanOf(pier, motion, from, to, RATIO.fine), target) : 0;
  return { above: missed[0].strength / found - 1, width };
}

function summaryOf(misses: readonly Miss[]): string {
  const count = (test: (miss: Miss) => boolean): number => misses.filter(test).length;
  const worst = (key: keyof Miss): string => `${figure(100 * misses.reduce((a, b) => Math.max(a, b[key]), 0))}%`;
  return `${count(({ width }) => width > 0.01)} miss a window over 1% wide, and the widest missed is ${worst("width")}; in ${count(({ above }) => above > 0.01)} the scan is over 1% stronger, by ${worst("above")} at worst`;
}

export async function windows(): Promise<void> {
  if (!PEER) return report("Windows of collapse", "skipped, since it needs ../shared");
  const [records, random, names] = [await readRecords(PEER), new Random(1), Object.keys(RULES)];
  const between: Between = (low, high) => random.between(low, high);
  const results = Array.from({ length: PIERS }, (_, i) => {
    const rule = names[i % names.length];
    const [pier, motion, target] = [pierOf(rule, between), records[random.index(records.length)], between(2, 10)];
    const [collapse, limit] = [undefined, target].map((ductility) => searched(pier, ductility, motion));
    const lowest = Math.min(collapse.found, limit.found);
    const scan = scanOf(pier, motion, ABOVE_ELASTIC * collapse.elastic, lowest, RATIO.scan);
    if (i % 1000 === 999) console.error(`${i + 1} piers`);
    return {
      rule,
      collapse: missOf(pier, motion, scan, collapse.found, Infinity),
      ductility: missOf(pier, motion, scan, limit.found, target),
    };
  });
  for (const [name, group] of [...groupBy(results, ({ rule }) => rule), ["all rules", results] as const]) {
    const collapses = group.map(({ collapse }) => collapse);
    const isMet = collapses.every(({ width }) => width <= 0.01);
    report(`Collapse of ${group.length} piers, ${name}`, summaryOf(collapses), "none over 1% wide", isMet);
    report(`A ductility of 2 to 10, ${name}`, summaryOf(group.map(({ ductility }) => ductility)));
  }
}
