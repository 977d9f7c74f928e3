// The _SearchResults.csv of a PEER download, which has what the records' own files lack.

import { linesOf } from "../../files/sheets/lines.ts";
import { parseSheet, rowsOf, type Sheet } from "../../files/sheets/sheet.ts";
import { decodeText } from "../../files/text/encoding.ts";
import type { RecordFacts } from "../record.ts";
import { folded } from "./names.ts";

/** The list of records is far shorter. Spectra follow it. */
const MOST_LINES = 20_000;

export const isSearchReport = (text: string): boolean =>
  /PEER Ground Motion Database.{1,4}Time Series Search/.test(text.slice(0, 300));

export interface ReportEntry {
  readonly facts: RecordFacts;
  /** Whether the search gave the record a scale factor, which its file does not have. */
  readonly isScaled: boolean;
}

/** By the folded name of each file. Empty for any other sheet. */
export function searchReportIn(sheet: Sheet): Map<string, ReportEntry> {
  const rows = rowsOf(sheet, 0, MOST_LINES);
  const at = rows.findIndex(({ cells }) => cells.some((cell) => /^Horizontal-1 Acc\. Filename/.test(cell)));
  const titles = rows[at]?.cells ?? [];
  const described = new Map<string, ReportEntry>();
  for (const { cells } of at < 0 ? [] : rows.slice(at + 1)) {
    const under = (title: string): number | undefined => {
      const value = sheet.number(cells[titles.findIndex((each) => each.startsWith(title))] ?? "");
      // What is not known is −999.
      return value >= 0 ? value : undefined;
    };
    const known = { magnitude: under("Magnitude"), distance: under("Rrup"), avs30: under("Vs30") };
    const facts = Object.fromEntries(Object.entries(known).filter(([, value]) => value !== undefined));
    const entry: ReportEntry = {
      facts: "distance" in facts ? { ...facts, distanceTo: "rupture" } : facts,
      isScaled: (under("Scale Factor") ?? 1) !== 1,
    };
    for (const [i, cell] of cells.entries())
      if (titles[i]?.includes("Filename") && /\.AT2$/i.test(cell))
        described.set(folded(cell.replace(/.*[/\\]/, "")), entry);
  }
  return described;
}

export function readSearchReport(bytes: Uint8Array): Map<string, ReportEntry> {
  const text = decodeText(bytes) ?? "";
  return isSearchReport(text) ? searchReportIn(parseSheet(linesOf(text))) : new Map();
}
