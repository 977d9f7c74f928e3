import { display } from "../../common/display.ts";
import type { Value } from "../../common/values.ts";

export const markdownText = (text: string): string =>
  text.replace(/[\\`*_[\]<>|&!#~$]/g, "\\$&").replace(/\p{Cc}/gu, " ");

export const markdownRow = (cells: readonly Value[]): string =>
  `| ${cells.map((cell) => markdownText(display(cell))).join(" | ")} |\n`;

export const markdownTable = (columns: readonly string[], rows: readonly (readonly Value[])[]): string =>
  `${markdownRow(columns)}|${"---|".repeat(columns.length)}\n${rows.map(markdownRow).join("")}`;
