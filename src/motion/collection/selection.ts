import * as z from "zod";
import { significant } from "../../common/numbers.ts";
import type { Measures } from "../measures/measures.ts";
import { OPTIONAL_MEASURES, type OptionalMeasures } from "../measures/optional-measures.ts";
import { axisOf } from "../reading/direction.ts";
import { SENSORS, sensorOf } from "../reading/sensor.ts";
import type { RecordFacts } from "../record.ts";
import { codeOf, dayOf, folded, withPlainDates } from "../sites/names.ts";

const ordered = (range: { min?: unknown; max?: unknown }): boolean => !((range.min as number) > (range.max as number));
const rangeOf = <T extends z.ZodType>(bound: T) =>
  z
    .strictObject({
      min: bound.optional().describe("The lowest value that is accepted"),
      max: bound.optional().describe("The highest value that is accepted"),
    })
    .refine(ordered, "has min above max")
    .optional();
const day = (end: "first" | "last") =>
  z
    .preprocess((typed: string | number) => dayOf(typed, end), z.iso.date("is not a date such as 2011-03-11"))
    .optional();
const name = z.union([z.string(), z.number()]);
const names = z.union([name, z.array(name).min(1)]).optional();

export const selectionSchema = z.strictObject({
  component: names.describe("The components to use: horizontal (the default), vertical, any, or names such as NS"),
  sensor: z
    .enum([...SENSORS, "any"])
    .optional()
    .describe("Where the sensor must be. The default is surface"),
  pga: rangeOf(z.number().min(0).max(50, "is in m/s²; for 100 gal write 1")).describe(
    "The peak ground acceleration, in m/s²",
  ),
  magnitude: rangeOf(z.number()).describe("The earthquake's magnitude"),
  distance: rangeOf(z.number().min(0)).describe(
    "The distance from the epicentre, in km. For PEER's records, it is the distance from the rupture",
  ),
  duration: rangeOf(z.number().min(0)).describe(
    "The significant duration, from 5% to 95% of the Arias intensity, in s",
  ),
  cav: rangeOf(z.number().min(0)).describe("The cumulative absolute velocity, in m/s"),
  si: rangeOf(z.number().min(0).max(10, "is in m/s; for 30 cm/s write 0.3")).describe(
    "The SI value (spectrum intensity), in m/s",
  ),
  jmaIntensity: rangeOf(z.number()).describe(
    "The JMA instrumental seismic intensity of the three components, not rounded",
  ),
  date: z
    .strictObject({
      min: day("first").describe("The first date that is accepted"),
      max: day("last").describe("The last date that is accepted"),
    })
    .refine(ordered, "has min above max")
    .optional()
    .describe("The earthquake's date. Each limit is a day such as 2011-03-11, a month or a year"),
  avs30: rangeOf(z.number().min(0)).describe("The average shear-wave velocity of the top 30 m, in m/s"),
  event: names.describe("Text that the earthquake's name or origin time must contain"),
  station: names.describe("The codes of the stations to use"),
  groundType: names.describe("The ground types to use, as the site table names them"),
});

export type Selection = z.output<typeof selectionSchema>;

type Measured = RecordFacts & Measures & OptionalMeasures;

const RANGES = ["pga", "magnitude", "distance", "duration", "date", "avs30", ...OPTIONAL_MEASURES] as const;
const foldedList = (value: Selection["event"]): string[] => [value ?? []].flat().map(folded);

/** Why a selection leaves a record out. The reason is stored in run.json, as text. */
interface Rejection {
  readonly reason: string;
  /** Whether the record lacks the fact that is selected by, which a site table could give. */
  readonly lacksFact?: boolean;
}

const lacking = (key: string): Rejection => ({ reason: `it has no ${key} to select by`, lacksFact: true });

function wrongComponent(record: RecordFacts, wanted: readonly string[]): Rejection | undefined {
  const component = codeOf(record.component ?? "").replace("-", "");
  const accepted = ["any", record.vertical ? "vertical" : "horizontal", component, axisOf(component)?.toLowerCase()];
  if (wanted.some((each) => accepted.includes(codeOf(each).replace("-", "")))) return undefined;
  if (record.vertical) return { reason: "it is vertical" };
  return record.component ? { reason: `its component is ${record.component}` } : lacking("component");
}

const isOfEvent = ({ event = "", date }: RecordFacts, wanted: string): boolean =>
  folded(event).includes(wanted) ||
  withPlainDates(event).includes(withPlainDates(wanted)) ||
  (/^\d{4}-/.test(withPlainDates(wanted)) && date?.startsWith(withPlainDates(wanted)) === true);

function rejectionByOne(record: Measured, selection: Selection): Rejection | undefined {
  const component = wrongComponent(record, foldedList(selection.component ?? "horizontal"));
  if (component) return component;
  const sensor = sensorOf(record);
  if (![sensor, "any"].includes(selection.sensor ?? "surface")) {
    const location = record.location ? ` (${record.location})` : "";
    return { reason: record.structure ? `its sensor is on a structure${location}` : `it is a ${sensor} record` };
  }

  for (const key of RANGES) {
    const [range, value] = [selection[key], record[key]];
    if (!range) continue;
    if (value === undefined) return lacking(key);
    const shown = typeof value === "number" ? significant(value, 4) : value;
    if (range.min !== undefined && value < range.min) return { reason: `its ${key} ${shown} is below ${range.min}` };
    if (range.max !== undefined && value > range.max) return { reason: `its ${key} ${shown} is above ${range.max}` };
  }
  for (const key of ["event", "station", "groundType"] as const) {
    const [wanted, value] = [foldedList(selection[key]), record[key]];
    if (wanted.length === 0) continue;
    if (value === undefined) return lacking(key);
    if (!wanted.some((each) => (key === "event" ? isOfEvent(record, each) : codeOf(value) === codeOf(each))))
      return { reason: `its ${key} is ${value}` };
  }
  return undefined;
}

const REPLACED = ["component", "sensor"] as const;

/** A record must pass both selections. Only `component` and `sensor`, which have defaults, replace the study's. */
export function rejectionBy(record: Measured, study: Selection = {}, source: Selection = {}): Rejection | undefined {
  const kind = { component: source.component ?? study.component, sensor: source.sensor ?? study.sensor };
  return rejectionByOne(record, { ...study, ...kind }) ?? rejectionByOne(record, { ...source, ...kind });
}

export const replacedKeys = (study: Selection = {}, source: Selection = {}): string[] =>
  REPLACED.filter((key) => (study[key] ?? "any") !== "any" && String(source[key] ?? study[key]) !== String(study[key]));
