// Gives the changes between two runs their intervals from a joint bootstrap, which needs both runs' stored cases.

import { vocabulary } from "../../analyses/domain.ts";
import { groupBy } from "../../common/collections.ts";
import { type Diagnostic, message, notice } from "../../diagnostics/diagnostic.ts";
import { type RunFolder, runIn } from "../../run-folder/folder.ts";
import { solvedIn } from "../../run-folder/status.ts";
import { studentT } from "../../stats/intervals.ts";
import { isEarthquake } from "../../study/inputs.ts";
import type { Input } from "../../sweep/job/job.ts";
import { pairedErrors } from "../../sweep/reduce/paired-errors.ts";
import { withJointClusters } from "../../sweep/reduce/shared-clusters.ts";
import { readerOf } from "../../sweep/store/run.ts";
import type { RunResult } from "../result.ts";
import type { Cell } from "./changes.ts";

/** Counts of earthquakes, or of recordings where those are resampled. */
export interface Sharing {
  readonly both: number;
  readonly onlyA: number;
  readonly onlyB: number;
}

export interface Pairing {
  readonly cells: ReadonlyMap<string, readonly Cell[]>;
  /** Missing if the runs could not be resampled together. */
  readonly shared?: Sharing;
  readonly notes: readonly Diagnostic[];
}

async function withAllCases({ folder, id }: RunResult): Promise<RunFolder | undefined> {
  const run = await runIn(folder);
  return run?.id === id && (await solvedIn(run.storage, run.plan.total)) === run.plan.total ? run : undefined;
}

/** Records belong together if they have the same samples, come from the same file, or are of the same earthquake. */
function jointInputs(runs: readonly RunFolder[]): Input[][] {
  const origins = runs.map(({ manifest }) => new Map(manifest.records.map(({ hash, origin }) => [hash, origin])));
  return withJointClusters(
    runs.map(({ plan }) => plan.job.inputs),
    (input, side) => [
      input.hash,
      `${origins[side].get(input.hash)} ${input.id}`,
      ...(isEarthquake(input) ? [input.cluster] : []),
    ],
  );
}

function sharingOf(inputs: readonly Input[][]): Sharing {
  const [inA, inB] = inputs.map((own) => new Set(own.map(({ cluster }) => cluster)));
  const both = [...inA].filter((name) => inB.has(name)).length;
  return { both, onlyA: inA.size - both, onlyB: inB.size - both };
}

export async function withPairedIntervals(results: readonly RunResult[], cells: Pairing["cells"]): Promise<Pairing> {
  if (![...cells.values()].some((own) => own.some(({ width }) => !Number.isNaN(width)))) return { cells, notes: [] };
  const found = await Promise.all(results.map(withAllCases));
  const runs = found.filter((run) => run !== undefined);
  if (runs.length < 2)
    return { cells, notes: [notice("compare-as-independent", { folder: results[found.indexOf(undefined)].folder })] };

  // A value that has no interval in one of the runs has none here.
  const groups = [...cells].flatMap(([table, own]) =>
    [
      ...groupBy(
        own.filter(({ width }) => !Number.isNaN(width)),
        ({ coefficient }) => coefficient,
      ),
    ].map(([estimate, members]) => ({ table, estimate, members, rows: members.map(({ rows }) => rows) })),
  );
  // So that the intervals are the same whichever run is named first.
  const order = runs[0].id <= runs[1].id ? [0, 1] : [1, 0];
  const inOrder = <T>(pair: readonly T[]): [T, T] => [pair[order[0]], pair[order[1]]];
  const inputs = jointInputs(inOrder(runs));
  const paired = await Promise.all(
    inOrder(runs).map(async (run, side) => ({ plan: run.plan, inputs: inputs[side], reader: await readerOf(run) })),
  );
  const errors = await pairedErrors(
    paired,
    groups.map((group) => ({ ...group, rows: group.rows.map(inOrder) })),
    vocabulary,
  );
  const replaced = new Map<Cell, Cell>();
  for (const [i, { members }] of groups.entries())
    for (const [row, cell] of members.entries()) {
      const { error, degrees, isShare } = errors[i][row];
      // A share that is 0 in one run and 1 in the other is so in every resample. Wilson's intervals then stand.
      if (!isShare || error !== 0 || cell.a === cell.b)
        replaced.set(cell, { ...cell, width: error * studentT(degrees), degrees });
    }
  const shared = sharingOf(inOrder(inputs));
  const areEarthquakes = runs.some(({ plan }) => plan.job.inputs.some(isEarthquake));
  const counted = (count: number) => message(areEarthquakes ? "earthquake-count" : "recordings", { events: count });
  const { both, onlyA, onlyB } = shared;
  const note =
    both > 0
      ? notice("compare-paired", { both: counted(both), onlyA: onlyA || undefined, onlyB: onlyB || undefined })
      : notice("compare-unpaired", { areEarthquakes });
  return {
    cells: new Map([...cells].map(([table, own]) => [table, own.map((cell) => replaced.get(cell) ?? cell)])),
    shared,
    notes: runs[0].manifest.records.length > 0 ? [note] : [],
  };
}
