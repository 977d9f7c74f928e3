// npm run bench [-- NAME...]: by default the benchmarks of speed; "all" adds those of scale, which take minutes.

import { availableParallelism, cpus } from "node:os";
import { windows } from "./collapse-windows.ts";
import { frames, growth } from "./frames.ts";
import { figures, history, workbook } from "./memory.ts";
import { large, own } from "./own-cases.ts";
import { limit, rules } from "./rules.ts";
import { cases, listing } from "./scale.ts";
import { search } from "./search.ts";
import { records, simulation } from "./simulation.ts";
import { solver } from "./solver.ts";
import { fits } from "./statistics.ts";
import { imk, kobe, steps, structures } from "./steps.ts";
import { collapse, damping, jobs, overhead, prediction, quiet, residual, spectrum } from "./studies.ts";

const SPEED = {
  residual,
  damping,
  quiet,
  rules,
  steps,
  imk,
  collapse,
  limit,
  spectrum,
  kobe,
  structures,
  frames,
  jobs,
  overhead,
  solver,
  simulation,
};
const ALL: Record<string, () => void | Promise<void>> = {
  ...SPEED,
  search,
  windows,
  prediction,
  own,
  large,
  cases,
  listing,
  growth,
  fits,
  figures,
  history,
  workbook,
  records,
};

const asked = process.argv.slice(2);
const names = asked.length === 0 ? Object.keys(SPEED) : asked.includes("all") ? Object.keys(ALL) : asked;
const unknown = names.find((name) => !Object.hasOwn(ALL, name));
if (unknown) {
  console.error(`There is no benchmark ${unknown}; choose from all, ${Object.keys(ALL).join(", ")}.`);
  process.exit(2);
}
console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.versions.node}`);
for (const name of names) await ALL[name]();
