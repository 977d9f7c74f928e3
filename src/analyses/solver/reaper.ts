// A process that outlives the one that runs a solver's cases, however that one ends: by Ctrl-C, a closed terminal or
// kill -9. It then ends the programs that are left, and removes their folders. Its argument is the parent of those
// folders. On its input, a line with a process id says that a program has started, and its negative that it has ended.

import { rmSync } from "node:fs";
import { createInterface } from "node:readline";
import { endSession } from "./processes.ts";

const folder = process.argv[2];
const leaders = new Set<number>();

for await (const line of createInterface({ input: process.stdin })) {
  if (Number(line) > 0) leaders.add(Number(line));
  else leaders.delete(-Number(line));
}
for (const leader of [...leaders, undefined]) await endSession({ leader, folder });
rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
