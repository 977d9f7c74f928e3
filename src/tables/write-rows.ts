import { appendFileSync } from "node:fs";
import type { RowStream } from "../common/row-stream.ts";
import { move } from "../files/io/disk.ts";
import { writeAtomically } from "../files/io/write.ts";
import { csvOf } from "../files/text/csv.ts";

const ROWS_AT_ONCE = 1000;

/** Writes CSV while the rows are computed. `label` fills a last column, `input`. */
export function writeRows(path: string, { columns, rows }: RowStream, label?: string): void {
  const ending = label ? `,${label}\n` : "\n";
  writeAtomically(path, csvOf(columns, [], label), (temporary) => {
    let lines: string[] = [];
    const flush = (): void => {
      // JSON writes a number as String does, and null for one that is not finite, whose cell is left blank.
      appendFileSync(temporary, lines.join("").replaceAll("null", ""));
      lines = [];
    };
    rows((row) => {
      if (lines.push(JSON.stringify(row).slice(1, -1) + ending) === ROWS_AT_ONCE) flush();
    });
    flush();
    move(temporary, path);
  });
}
