import { InputError, within } from "../common/errors.ts";
import { LIMITS } from "../common/limits.ts";
import { GRAVITY, largestMagnitude, significant } from "../common/numbers.ts";
import type { Place } from "../files/archives.ts";
import { parseNumber } from "../files/number.ts";
import { isZip, linesOf, parseSheet, readWorkbook } from "../files/sheet.ts";
import { decodeText } from "../files/text.ts";
import { cosmos } from "./formats/cosmos.ts";
import { csmip } from "./formats/csmip.ts";
import { cwb } from "./formats/cwb.ts";
import { esm } from "./formats/esm.ts";
import { type Channel, type Format, headerOf, type ReadOptions } from "./formats/format.ts";
import { geonet } from "./formats/geonet.ts";
import { jma } from "./formats/jma.ts";
import { knet } from "./formats/knet.ts";
import { knetCsv } from "./formats/knet-csv.ts";
import { peer } from "./formats/peer.ts";
import { railway } from "./formats/railway.ts";
import { smc } from "./formats/smc.ts";
import { readTable } from "./formats/table.ts";
import { type GroundMotion, NotARecord } from "./record.ts";
import { unitFactor } from "./units.ts";

const formats: readonly Format[] = [knet, knetCsv, jma, peer, railway, esm, cosmos, geonet, csmip, smc, cwb];

/** In m/s². The strongest motions on record are near 4 g, and a tenth of a gal is below what networks publish. */
const PLAUSIBLE_PEAK = { low: 1e-3, high: 4.5 * GRAVITY };
const VERTICAL_NAME = /[-_.](?:UD\d?|UP|DWN)(?:\.\w+)?$/i;

export interface ReadResult {
  readonly records: readonly GroundMotion[];
  readonly warnings: readonly string[];
  /** The options that this file had no use for, each with why. */
  readonly idle: Readonly<Partial<Record<"column" | "layout", string>>>;
}

function binaryKind(bytes: Uint8Array): NotARecord {
  const start = Buffer.from(bytes.subarray(0, 8)).toString("latin1");
  if (/^[\d ]{6}[DRQM]/.test(start)) {
    return new NotARecord(
      "it is miniSEED, which holds raw counts, not acceleration; remove the instrument response and save it as text",
    );
  }
  return new NotARecord(
    start.startsWith("\xd0\xcf\x11\xe0")
      ? "it is an old Office file; save it as .xlsx"
      : "it is a binary file of no known format",
  );
}

async function workbookChannels(bytes: Uint8Array, options: ReadOptions): Promise<Channel[]> {
  let refusal = new NotARecord("the workbook is empty");
  const sheets = (await readWorkbook(bytes)).flatMap((sheet) => {
    try {
      return [{ name: sheet.name, channels: within(`sheet ${sheet.name}`, () => readTable(sheet, options)) }];
    } catch (error) {
      if (!(error instanceof NotARecord)) throw error;
      refusal = error;
      return [];
    }
  });
  if (sheets.length === 0) throw refusal;
  return sheets.flatMap(({ name, channels }) =>
    channels.map((channel) =>
      sheets.length > 1 ? { ...channel, label: channels.length > 1 ? `${name}.${channel.label}` : name } : channel,
    ),
  );
}

async function channelsOf(bytes: Uint8Array, options: ReadOptions): Promise<{ format: string; channels: Channel[] }> {
  if (isZip(bytes)) return { format: "workbook", channels: await workbookChannels(bytes, options) };
  const text = decodeText(bytes);
  if (text === undefined) throw binaryKind(bytes);
  if (text.trim() === "") throw new InputError("the file is empty; download it again, or remove it");
  if (/^\s{0,20}(?:%!PS|%PDF|[{<])/.test(text)) throw new NotARecord("it is a plot, a document, JSON or XML");
  const lines = linesOf(text);
  const head = headerOf(lines, 0, 40);
  const format = formats.find((each) => each.matches(head));
  return format
    ? { format: format.name, channels: format.read(lines, options) }
    : { format: "table", channels: readTable(parseSheet(lines), options) };
}

function checkClaims({ values, claimedCount, claimedPeak }: Channel): void {
  if (claimedCount !== undefined && claimedCount !== values.length) {
    throw new InputError(
      `it has ${values.length} samples, but its header says ${claimedCount}; download the file again`,
    );
  }
  if (values.length < 2) throw new InputError("it has fewer than two samples; download the file again");
  if (values.length > LIMITS.samples) throw new InputError(`it has more than ${LIMITS.samples} samples, the limit`);
  const peak = largestMagnitude(values);
  if (peak === 0)
    throw new InputError("every sample is zero; remove the file, or pick another component with --column");
  if (!(peak < 1e15 && peak > 1e-15))
    throw new InputError(`its peak of ${peak} cannot be a ground motion's; the file is damaged`);
  if (claimedPeak === undefined) return;
  const claimed = Math.abs(parseNumber(claimedPeak));
  const lastDigit = Number(`1e-${/\.(\d*)/.exec(claimedPeak)?.[1].length ?? 0}`);
  if (!(Math.abs(peak - claimed) <= 0.005 * claimed + lastDigit)) {
    throw new InputError(
      `its peak is ${significant(peak, 6)}, but its header says ${claimedPeak}; download the file again`,
    );
  }
}

function inUnit(values: ArrayLike<number>, unit: number): Float64Array {
  const scaled = new Float64Array(values.length);
  // Adding zero turns −0 into 0, so that equal records have equal hashes.
  for (let i = 0; i < scaled.length; i++) scaled[i] = values[i] * unit + 0;
  return scaled;
}

function toMotion(
  channel: Channel,
  options: ReadOptions,
  warn: (text: string) => void,
): Pick<GroundMotion, "dt" | "acceleration"> {
  checkClaims(channel);
  const given = options.unit === undefined ? undefined : unitFactor(options.unit);
  const [unit, dt] = [channel.unit ?? given, channel.dt ?? options.dt];
  if (unit === undefined || dt === undefined) {
    const lacks = [unit === undefined && "unit", dt === undefined && "time step"].filter(Boolean).join(" or ");
    const flags = [unit === undefined && "--unit (g, gal or m/s2)", dt === undefined && "--dt (seconds)"]
      .filter(Boolean)
      .join(" and ");
    throw new InputError(`the file gives no ${lacks}; state it with ${flags}, or under records in the study file`);
  }
  if (!(dt >= 1e-6 && dt <= 1)) throw new InputError(`its time step of ${dt} s is not between 0.000001 and 1 s`);
  if (given !== undefined && given !== unit)
    warn(`the file states its own unit, which is used in place of ${options.unit}`);
  if (options.dt !== undefined && Math.abs(options.dt / dt - 1) > 1e-6)
    warn(`the file's own step of ${dt} s is used in place of ${options.dt} s`);
  if (channel.warning) warn(channel.warning);

  const acceleration = inUnit(channel.values, unit);
  const peak = largestMagnitude(acceleration);
  // Weak motion is believable where the file itself gives the unit.
  const low = channel.unit === undefined ? PLAUSIBLE_PEAK.low * 20 : PLAUSIBLE_PEAK.low;
  if (peak < low || peak > PLAUSIBLE_PEAK.high)
    warn(`its peak of ${significant(peak / GRAVITY, 3)} g is implausible; check the unit`);
  return { dt, acceleration };
}

/** Every component in one file, whose format is told by its content. */
export async function readRecordFile(
  bytes: Uint8Array,
  { name, origin }: Place,
  options: ReadOptions = {},
): Promise<ReadResult> {
  const { format, channels } = await channelsOf(bytes, options);
  const several = channels.length > 1;
  const labels = channels.map(({ label }, i) =>
    label && channels.filter((other) => other.label === label).length === 1
      ? label
      : String(channels[i].column ?? i + 1),
  );
  const wanted = String(options.column ?? "").toLowerCase();
  const byName = labels.findIndex((label) => label.toLowerCase() === wanted);
  const chosen = byName >= 0 ? byName : channels.findIndex((channel, i) => String(channel.column ?? i + 1) === wanted);
  if (several && wanted && chosen < 0)
    throw new InputError(`it has no column ${options.column}; choose from ${labels.join(", ")}`);

  const warnings: string[] = [];
  const records = channels.flatMap((channel, i): GroundMotion[] => {
    if (several && wanted && i !== chosen) return [];
    const suffix = several ? `#${labels[i]}` : "";
    const read = (): ReturnType<typeof toMotion> =>
      toMotion(channel, options, (text) => warnings.push(`${origin}${suffix}: ${text}`));
    const motion = several ? within(`component ${labels[i]}`, read) : read();
    const vertical = channel.facts.vertical ?? (!several && VERTICAL_NAME.test(name));
    return [{ ...channel.facts, ...motion, vertical, id: `${name}${suffix}`, origin, format, synthetic: false }];
  });
  const isNamed = chosen >= 0 || channels[0].facts.component?.toLowerCase() === wanted;
  const isWrapped = channels.every((channel) => channel.column === undefined);
  const isLaidOut = ["table", "workbook"].includes(format) && isWrapped === (options.layout === "wrapped");
  const idle = {
    column: wanted && !isNamed ? "it holds one component, which is taken" : undefined,
    layout: options.layout && !isLaidOut ? "its format or its time column gives its layout" : undefined,
  };
  return { records, warnings, idle };
}
