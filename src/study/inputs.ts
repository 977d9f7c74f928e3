import { RECORD_COLUMNS } from "../analyses/columns.ts";
import { groupBy } from "../common/collections.ts";
import { type Message, message, textOf } from "../diagnostics/diagnostic.ts";
import type { RecordSummary } from "../motion/collection/duplicates.ts";
import { recordingsOf } from "../motion/collection/recordings.ts";
import type { OptionalMeasure } from "../motion/measures/optional-measures.ts";
import type { Input } from "../sweep/job/job.ts";
import type { Plan } from "../sweep/job/plan.ts";
import { unitsOf } from "../tables/description.ts";
import type { SiteProperty } from "./site-properties.ts";

/** With fewer earthquakes than this, resampling them gives no usable interval. */
export const FEWEST_EARTHQUAKES = 5;

export const PROPERTY_UNITS = Object.fromEntries(Object.entries(unitsOf(RECORD_COLUMNS)).filter(([, unit]) => unit));
const PROPERTIES = Object.keys(RECORD_COLUMNS) as (keyof typeof RECORD_COLUMNS)[];

const EVENT = "event ";

export const isEarthquake = ({ cluster }: Input): boolean => cluster.startsWith(EVENT);

export const NO_RECORD: Input = { id: "", hash: "", cluster: "", samples: 0, dt: 1, properties: {} };

const recordingsMessage = (recordings: number, records: number): Message =>
  recordings === records ? message("record-count", { records }) : message("recording-count", { recordings, records });

/** The records as a job's inputs, and a sentence for each suite on what its bootstrap resamples. */
export function inputsOf(
  records: readonly RecordSummary[],
  resample: "earthquakes" | "records",
  measures: readonly OptionalMeasure[] = [],
  ofSites: readonly SiteProperty[] = [],
): { inputs: Input[]; resampling: string[] } {
  const resampling: string[] = [];
  const recordings = recordingsOf(records);
  const recordingOf = (record: RecordSummary): string => recordings.get(record) as string;
  const eventOf = (record: RecordSummary): string =>
    record.event === undefined ? `record ${recordingOf(record)}` : EVENT + record.event;
  const inputs = [...groupBy(records, (record) => record.suite)].flatMap(([suite, members]) => {
    const [events, stations] = [eventOf, recordingOf].map((nameOf) => new Set(members.map(nameOf)).size);
    const named = members.some((record) => record.event !== undefined);
    const byEvent = named && resample === "earthquakes" && (events >= FEWEST_EARTHQUAKES || events === stations);
    const units = byEvent ? message("earthquake-count", { events }) : recordingsMessage(stations, members.length);
    const areTooFew = named && !byEvent && events < stations;
    resampling.push(textOf(message("intervals-resample", { suite, units, events: areTooFew && events })));
    return members.map((record) => ({
      id: record.id,
      hash: record.hash,
      suite,
      cluster: byEvent ? eventOf(record) : recordingOf(record),
      samples: record.samples,
      dt: record.dt,
      properties: Object.fromEntries([
        ...[...PROPERTIES, ...measures].map((name) => [name, record[name] ?? null]),
        ...ofSites.map(({ name, heading }) => [name, record.columns?.[heading] ?? null]),
      ]),
    }));
  });
  return { inputs, resampling };
}

export const samplingCaveat = ({ job }: Plan): string[] =>
  job.inputs.length > 1 && job.variants.some(({ axes }) => axes.some((axis) => "drawn" in axis))
    ? [
        textOf(
          message("samples-shared", { hasIndices: Object.values(job.tables).some((table) => "sensitivity" in table) }),
        ),
      ]
    : [];
