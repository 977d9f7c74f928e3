import type { Value } from "../common/values.ts";
import type { Motion } from "../dynamics/sdof/oscillator.ts";
import { FileError } from "../files/file-error.ts";

export const ASSUMPTIONS = ["direction", "place"] as const;
export type Assumption = (typeof ASSUMPTIONS)[number];

export interface RecordFacts {
  readonly component?: string;
  readonly vertical?: boolean;
  readonly borehole?: boolean;
  readonly structure?: boolean;
  /** What neither the file nor the user stated. The record then counts as horizontal, or as on the surface. */
  readonly assumed?: readonly Assumption[];
  /** Why an assumption may be wrong. It is stored as text, and follows the record's name in a warning. */
  readonly hint?: string;
  /** The sensor's place, in its file's words. */
  readonly location?: string;
  /** Whether its file says that it has had no baseline correction or filter. */
  readonly uncorrected?: boolean;
  readonly station?: string;
  /** Groups the components of one recording, in a file that holds several and names no station. */
  readonly recording?: string;
  /** The time of the first sample, s, unless it is zero. A time of day counts from midnight. */
  readonly start?: number;
  /** Equal for records of one earthquake. */
  readonly event?: string;
  /** YYYY-MM-DD. */
  readonly date?: string;
  readonly magnitude?: number;
  /** In km. From the epicentre, unless `distanceTo` says otherwise. */
  readonly distance?: number;
  readonly distanceTo?: "rupture";
  readonly avs30?: number;
  readonly groundType?: string;
  /** A site table's other columns, by their names and units, as `Rjb (km)`. */
  readonly columns?: Readonly<Record<string, Value>>;
}

export interface GroundMotion extends Motion, RecordFacts {
  readonly id: string;
  readonly origin: string;
  readonly format: string;
  readonly synthetic: boolean;
}

/** A valid file that holds no ground acceleration. In a folder it is skipped, while a damaged file stops a run. */
export class NotARecord extends FileError {}

const MAGIC = Buffer.from("QSREC001");

/** The stored form, whose SHA-256 is the record's hash: a tag, then dt and the samples as little-endian doubles. */
export function encodeMotion({ dt, acceleration }: Motion): Uint8Array {
  const doubles = new Float64Array(acceleration.length + 2);
  doubles[1] = dt;
  doubles.set(acceleration, 2);
  const bytes = new Uint8Array(doubles.buffer);
  bytes.set(MAGIC);
  return bytes;
}

export function decodeMotion(bytes: Uint8Array): Motion {
  if (!MAGIC.equals(bytes.subarray(0, 8))) throw new Error("a stored record has an unknown format");
  const doubles = new Float64Array(new Uint8Array(bytes).buffer);
  return { dt: doubles[1], acceleration: doubles.subarray(2) };
}
