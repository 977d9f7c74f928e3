// The temporary folder in which this process makes its cases' folders, and the reaper that cleans up after it.

import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { mkdirSync, mkdtempSync } from "node:fs";
import type { Socket } from "node:net";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { packageRoot } from "../../common/package-root.ts";
import { withDiskErrors } from "../../files/io/disk.ts";
import { endSession, FOLDER_VARIABLE } from "./processes.ts";

export const WORKSPACE_PREFIX = "quakesweep-cases-";

export interface Workspace {
  newFolder(): string;
  /**
   * For a process that runs a plugin. With `env` in its environment, it and all that it starts are ended by `end`, or
   * by the reaper. That needs Linux.
   */
  newMark(): { readonly env: NodeJS.ProcessEnv; end(): Promise<void> };
  /** Has the reaper watch a program, until the returned function is called. */
  watch(leader: number): () => void;
}

const newName = (): string => randomBytes(6).toString("hex");

let workspace: Workspace | undefined;

/** The first call decides which file is the reaper. A Lambda function has it beside its bundle. */
export function openWorkspace(reaper?: string): Workspace {
  if (workspace) return workspace;
  // A worker's folder lies inside its command's, so the command's reaper cleans it too.
  const parent = resolve(process.env[FOLDER_VARIABLE] ?? tmpdir(), WORKSPACE_PREFIX + newName());
  const child = spawn(process.execPath, [reaper ?? join(packageRoot(), "dist/bundle/reaper.js"), parent], {
    detached: true,
    windowsHide: true,
    stdio: ["pipe", "ignore", "ignore"],
    env: { PATH: process.env.PATH, LD_LIBRARY_PATH: process.env.LD_LIBRARY_PATH },
  });
  // Without its reaper, a case still cleans up after itself.
  for (const each of [child, child.stdin as Socket]) each.on("error", () => {}).unref();
  workspace = {
    newFolder: () =>
      withDiskErrors(parent, () => {
        mkdirSync(parent, { recursive: true, mode: 0o700 });
        return mkdtempSync(join(parent, "case-"));
      }),
    newMark() {
      const folder = join(parent, newName());
      return { env: { [FOLDER_VARIABLE]: folder }, end: () => endSession({ leader: undefined, folder }) };
    },
    watch(leader) {
      child.stdin.write(`${leader}\n`);
      return () => child.stdin.write(`${-leader}\n`);
    },
  };
  return workspace;
}
