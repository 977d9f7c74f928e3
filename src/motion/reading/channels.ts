// From a file's bytes to its channels. The format is detected from the content.

import { InputError, within } from "../../common/errors.ts";
import { LIMITS } from "../../common/limits.ts";
import { type Diagnostic, textOf, warning } from "../../diagnostics/diagnostic.ts";
import { FileError } from "../../files/file-error.ts";
import { isZip } from "../../files/io/archives.ts";
import { largestBlock, linesOf, sampleOf } from "../../files/sheets/lines.ts";
import { parseSheet, type Sheet } from "../../files/sheets/sheet.ts";
import { asBuffer, decodeText } from "../../files/text/encoding.ts";
import { readWorkbook } from "../../files/xlsx/read-workbook.ts";
import { afad } from "../formats/afad.ts";
import { asa } from "../formats/asa.ts";
import { bhrc } from "../formats/bhrc.ts";
import { cosmos } from "../formats/cosmos.ts";
import { csmip, csmipSpectra, csmipUncorrected, renadic } from "../formats/csmip.ts";
import { csmnc } from "../formats/csmnc.ts";
import { cwb } from "../formats/cwb.ts";
import { esm } from "../formats/esm.ts";
import { exportedCsv } from "../formats/exported-csv.ts";
import { type Channel, type Format, tooManySamples } from "../formats/format.ts";
import { geonet, geonetUncorrected } from "../formats/geonet.ts";
import { headerOf } from "../formats/header.ts";
import { itaca } from "../formats/itaca.ts";
import { jma } from "../formats/jma.ts";
import { knet } from "../formats/knet.ts";
import { knetCsv } from "../formats/knet-csv.ts";
import { isMiniSeed, readMiniSeed } from "../formats/miniseed.ts";
import { peer } from "../formats/peer.ts";
import { railway } from "../formats/railway.ts";
import { readBinarySac, sacText } from "../formats/sac.ts";
import { smc } from "../formats/smc.ts";
import type { TableOptions } from "../formats/table/column-channels.ts";
import { isMainlyNumbers } from "../formats/table/recognition.ts";
import { NoTable, readTable, unknownFormat } from "../formats/table/table.ts";
import { usc, uscUncorrected } from "../formats/usc.ts";
import { NotARecord } from "../record.ts";
import { isSearchReport } from "../sites/search-report.ts";
import { componentInHeading } from "./direction.ts";
import { namesSurface, placeInHeading } from "./sensor.ts";

/** The first that matches reads the file. A later volume repeats the header of an earlier one, and so comes first. */
const FORMATS: readonly Format[] = [
  exportedCsv,
  knet,
  knetCsv,
  jma,
  peer,
  railway,
  esm,
  cosmos,
  geonet,
  geonetUncorrected,
  csmipSpectra,
  csmip,
  usc,
  renadic,
  csmipUncorrected,
  uscUncorrected,
  bhrc,
  smc,
  cwb,
  afad,
  asa,
  itaca,
  csmnc,
  sacText,
];

export interface FileChannels {
  readonly format: string;
  readonly holds?: Format["holds"];
  readonly channels: readonly Channel[];
  readonly warnings?: readonly Diagnostic[];
}

const HEAD = { lines: 40, bytes: 16_384 };

const BINARY_KINDS: readonly (readonly [start: RegExp, reason: string])[] = [
  [/^\xd0\xcf.\xe0/, "it is an old Office file; save it as .xlsx"],
  [/^(?:%PDF|\x89PNG|\xff\xd8\xff|GIF8)/, "it is a plot or a document"],
  [/^(?:Rar!|7z\xbc\xaf|BZh\d|\xfd7zXZ|..-lh\d-)/s, "it is an archive of a kind that is not read; unpack it first"],
];

function binaryKind(bytes: Uint8Array): NotARecord {
  const start = asBuffer(bytes).toString("latin1", 0, 8);
  const [, reason = "it is a binary file of no known format"] =
    BINARY_KINDS.find(([pattern]) => pattern.test(start)) ?? [];
  return new NotARecord(reason);
}

async function workbookChannels(bytes: Uint8Array, options: TableOptions): Promise<FileChannels> {
  const { sheets, hidden } = await readWorkbook(bytes);
  const warnings = hidden.map((name) => warning("hidden-sheet", { name, isSentence: false }));
  let refusal: NotARecord | undefined;
  const read = sheets.flatMap((sheet) => {
    const { name = "" } = sheet;
    try {
      const channels = within(`sheet ${name}`, () => readTable(sheet, { ...options, name: `${options.name} ${name}` }));
      return { name, channels };
    } catch (error) {
      if (!(error instanceof NotARecord)) throw error;
      refusal = error;
      if (!(error instanceof NoTable)) warnings.push(warning("sheet-unread", { name, reason: error.problem }));
      return [];
    }
  });
  if (read.length === 0)
    throw refusal ?? new NotARecord(["the workbook shows nothing", ...warnings.map(textOf)].join("; "));
  const channels = read.flatMap(({ name, channels }) =>
    channels.map((channel) => ({
      ...channel,
      label: read.length === 1 ? channel.label : channels.length > 1 ? `${name}.${channel.label}` : name,
      isOnSurface: channel.isOnSurface || namesSurface(name),
      facts: {
        start: channel.facts.start,
        recording: channel.facts.recording,
        component: channel.facts.component ?? componentInHeading(name),
        location: channel.facts.location ?? placeInHeading(name),
      },
    })),
  );
  return { format: "workbook", channels, warnings };
}

const formatOf = (lines: readonly string[]): Format | undefined => {
  const head = headerOf(lines, 0, HEAD.lines).text;
  return FORMATS.find((format) => format.matches(head));
};

/** A sample takes two bytes at least, so only a large file is counted. */
function refuseTooLong(bytes: Uint8Array, { layout }: TableOptions): void {
  if (bytes.length < 2 * LIMITS.samples) return;
  const head = decodeText(bytes.subarray(0, HEAD.bytes));
  if (head === undefined) return;
  const [format, { lines, numbers, linesWithDigits }] = [formatOf(linesOf(head)), largestBlock(bytes)];
  const isOneRun = format ? !format.hasColumns : layout === "wrapped" || numbers > LIMITS.tableColumns * lines;
  // A table may have text on every line, such as the time of day.
  const rows = format ? lines : Math.max(lines, linesWithDigits - HEAD.lines);
  if ((isOneRun ? numbers : rows) > LIMITS.samples) throw tooManySamples();
}

function readAs(format: Format, lines: readonly string[]): Channel[] {
  try {
    const channels = [format.read(lines)].flat();
    if (format.instead && channels.some(({ values, claimedCount }) => claimedCount !== values.length))
      throw new FileError("it has not the count of samples that its header gives");
    return channels;
  } catch (error) {
    if (!format.instead || !(error instanceof FileError)) throw error;
    throw new NotARecord(
      `it is an uncorrected ${format.name} file, and ${error.problem}`,
      `download ${format.instead}`,
    );
  }
}

/** Stray quotes are an error only in a file of numbers. Prose and lists have them too. */
function sheetOf(lines: readonly string[], options: TableOptions): Sheet {
  try {
    return parseSheet(lines, options);
  } catch (error) {
    if (!(error instanceof InputError) || isMainlyNumbers(sampleOf(lines).map((place) => lines[place]))) throw error;
    throw unknownFormat();
  }
}

export async function channelsOf(bytes: Uint8Array, options: TableOptions): Promise<FileChannels> {
  if (isZip(bytes)) return workbookChannels(bytes, options);
  const sac = readBinarySac(bytes);
  if (sac) return { format: "SAC", channels: [sac] };
  if (isMiniSeed(bytes)) return { format: "miniSEED", ...readMiniSeed(bytes, options.name) };
  refuseTooLong(bytes, options);
  const text = decodeText(bytes);
  if (text === undefined) throw binaryKind(bytes);
  if (text.trim() === "") throw new InputError("the file is empty; download it again, or remove it");
  if (/^\s{0,20}(?:%!PS|%PDF|[{<][^\n]{0,2000}?[">:{\n])/.test(text))
    throw new NotARecord("it is a plot, a document, JSON or XML");
  if (isSearchReport(text)) throw new NotARecord("it is PEER's search report, which describes records");
  const lines = linesOf(text);
  const format = formatOf(lines);
  return format
    ? { format: format.name, holds: format.holds, channels: readAs(format, lines) }
    : { format: "table", channels: readTable(sheetOf(lines, options), options) };
}
