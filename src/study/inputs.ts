import { groupBy } from "../common/collections.ts";
import { counted } from "../common/words.ts";
import type { RecordSummary } from "../motion/collect.ts";
import type { Input } from "../sweep/job.ts";

/** With fewer earthquakes than this, resampling them gives no usable interval. */
const FEWEST_EARTHQUAKES = 5;

export const PROPERTY_UNITS = { pga: "m/s²", pgv: "m/s", arias: "m/s", duration: "s", distance: "km", avs30: "m/s" };
const PROPERTIES = [
  "pga",
  "pgv",
  "arias",
  "duration",
  "peakPower",
  "magnitude",
  "distance",
  "avs30",
  "groundType",
  "event",
  "date",
  "station",
  "component",
  "synthetic",
] as const;

export const NO_RECORD: Input = { id: "", hash: "", cluster: "", samples: 0, dt: 1, properties: {} };

/** The engine's view of the records, and a sentence for each suite on what its intervals resample. */
export function inputsOf(
  records: readonly RecordSummary[],
  resample: "earthquakes" | "records",
): { inputs: Input[]; resampling: string[] } {
  const resampling: string[] = [];
  const inputs = [...groupBy(records, (record) => record.suite)].flatMap(([suite, members]) => {
    const eventOf = (record: RecordSummary): string =>
      record.event === undefined ? `record ${record.id}` : `event ${record.event}`;
    const events = new Set(members.map(eventOf)).size;
    const wanted = resample === "earthquakes" && members.some((record) => record.event !== undefined);
    const byEvent = wanted && events >= FEWEST_EARTHQUAKES;
    const caveat =
      wanted && !byEvent
        ? `, since they come from only ${counted(events, "earthquake")}, and so leave out the scatter between earthquakes`
        : "";
    resampling.push(
      `Intervals${suite ? ` for ${suite}` : ""} resample ${byEvent ? counted(events, "earthquake") : counted(members.length, "record")}${caveat}.`,
    );
    return members.map((record) => ({
      id: record.id,
      hash: record.hash,
      suite,
      cluster: byEvent ? eventOf(record) : record.id,
      samples: record.samples,
      dt: record.dt,
      properties: Object.fromEntries(PROPERTIES.map((name) => [name, record[name] ?? null])),
    }));
  });
  return { inputs, resampling };
}
