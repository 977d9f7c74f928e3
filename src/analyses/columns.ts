import type { RecordSummary } from "../motion/collection/duplicates.ts";
import { OPTIONAL_UNITS, type OptionalMeasure } from "../motion/measures/optional-measures.ts";
import { type Description, type Descriptions, given, unitsOf } from "../tables/description.ts";

export const LABEL = given("", "size", "unchanged");

export const RECORD_COLUMNS = {
  pga: given("m/s²", "size", "linear"),
  pgv: given("m/s", "size", "linear"),
  arias: given("m/s", "size", "squared"),
  duration: given("s", "size", "unchanged"),
  peakPower: given("", "fraction", "unchanged"),
  magnitude: given("", "signed", "unchanged"),
  distance: given("km", "size", "unchanged"),
  avs30: given("m/s", "size", "unchanged"),
  groundType: LABEL,
  event: LABEL,
  date: LABEL,
  station: LABEL,
  component: LABEL,
  synthetic: LABEL,
} satisfies Partial<Record<keyof RecordSummary, Description>>;

/** Measured only if a study reads them. */
export const FURTHER_COLUMNS: Readonly<Record<OptionalMeasure, Description>> = {
  cav: given(OPTIONAL_UNITS.cav, "size", "linear"),
  si: given(OPTIONAL_UNITS.si, "size", "linear"),
  jmaIntensity: given(OPTIONAL_UNITS.jmaIntensity, "signed", "logarithmic"),
};

/** Such as peak_bearing. No other built-in column has an underscore. */
export const isOfNamedPart = (column: string): boolean => column.includes("_");

/** In a column's name, # stands for a number, such as a storey's, and NAME for the name of a frame's part. */
export function descriptionIn(columns: Descriptions, name: string): Description | undefined {
  const key = [name, name.replace(/\d+/g, "#"), name.replace(/_.+/, "_NAME")].find((each) =>
    Object.hasOwn(columns, each),
  );
  return key === undefined ? undefined : columns[key];
}

/** For an analysis whose outputs do not depend on the structure. */
export const describedOutputs = (
  columns: Descriptions,
): { columns: Descriptions; outputs: Record<string, string> } => ({
  columns,
  outputs: unitsOf(columns),
});
