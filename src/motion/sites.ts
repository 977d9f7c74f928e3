import { InputError } from "../common/errors.ts";
import { quoted } from "../common/words.ts";
import { readSheets, type Sheet } from "../files/sheet.ts";
import { plainForms } from "../files/text.ts";
import type { GroundMotion, RecordFacts } from "./record.ts";

/** Facts by station code or by record id. */
export type SiteTable = ReadonlyMap<string, RecordFacts>;

const KEY = /^(?:station|site|code|record|file|観測点|地点)/i;
const COLUMNS = {
  avs30: /^a?vs ?_?30/i,
  groundType: /^(?:ground[ _-]?type|site[ _-]?class|地盤種別)/i,
  magnitude: /^(?:magnitude|mw?$|マグニチュード)/i,
  distance: /^(?:distance|震央距離)/i,
  event: /^(?:event|earthquake|地震)/i,
} as const;

const keyOf = (text: string): string => plainForms(text).trim().toLowerCase();

function parseSites(sheet: Sheet, path: string): SiteTable | undefined {
  const isFact = (cell: string): boolean => Object.values(COLUMNS).some((pattern) => pattern.test(cell));
  const isKey = (cell: string): boolean => KEY.test(cell) && !isFact(cell);
  const at = sheet.rows.findIndex(({ cells }) => cells.some(isKey) && cells.some(isFact));
  if (at < 0) return undefined;
  const titles = sheet.rows[at].cells;
  const code = titles.findIndex((cell) => isKey(cell) && /code|コード/i.test(cell));
  const keyColumn = code >= 0 ? code : titles.findIndex(isKey);
  const sites = new Map<string, RecordFacts>();
  for (const { line, cells } of sheet.rows.slice(at + 1)) {
    const facts: Record<string, string | number> = {};
    if (cells.length > titles.length)
      throw new InputError(
        `${path}:${line}: this row has more cells than the heading; quote any cell that holds the delimiter`,
      );
    for (const [fact, pattern] of Object.entries(COLUMNS)) {
      const cell = cells[titles.findIndex((title) => pattern.test(title))];
      if (!cell || /^(?:-+|n\/?a|nan|null|#n\/a|-9{3,}(?:\.0*)?)$/i.test(cell)) continue;
      facts[fact] = fact === "groundType" || fact === "event" ? cell : sheet.number(cell);
      if (Number.isNaN(facts[fact]))
        throw new InputError(`${path}:${line}: ${fact} ${quoted(cell)} is not a number; mend it or leave it blank`);
    }
    if ((facts.distance as number) < 0 || Math.abs(facts.magnitude as number) > 10)
      throw new InputError(`${path}:${line}: its distance or magnitude is impossible; mend it or leave it blank`);
    if ((facts.avs30 as number) < 20)
      throw new InputError(`${path}:${line}: avs30 ${facts.avs30} is too low for m/s; write it with no thousands mark`);
    const key = keyOf(cells[keyColumn] ?? "");
    if (sites.has(key) && JSON.stringify(sites.get(key)) !== JSON.stringify(facts)) {
      throw new InputError(
        `${path}:${line}: ${quoted(cells[keyColumn])} is listed twice with different values; keep one`,
      );
    }
    if (key) sites.set(key, facts);
  }
  return sites;
}

export async function readSiteTable(path: string): Promise<SiteTable> {
  for (const sheet of await readSheets(path)) {
    const sites = parseSites(sheet, path);
    if (sites?.size === 0) throw new InputError(`${path}: it names no station or record under its heading`);
    if (sites) return sites;
  }
  throw new InputError(`${path}: no heading row was found; it needs station (or record), and avs30 or groundType`);
}

/** A row for the record itself overrides one for its file, which overrides one for its station. */
const rowsFor = (record: GroundMotion, sites: SiteTable): RecordFacts[] =>
  [record.station ?? "", record.id.replace(/#[^#]*$/, ""), record.id].flatMap((key) => sites.get(keyOf(key)) ?? []);

export const hasSite = (record: GroundMotion, sites: SiteTable): boolean => rowsFor(record, sites).length > 0;

export const withSite = (record: GroundMotion, sites: SiteTable): GroundMotion =>
  Object.assign({}, record, ...rowsFor(record, sites));
