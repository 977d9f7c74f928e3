import { expect, test } from "vitest";
import { Random } from "../../src/common/random.ts";
import { tablesOf } from "../support/made-up-tables.ts";
import { caseRow, naiveStep, ofAllCases } from "../support/naive-tables.ts";

const AXES = { z: [10, 20], x: [1, 2, 3] };
const isBlank = (value) => value === null || value === undefined || Number.isNaN(value);
const of = (name, work) => (row) => (isBlank(row[name]) ? null : work(row[name]));

/** A comparison reads a statistic with all its cases counted in. */
const compared = (name, work) => (row) => of(name, work)(ofAllCases(row));

/** Each formula's text, and the same as a function. */
const valuesOf = (name) => [
  [name, of(name, (value) => value)],
  [`2 * ${name} + 1`, of(name, (value) => 2 * value + 1)],
  [`-${name}`, of(name, (value) => -value)],
  [`min(${name}, 3.21)`, of(name, (value) => Math.min(value, 3.21))],
  [`${name} > 2.345`, compared(name, (value) => value > 2.345)],
  [`${name} < 1.234 ? 7 : ${name}`, (row) => compared(name, (value) => (value < 1.234 ? 7 : row[name]))(row)],
];
const conditionsOf = (name) => [
  [`${name} > 0.789`, compared(name, (value) => value > 0.789)],
  [`0.456 <= ${name} <= 5.67`, compared(name, (value) => value >= 0.456 && value <= 5.67)],
  [`!(${name} > 6.54)`, compared(name, (value) => value <= 6.54)],
  [`!isBlank(${name})`, (row) => !isBlank(row[name])],
];

function randomCases(random) {
  const records = Array.from({ length: 2 + random.index(4) }, (_, i) => ({
    id: `r${i}`,
    hash: "",
    cluster: `${i}`,
    properties: { magnitude: random.uniform() < 0.3 ? null : random.between(5, 8) },
  }));
  const collapses = random.between(0, 0.7);
  const cases = records.flatMap(({ id, properties }) =>
    AXES.z.flatMap((z) =>
      AXES.x.map((x) => {
        const status =
          random.uniform() < collapses ? "collapsed" : ["ok", "ok", "ok", "ok", "jump", "failed"][random.index(6)];
        const stood = status === "ok" || status === "jump";
        const achievedDuctility = stood ? random.between(0.5, 8) : undefined;
        const y = status === "failed" || random.uniform() < 0.25 ? undefined : random.between(0.1, 6);
        return { record: id, ...properties, z, x, status, achievedDuctility, y };
      }),
    ),
  );
  return { records, cases };
}

/** Up to four steps, each on the one before. The last pools the records. */
function randomChain(random) {
  const pick = (list) => list[random.index(list.length)];
  let [keys, names] = [
    ["record", "z", "x"],
    ["achievedDuctility", "achievedDuctility", "y", "magnitude"],
  ];
  let sharesBaselines = false;
  const length = 1 + random.index(4);
  return Array.from({ length }, (_, i) => {
    const last = i === length - 1;
    const kind = keys.includes("x")
      ? pick(["summarize", "summarize", "fit", last ? "summarize" : "ratio"])
      : "summarize";
    const [text, formula] = pick(valuesOf(pick(names)));
    const [condition, where] = random.uniform() < 0.4 ? pick(conditionsOf(pick(names))) : [];
    // Rows that share a baseline are kept together, since each group that has one counts its cases.
    const kept = (key) => !(key === "record" && last) && !(key === "x" && sharesBaselines) && random.uniform() < 0.7;
    const by = kind === "ratio" ? undefined : keys.filter(kept);
    const own = { summarize: { percentiles: [50, 84] }, fit: { terms: { slope: "x" } }, ratio: { baseline: { x: 1 } } };
    sharesBaselines ||= kind === "ratio" && names.includes("count");
    keys = by ?? keys;
    const groupsBefore = names.includes("count") ? ["count"] : [];
    names = {
      summarize: ["mean", "mean", "p50", "max", "sd", "count"],
      fit: ["slope", "slope", "count"],
      ratio: ["ratio", "ratio", ...groupsBefore],
    }[kind];
    const spec = { from: i > 0 ? `t${i - 1}` : undefined, where: condition, by, [kind]: text, ...own[kind] };
    const needsMagnitude = [text, condition].some((each) => /^(?!!isBlank).*magnitude/.test(each ?? ""));
    return { spec, kind, formula, where, by, needsMagnitude };
  });
}

const written = (value) => (Number.isFinite(value) ? expect.closeTo(value, 7) : null);

test("random chains of steps over collapses, failures and blanks agree with a naive evaluator", async () => {
  let [compared, losing] = [0, 0];
  for (let seed = 0; seed < 1500; seed++) {
    const random = new Random(seed);
    const [{ records, cases }, chain] = [randomCases(random), randomChain(random)];
    const tables = Object.fromEntries(chain.map(({ spec }, i) => [`t${i}`, spec]));
    const outcome = ({ z, x }, record) => {
      const { status, ...values } = cases.find((each) => each.record === `r${record}` && each.z === z && each.x === x);
      return { status, values };
    };
    const ours = await tablesOf({
      records,
      axes: AXES,
      outputs: ["achievedDuctility", "y"],
      tables,
      outcome,
      replicates: 3,
    });
    const naive = chain.reduce(naiveStep, { keys: ["record", "z", "x"], rows: cases.map(caseRow) });

    const [rows, context] = [ours[`t${chain.length - 1}`], `seed ${seed}: ${JSON.stringify(tables)}`];
    expect(rows.length, context).toBe(naive.rows.length);
    for (const { entered: _, all: __, hidesOutcome: ___, lost, ...wanted } of naive.rows) {
      const row = rows.find((each) => naive.keys.every((key) => each[key] === wanted[key]));
      expect(row, context).toMatchObject(
        Object.fromEntries(Object.entries(wanted).map(([name, value]) => [name, written(value)])),
      );
      if (/survivors/.test(row.note)) expect([...lost].length, context).toBeGreaterThan(0);
      compared++;
      losing += Number(lost.size > 0);
    }
  }
  expect([compared > 3000, losing > 1500]).toEqual([true, true]);
});
