import { display, duration, escapeControls } from "../common/display.ts";
import { breakOnInterrupt } from "../common/interrupts.ts";
import type { Value } from "../common/values.ts";
import { grouped } from "../common/words.ts";
import {
  type Diagnostic,
  distinctMessages,
  type Message,
  reported,
  tell,
  textOf,
  type Warned,
} from "../diagnostics/diagnostic.ts";
import { ignoredFlags } from "../diagnostics/ignored-options.ts";
import { jsonParts } from "../files/text/json.ts";
import type { Listener } from "../run-folder/options.ts";
import type { Progress } from "../sweep/schedule/progress.ts";

export interface JsonFlag {
  readonly json?: boolean;
}

const WIDE = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff01-\uff60]/g;
const widthOf = (text: string): number => text.length + (text.match(WIDE)?.length ?? 0);

/** Pads numbers on the right, so that their decimal points are in line. */
function aligned(cells: readonly string[]): string[] {
  const tails = cells.map((cell) => (/^-?\d+(\.\d+)?$/.exec(cell) ? cell.length - cell.search(/\.|$/) : undefined));
  const longest = tails.reduce<number>((most, tail) => Math.max(most, tail ?? 0), 0);
  return cells.map((cell, i) => cell + " ".repeat(longest - (tails[i] ?? longest)));
}

/** A terminal's width. A pipe has none. */
const roomOf = (): number => (process.stdout.isTTY ? process.stdout.columns : Number(process.env.COLUMNS)) || Infinity;

/**
 * Columns of numbers stand to the right, and text to the left. A table that is too wide for the terminal comes in
 * blocks, each of which starts with the first `keys` columns.
 */
export function textTable(
  head: readonly string[],
  rows: readonly (readonly (Value | undefined)[])[],
  keys = 1,
): string {
  const columns = head.map((heading, i) => {
    const isNumeric = rows.some((row) => typeof row[i] === "number");
    const [top, ...below] = [heading, ...rows.map((row) => row[i])].map((value) =>
      escapeControls(display(value)).replaceAll("\n", " "),
    );
    const cells = [top, ...(isNumeric ? aligned(below) : below)];
    const width = cells.reduce((most, cell) => Math.max(most, widthOf(cell)), 0);
    return cells.map((cell) =>
      isNumeric ? " ".repeat(width - widthOf(cell)) + cell : cell + " ".repeat(width - widthOf(cell)),
    );
  });
  const blocks = [columns.slice(0, keys)];
  for (const column of columns.slice(keys)) {
    const last = blocks[blocks.length - 1];
    if (last.length > keys && widthOf([...last, column].map(([top]) => top).join("  ")) > roomOf())
      blocks.push([...columns.slice(0, keys), column]);
    else last.push(column);
  }
  const linesOf = (block: string[][]): string[] =>
    Array.from({ length: rows.length + 1 }, (_, row) =>
      block
        .map((cells) => cells[row])
        .join("  ")
        .trimEnd(),
    );
  return blocks.map((block) => linesOf(block).join("\n")).join("\n\n");
}

/** Rows of objects, under their keys. */
export const objectTable = (rows: readonly object[]): string =>
  textTable(Object.keys(rows[0] ?? {}), rows.map(Object.values));

let barShown = false;

function clearBar(): void {
  if (barShown) process.stderr.write("\r\x1b[K");
  barShown = false;
}

/** To standard error. */
export function say(text: string): void {
  clearBar();
  process.stderr.write(`${escapeControls(text)}\n`);
}

const printed: Diagnostic[] = [];
say.record = (diagnostic: Diagnostic): void => void printed.push(diagnostic);

/** Prints those that this command has not printed yet. */
export function tellOnce(diagnostics: readonly Diagnostic[]): void {
  const known = new Set(printed.map(textOf));
  for (const each of diagnostics) if (!known.has(textOf(each))) tell(say, each);
}

/** Adds the diagnostics that were printed while the command worked to those of its result. */
function withPrinted(data: object & Partial<Warned>): object {
  if (printed.length === 0) return data;
  return { ...data, diagnostics: distinctMessages([...printed, ...(data.diagnostics ?? [])]).map(reported) };
}

const WRITTEN_AT_ONCE = 100_000;

/** A command's result, on standard output. */
export function emit({ json }: JsonFlag, data: object, text: () => string): void {
  clearBar();
  let pending = "";
  for (const part of json ? jsonParts(withPrinted(data)) : [text()]) {
    pending += escapeControls(part);
    if (pending.length < WRITTEN_AT_ONCE) continue;
    process.stdout.write(Buffer.from(pending));
    pending = "";
  }
  process.stdout.write(`${pending}\n`);
}

export const paragraphs = (...parts: readonly (string | false | undefined)[]): string =>
  parts.filter(Boolean).join("\n\n");

export function progressLine({ solved, total, share }: Progress, elapsed: number): string {
  const left =
    share > 0.01 && share < 1 && elapsed > 0.3 ? `, ${duration(Math.ceil((elapsed * (1 - share)) / share))} left` : "";
  const filled = Math.round((20 * solved) / total);
  return `[${"#".repeat(filled)}${".".repeat(20 - filled)}] ${grouped(solved)}/${grouped(total)} cases${left}`;
}

/** Milliseconds to wait for work to stop after Ctrl-C. The process then exits anyway, which loses no stored result. */
const STOP_WITHIN = 1700;

function stopper(): AbortSignal {
  const controller = new AbortController();
  const exit = (): void => {
    say("Stopped. What was solved is kept, and the same command goes on from there.");
    process.exit(130);
  };
  const stop = (): void => {
    if (controller.signal.aborted) exit();
    say("Stopping...");
    setTimeout(exit, STOP_WITHIN).unref();
    controller.abort(new DOMException("Stopped.", "AbortError"));
  };
  for (const signal of ["SIGINT", "SIGTERM"] as const) process.on(signal, stop);
  breakOnInterrupt(stop);
  return controller.signal;
}

/** A bar on a terminal, and a line now and then in a log. The first Ctrl-C stops the work, and the second exits. */
export function terminalListener(): Required<Listener> {
  const signal = stopper();
  let began: number | undefined;
  let shown = 0;
  const onProgress = (progress: Progress): void => {
    const now = performance.now();
    began ??= now;
    if (process.stderr.isTTY && (now - shown > 100 || progress.share >= 1)) {
      process.stderr.write(`\r${progressLine(progress, (now - began) / 1000)}\x1b[K`);
      barShown = true;
      shown = now;
    } else if (now - Math.max(shown, began) > 10_000) {
      say(progressLine(progress, (now - began) / 1000));
      shown = now;
    }
  };
  return { signal, onProgress, onNotice: say };
}

/** Warns of each of these flags that was given. */
export const warnIfGiven = (flags: object, names: readonly string[], why: Message): void =>
  tell(say, ...ignoredFlags(flags, names, why));
