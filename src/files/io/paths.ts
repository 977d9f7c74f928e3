import { existsSync, readdirSync } from "node:fs";
import { homedir } from "node:os";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";

const folded = (name: string): string => name.normalize("NFKC");

/** Finds a file whose name differs only by Unicode normalization, such as in full-width letters. */
function asOnDisk(path: string): string {
  if (existsSync(path) || dirname(path) === path) return path;
  const [folder, name] = [asOnDisk(dirname(path)), basename(path)];
  try {
    const alike = readdirSync(folder).filter((each) => folded(each) === folded(name));
    return join(folder, alike.length === 1 ? alike[0] : name);
  } catch {
    return join(folder, name);
  }
}

/** Takes ~ for the home folder, and a backslash or a yen sign for a slash. A relative path starts at `folder`. */
export function resolveUserPath(typed: string, folder?: string): string {
  const placed = (path: string): string => (folder === undefined || isAbsolute(path) ? path : join(folder, path));
  if (existsSync(placed(typed))) return placed(typed);
  // In a glob a backslash may protect a bracket.
  const slashed = typed.replace(/[¥￥]|\\(?![[\]{}()])/g, "/");
  const path = placed(slashed.replace(/^[~～](?=\/|$)/, () => homedir()));
  const found = asOnDisk(path);
  return resolve(found) === resolve(path) ? path : found;
}

/** A clause for the error on a missing path, if it starts with a Windows drive. */
export const foreignPath = (path: string): string =>
  process.platform !== "win32" && /(?:^|\/)[A-Za-z]:\//.test(path) ? ", which names a Windows drive" : "";
