// Collects records with the further measures. JMA's needs three components, which may be in three files.

import { type Diagnostic, warning } from "../../diagnostics/diagnostic.ts";
import { READ_OPTIONS } from "../formats/format.ts";
import { FURTHER_MEASURES } from "../measures/further-measures.ts";
import { jmaIntensityOf } from "../measures/jma-intensity.ts";
import { decodeMotion } from "../record.ts";
import { type Collection, type CollectOptions, collectRecords } from "./collect.ts";
import type { RecordSummary } from "./duplicates.ts";
import { aligned, componentSets, namesAloneWarning, overlap } from "./recordings.ts";
import type { RecordSource } from "./source.ts";

export const EVERY_COMPONENT = { component: "any", sensor: "any" } as const;

/** With no selection, no processing and every column. */
const asRead = (source: RecordSource): RecordSource =>
  Object.fromEntries(
    Object.entries(source).filter(([key]) => key !== "column" && ["path", ...READ_OPTIONS].includes(key)),
  );

function triosAmong(records: readonly RecordSummary[]): RecordSummary[][] {
  return componentSets(records).flatMap(({ horizontal: [first, second], vertical: [up, ...more], fault }) =>
    !fault && up && more.length === 0 && Math.abs(up.dt / first.dt - 1) < 1e-9 && overlap(first, up)
      ? [[first, second, up]]
      : [],
  );
}

/** By the hash of each component as it was read. One pass finds the trios, so that the next holds few samples at once. */
async function jmaIntensities(
  sources: readonly RecordSource[],
  { sites, signal }: CollectOptions,
): Promise<{ intensities: Map<string, number>; notices: Diagnostic[] }> {
  const [files, options] = [sources.filter(({ path }) => path).map(asRead), { select: EVERY_COMPONENT, sites, signal }];
  const sets = triosAmong((await collectRecords(files, options)).records);
  const waiting = new Map(sets.flatMap((trio) => trio.map(({ hash }) => [hash, trio] as const)));
  const [held, intensities] = [new Map<string, Uint8Array>(), new Map<string, number>()];
  const keep = (hash: string, bytes: Uint8Array): void => {
    const trio = waiting.get(hash);
    if (!trio?.every((each) => held.set(hash, bytes).has(each.hash))) return;
    const intensity = jmaIntensityOf(
      aligned(trio.map((each) => ({ ...each, ...decodeMotion(held.get(each.hash) as Uint8Array) }))),
    );
    for (const { hash: each } of trio) {
      if (intensity !== undefined) intensities.set(each, intensity);
      held.delete(each);
      waiting.delete(each);
    }
  };
  if (sets.length > 0) await collectRecords(files, { ...options, keep });
  return { intensities, notices: namesAloneWarning(sets, "trio") };
}

/** Takes the measures that are asked for, and those that a selection reads. */
export async function collectMeasured(sources: readonly RecordSource[], options: CollectOptions): Promise<Collection> {
  const selections = [options.select, ...sources.map(({ select }) => select)];
  const measures = FURTHER_MEASURES.filter(
    (name) => options.measures?.includes(name) || selections.some((select) => select?.[name]),
  );
  const { intensities, notices = [] } = measures.includes("jmaIntensity") ? await jmaIntensities(sources, options) : {};
  const collection = await collectRecords(sources, { ...options, measures, intensities });
  const scaled = sources.filter(({ scale, scaleToPga }) => intensities?.size && (scale ?? scaleToPga) !== undefined);
  const warnings = scaled.length > 0 ? [warning("intensity-unscaled", { count: scaled.length })] : [];
  return {
    ...collection,
    warnings: [...collection.warnings, ...warnings],
    notices: [...(collection.notices ?? []), ...notices],
  };
}
