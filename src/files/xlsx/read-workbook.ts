// A workbook's sheets, with each cell as the spreadsheet shows it, to all its digits.

import type { Cell, CellValue, Sheet as Parsed } from "hucre/xlsx";
import { InputError, messageOf, within } from "../../common/errors.ts";
import { significant } from "../../common/numbers.ts";
import { workbookParts } from "../io/zip.ts";
import { type Sheet, worksheet } from "../sheets/sheet.ts";
import { normalizeText } from "../text/encoding.ts";
import { type NumberFormat, parseNumberFormat } from "./number-format.ts";

/** Day 0 of a spreadsheet, for dates from March 1900 on. */
const EPOCHS = { "1900": Date.UTC(1899, 11, 30), "1904": Date.UTC(1904, 0, 1) };
const DAY = 86_400_000;

const dateText = (date: Date): string =>
  date
    .toISOString()
    .replace("T", " ")
    .replace(/(?: 00:00:00)?\.\d+Z$/, "");

/** A format such as "P"0 makes a name, P3. A prefix that ends in = or : is dropped. */
function numberText(value: number, { prefix, suffix, scale, width }: NumberFormat): string {
  const shown = scale === 1 ? value : significant(scale * value, 15);
  if (suffix === "%") return `${shown}%`;
  if (width === undefined || !Number.isInteger(shown) || shown < 0) return String(shown);
  return (/\p{L}[^=＝:：]*$/u.test(prefix) && suffix === "" ? prefix : "") + String(shown).padStart(width, "0");
}

class Worksheet {
  readonly #parsed: Parsed;
  readonly #epoch: number;
  readonly #formats = new Map<string, NumberFormat>();

  constructor(parsed: Parsed, epoch: number) {
    this.#parsed = parsed;
    this.#epoch = epoch;
  }

  #cellAt(index: number, place: number): Cell | undefined {
    return this.#parsed.cells?.get(`${index},${place}`);
  }

  #formatAt(index: number, place: number): NumberFormat | undefined {
    const code = this.#cellAt(index, place)?.style?.numFmt;
    if (code === undefined || typeof this.#parsed.rows[index]?.[place] !== "number") return undefined;
    if (!this.#formats.has(code)) this.#formats.set(code, parseNumberFormat(code));
    return this.#formats.get(code);
  }

  #shownText(value: CellValue, index: number, place: number): string {
    if (value === null) return this.#cellAt(index, place)?.formula === undefined ? "" : "#UNCALCULATED";
    if (value instanceof Date) return Number.isNaN(value.getTime()) ? "#DATE" : dateText(value);
    const format = this.#formatAt(index, place);
    if (!format || typeof value !== "number") return String(value);
    return format.isEra
      ? this.#shownText(new Date(this.#epoch + Math.round(value * DAY)), index, place)
      : numberText(value, format);
  }

  /** A cell that is merged downwards is repeated in each row that has other cells. */
  #shownRows(): string[][] {
    const rows = this.#parsed.rows.map((row, index) => row.map((value, place) => this.#shownText(value, index, place)));
    const isFilled = rows.map((row) => row.some(Boolean));
    for (const { startRow, endRow, startCol } of this.#parsed.merges ?? [])
      for (let index = startRow + 1; index <= Math.min(endRow, rows.length - 1); index++)
        if (isFilled[index] && startCol < rows[index].length) rows[index][startCol] = rows[startRow][startCol];
    return rows;
  }

  #plainRows(): string[][] {
    const cellText = (value: CellValue, index: number, place: number): string => {
      if (value instanceof Date) return Number.isNaN(value.getTime()) ? "" : value.toISOString();
      const scale = this.#formatAt(index, place)?.scale ?? 1;
      return scale < 1 ? String(significant(scale * Number(value), 15)) : normalizeText(String(value ?? ""));
    };
    return this.#parsed.rows.map((row, index) => row.map((value, place) => cellText(value, index, place)));
  }

  sheet(asShown: boolean): Sheet {
    const { name, merges = [], rowDefs } = this.#parsed;
    const formatOfMerged = (index: number, place: number): NumberFormat | undefined => {
      const isFilledIn = asShown && this.#parsed.rows[index]?.[place] === null;
      const merge = isFilledIn
        ? merges.find(({ startRow, endRow, startCol }) => startCol === place && startRow < index && index <= endRow)
        : undefined;
      return this.#formatAt(merge?.startRow ?? index, place);
    };
    return worksheet(name, asShown ? this.#shownRows() : this.#plainRows(), {
      merges,
      formatAt: formatOfMerged,
      formulaAt: (index, place) => this.#formulaAt(index, place),
      isHidden: (index) => rowDefs?.get(index)?.hidden === true,
    });
  }

  /** A formula that was filled along a row is stored in the first of its cells alone. */
  #formulaAt(index: number, place: number): string | undefined {
    const cell = this.#cellAt(index, place);
    if (cell?.formula !== "") return cell?.formula;
    for (let before = place - 1; before >= 0; before--) {
      const other = this.#cellAt(index, before);
      if (other?.formula && other.formulaSharedIndex === cell.formulaSharedIndex) return other.formula;
    }
    return undefined;
  }
}

/** With `asShown`, text keeps its characters, and percentages, codes and merged cells are as they are shown. */
export async function readWorkbook(bytes: Uint8Array, asShown = false): Promise<{ sheets: Sheet[]; hidden: string[] }> {
  const [{ zipSync }, { readXlsx }] = await Promise.all([import("fflate"), import("hucre/xlsx")]);
  const checked = zipSync(await workbookParts(bytes), { level: 0 });
  const { sheets, dateSystem = "1900" } = await readXlsx(checked, { readStyles: true }).catch((error) => {
    throw new InputError(`the workbook cannot be read (${messageOf(error)}); save it again as .xlsx or CSV`);
  });
  const filled = sheets.filter(({ rows }) => rows.some((row) => row.some((value) => value !== null)));
  const hidden = filled.filter((sheet) => sheet.hidden || sheet.veryHidden);
  return {
    sheets: filled
      .filter((sheet) => !hidden.includes(sheet))
      .map((sheet) => within(`sheet ${sheet.name}`, () => new Worksheet(sheet, EPOCHS[dateSystem]).sheet(asShown))),
    hidden: hidden.map(({ name }) => name),
  };
}
