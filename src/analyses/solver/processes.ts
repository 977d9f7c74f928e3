// Finds and ends the processes that a program started. The program leads a session of its own. On Linux, a process
// that leaves the session is still known by a variable in its environment.

import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";

export const FOLDER_VARIABLE = "QUAKESWEEP_CASE_FOLDER";

export interface Session {
  /** The program's process id. */
  readonly leader: number | undefined;
  /** The value of FOLDER_VARIABLE, or its start. */
  readonly folder: string;
  /** The processes that ran before the program did. They need not be read. */
  readonly older?: ReadonlySet<string>;
}

const IS_LINUX = process.platform === "linux";

export const processIds = (): string[] => (IS_LINUX ? readdirSync("/proc").filter((name) => /^\d+$/.test(name)) : []);

function belongs(id: string, { leader, folder }: Session): boolean {
  try {
    const stat = readFileSync(`/proc/${id}/stat`, "latin1");
    const [state, , , session] = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    if (state === "Z") return false;
    return Number(session) === leader || readFileSync(`/proc/${id}/environ`).includes(`${FOLDER_VARIABLE}=${folder}`);
  } catch {
    // It has ended, or is another user's.
    return false;
  }
}

function send(id: number, signal: "SIGKILL" | 0): boolean {
  try {
    return process.kill(id, signal);
  } catch {
    return false;
  }
}

/** Where single processes cannot be listed, the whole process group counts as one, with its negative id. */
export function membersOf(session: Session): number[] {
  if (IS_LINUX)
    return processIds().flatMap((id) => (!session.older?.has(id) && belongs(id, session) ? Number(id) : []));
  const group = session.leader && (process.platform === "win32" ? session.leader : -session.leader);
  return group && send(group, 0) ? [group] : [];
}

/** A process may start another before it is killed, so this repeats until none is left. */
export async function endSession(session: Session): Promise<void> {
  for (let round = 0; round < 500; round++) {
    const members = membersOf(session);
    if (members.length === 0) return;
    if (process.platform === "win32") spawnSync("taskkill", ["/pid", String(session.leader), "/t", "/f"]);
    else for (const id of session.leader ? [-session.leader, ...members] : members) send(id, "SIGKILL");
    await setTimeout(4);
  }
}
