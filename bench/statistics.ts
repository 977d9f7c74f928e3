// The time and memory of fits to a million cases. The cases are as cheap as can be, so that the fits show.

import { Random } from "../src/common/random.ts";
import { fastest, figure, type Measured, report, run, studyFile } from "./harness.ts";

const [RECORDS, EARTHQUAKES, MOST_MEGABYTES] = [1000, 200, 512];

function studyOf(): object {
  const random = new Random(1);
  const motions = Array.from({ length: RECORDS }, (_, i) => ({
    dt: 0.02,
    acceleration: Array.from({ length: 50 }, () => (1 + ((i % EARTHQUAKES) % 7) / 3) * random.normal()),
    event: `quake ${Math.floor(EARTHQUAKES * (i / RECORDS) ** 2)}`,
    synthetic: true,
  }));
  const parameters = { period: { from: 0.3, to: 2, count: 100 }, damping: { from: 0.02, to: 0.2, count: 10 } };
  return { records: [{ motions }], analysis: "elastic-spectrum", parameters };
}

export async function fits(): Promise<void> {
  const study = studyOf();
  const plain = { fit: "ln(sd)", terms: { a: 1, b: "ln(pga)", c: "ln(period)", d: "damping" } };
  const model = {
    fit: "ln(sd)",
    model: "a + b * ln(pga) + c * ln(period) + ln(1 + d * damping)",
    start: { a: 0, b: 1, c: 1, d: 0 },
  };
  const tables = [plain, { ...plain, random: "event" }, { ...plain, random: "event", crossValidate: "event" }, model];
  const measures = tables.map((table, i) => {
    const path = studyFile(`fit-${i}.json`, JSON.stringify({ ...study, tables: { table } }));
    return () => run([path]);
  });
  const [first, mixed, validated, nonlinear] = await fastest(2, ...measures);
  const textOf = ({ seconds, megabytes }: Measured): string =>
    `${figure(seconds / first.seconds)} times as long, in ${figure(megabytes)} MB`;
  report("A million synthetic cases with a plain fit", `${figure(first.seconds)} s, in ${figure(first.megabytes)} MB`);
  const { tauHigh } = JSON.parse(mixed.stdout).tables.table.rows[0];
  const isMet = tauHigh > 0 && mixed.seconds <= 2 * first.seconds && mixed.megabytes < MOST_MEGABYTES;
  report(
    "With a random intercept and its intervals",
    textOf(mixed),
    `at most twice, under ${MOST_MEGABYTES} MB`,
    isMet,
  );
  report("With cross-validation too", textOf(validated));
  report("With a nonlinear model of four coefficients", textOf(nonlinear));
}
