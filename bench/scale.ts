// Time and memory as the input grows. All the records are synthetic.

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../src/common/random.ts";
import { command, figure, type Measured, report, run, scratch, studyFile } from "./harness.ts";

const pair = (small: Measured, large: Measured): string =>
  `${figure(large.seconds)} s in ${figure(large.megabytes)} MB, against ${figure(small.seconds)} s in ${figure(small.megabytes)} MB, ${figure(large.seconds / small.seconds)} times`;

export async function cases(): Promise<void> {
  const measure = (count: number): Promise<Measured> => {
    const study = {
      records: [{ synthetic: "crustal", count, trim: { from: 3, to: 4 } }],
      analysis: "elastic-spectrum",
      parameters: { period: { from: 0.2, to: 5, count: 1000 }, damping: { from: 0.002, to: 0.2, count: 100 } },
      tables: {
        spectrum: { summarize: "psa", by: ["period"], percentiles: [16, 50, 84] },
        trend: { fit: "ln(psa)", terms: { a: "ln(period)", b: 1 }, by: ["damping"] },
      },
    };
    return run([studyFile("scale.json", JSON.stringify(study))]);
  };
  const [small, large] = [await measure(10), await measure(100)];
  report(
    "Ten million cases against one million, with percentiles, a fit, intervals, CSV and report",
    pair(small, large),
    "under 512 MB, and about 10 times",
    large.megabytes < 512 && large.seconds < 12 * small.seconds,
  );
}

export async function listing(): Promise<void> {
  const random = new Random(1);
  const counts = Array.from(
    { length: 30_000 },
    (_, i) => `${String(i === 0 ? 99_999 : random.index(2001) - 1000).padStart(8)}${i % 8 === 7 ? "\n" : " "}`,
  ).join("");
  const measure = (count: number): Promise<Measured> => {
    const folder = join(scratch, `records-${count}`);
    mkdirSync(folder);
    for (let i = 0; i < count; i++) {
      const header = `Origin Time  2000/01/01 00:00:00\nStation Code  SYN${i}\nSampling Freq(Hz) 100Hz\nDuration Time(s)  300\nDir.  N-S\nScale Factor  ${1000 + i}(gal)/1000000\nMax. Acc. (gal)  ${(100 + i / 10).toFixed(1)}\nMemo.\n`;
      writeFileSync(join(folder, `SYN${i}.NS`), header + counts);
    }
    return command(["records", folder]);
  };
  const [small, large] = [await measure(300), await measure(3000)];
  report(
    "Listing 3,000 five-minute records against 300",
    pair(small, large),
    "about 10 times, in about the same memory",
    large.seconds < 12 * small.seconds && large.megabytes < 1.5 * small.megabytes,
  );
}
