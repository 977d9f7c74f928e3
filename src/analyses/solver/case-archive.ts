// Packs the files that are stored of a case, within the solver's limit.

import { compareText } from "../../common/collections.ts";
import { MB } from "../../common/limits.ts";
import { type Message, message } from "../../diagnostics/diagnostic.ts";
import { type Entry, entriesIn, readIfFile } from "./folder-contents.ts";
import type { Ending } from "./run-program.ts";
import { MOTION_FILE } from "./schema.ts";
import type { Solver } from "./solver.ts";

type Files = Map<string, Uint8Array>;

/** A zip holds 65,535 files. */
const MOST_FILES = 10_000;

export async function pack(files: Files): Promise<Uint8Array | undefined> {
  if (files.size === 0) return undefined;
  // The prefix keeps a file's name from being taken for a key that every object has.
  const entries = Object.fromEntries([...files].map(([name, bytes]) => [`case/${name}`, bytes]));
  return (await import("fflate")).zipSync(entries, { level: 1, mtime: "2000-01-01" });
}

export async function unpack(archive: Uint8Array): Promise<[name: string, bytes: Uint8Array][]> {
  const entries = Object.entries((await import("fflate")).unzipSync(archive));
  return entries.map(([name, bytes]) => [name.slice("case/".length), bytes]);
}

/** The smallest files come first, so that one large file does not keep out the rest. */
function readWithin(entries: readonly Entry[], limit: number): { files: Files; leftOut: string[] } {
  const [files, leftOut]: [Files, string[]] = [new Map(), []];
  let room = limit * MB;
  for (const { name, path } of entries.toSorted((a, b) => a.size - b.size || compareText(a.name, b.name))) {
    const bytes = files.size < MOST_FILES ? readIfFile(path, room) : undefined;
    if (bytes) files.set(name, bytes);
    else leftOut.push(name);
    room -= bytes?.length ?? 0;
  }
  return { files, leftOut };
}

/** A name, a folder, or a pattern in which * stands for any part of one name. */
const matcherOf = (pattern: string): RegExp =>
  new RegExp(`^${pattern.replace(/[.+?^${}()|[\]\\]/g, "\\$&").replaceAll("*", "[^/]*")}(?:/|$)`);

export const filesIn = (folder: string): Entry[] => [...entriesIn(folder)].filter(({ isFile }) => isFile);

/** The files that `keep` names, and a reason for any that could not be kept. */
export function keptFiles(
  { spec }: Solver,
  folder: string,
  isCollapsed: boolean,
): { files: Files; reasons: Message[] } {
  if (spec.keep.length === 0) return { files: new Map(), reasons: [] };
  const matchers = spec.keep.map(matcherOf);
  const listed = [...entriesIn(folder)].filter(({ name }) => matchers.some((matcher) => matcher.test(name)));
  const wanted = listed.filter(({ isFile }) => isFile);
  const otherLink = listed.find(({ isLink, isFile }) => isLink && !isFile);
  const { files, leftOut } = readWithin(wanted, spec.limits.keep);
  const missing = spec.keep.filter((_, i) => !listed.some(({ name }) => matchers[i].test(name)));
  const reasons = [
    ...(missing.length > 0 && !isCollapsed ? [message("kept-file-missing", { names: missing })] : []),
    ...(otherLink ? [message("kept-link", { name: otherLink.name })] : []),
    ...(leftOut.length > 0 ? [message("kept-file-too-large", { name: leftOut[0], limit: spec.limits.keep })] : []),
  ];
  return { files, reasons };
}

export const logsOf = ({ stdout, stderr }: Ending): [string, Uint8Array][] => [
  ["quakesweep-stdout.txt", stdout],
  ["quakesweep-stderr.txt", stderr],
];

/** A failed case's folder and what it printed, without the motion and the solver's own files, which the run has. */
export function failedFolder(solver: Solver, folder: string, ending: Ending): Files {
  const given = new Set([MOTION_FILE, ...solver.files.map(({ name }) => name)]);
  const written = filesIn(folder).filter(({ name }) => !given.has(name));
  const { files, leftOut } = readWithin(written, solver.spec.limits.keep);
  const list = `These files did not fit within limits.keep:\n${leftOut.slice(0, MOST_FILES).join("\n")}\n`;
  if (leftOut.length > 0) files.set("quakesweep-left-out.txt", Buffer.from(list));
  return new Map([...files, ...logsOf(ending)]);
}
