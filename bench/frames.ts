// The time histories of frames: against release 0.2.0, and as a frame grows.

import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../src/common/package-root.ts";
import type { Frame } from "../src/index.ts";
import { storeyFrame, viaduct } from "../verification/support/frames.ts";
import type { Timings } from "./frame-rows.ts";
import { fastest, figure, node, report, run, scratch, shared, studyFile } from "./harness.ts";

/** Release 0.2.0, whose times were measured side by side with OpenSees's. */
const EARLIER = "0c07fd8";

const RECORDS = [
  "RSN725_SUPER.B_B-POE270",
  "RSN1048_NORTHR_STC090",
  "RSN1111_KOBE_NIS090",
  "RSN1003_NORTHR_STN110",
].flatMap((name) => shared(`records/peer-63/${name}.AT2`) ?? []);

function buildEarlier(): string {
  const folder = join(scratch, EARLIER);
  mkdirSync(folder);
  const archive = execFileSync("git", ["archive", EARLIER], { cwd: packageRoot(), maxBuffer: 1 << 28 });
  execFileSync("tar", ["-x", "-C", folder], { input: archive });
  execFileSync("npm", ["run", "setup"], { cwd: folder, stdio: "ignore" });
  return folder;
}

const TARGETS = [
  ["frame", "A sweep of the ten-storey frame", 70],
  ["viaduct", "A sweep of the viaduct", 40],
  ["single", "One history of the frame", 25],
  ["clough", "A sweep of the frame with Clough hinges", 18],
] as const;

export async function frames(): Promise<void> {
  if (RECORDS.length === 0) return report("Frames", "skipped, because it needs real records");
  const { stdout } = await node([join(import.meta.dirname, "frame-rows.js"), buildEarlier(), ...RECORDS], "0");
  const timings: Timings = JSON.parse(stdout);
  for (const [name, what, target] of TARGETS) {
    const { seconds, earlierSeconds, difference } = timings[name];
    const ratio = earlierSeconds / seconds;
    const times = `${figure(1000 * seconds)} ms a row against ${figure(1000 * earlierSeconds)} ms at ${EARLIER}`;
    report(
      what,
      `${times}, ${figure(ratio)} times; results differ by ${figure(100 * difference)}%`,
      `${target} times`,
      ratio >= target,
    );
  }
}

/** The example viaduct's column, pile and beams, repeated. */
function longViaduct(spans: number): Frame {
  const { members: [column, , beam] = [], piles: [pile] = [] } = viaduct();
  const lines = Array.from({ length: spans + 1 }, (_, i) => i);
  const beamsAt = (level: string) => lines.slice(1).map((i) => ({ ...beam, from: level + (i - 1), to: level + i }));
  return {
    nodes: Object.fromEntries(
      lines.flatMap((i) => [
        [`foot${i}`, { x: 5 * i, y: 0 }],
        [`deck${i}`, { x: 5 * i, y: 7.1, mass: 95000 }],
      ]),
    ),
    members: [
      ...lines.map((i) => ({ ...column, from: `foot${i}`, to: `deck${i}` })),
      ...beamsAt("deck"),
      ...beamsAt("foot"),
    ],
    piles: lines.map((i) => ({ ...pile, head: `foot${i}` })),
    top: "deck0",
    footing: "foot0",
  };
}

const INTENSITIES = [0.5, 0.7, 0.9, 1, 1.2, 1.4, 1.7, 2];

/** Whole runs on one core, so the smallest frames' times are mostly those of starting. */
export async function growth(): Promise<void> {
  if (RECORDS.length === 0) return report("Growth of frames", "skipped, because it needs real records");
  const models = [
    ...[10, 20, 40].map((storeys) => [`${storeys} storeys`, storeyFrame(storeys), 0.01] as const),
    ...[10, 20, 40].map((storeys) => [`${storeys} storeys, Clough`, storeyFrame(storeys, "clough"), 0.01] as const),
    ...[1, 10, 30].map((spans) => [`${spans} ${spans === 1 ? "span" : "spans"}`, longViaduct(spans), 0.005] as const),
  ];
  for (const [what, structure, step] of models) {
    const records = RECORDS.map((path) => ({ path }));
    const parameters = { step, freeVibration: 10, intensity: INTENSITIES };
    const study = studyFile(
      "growth.json",
      JSON.stringify({ analysis: "frame-history", records, parameters, structure }),
    );
    const [{ seconds, megabytes }] = await fastest(2, () => run([study, "--jobs", "1", "--no-report"], "0"));
    const rows = records.length * INTENSITIES.length;
    report(`${what}, ${rows} rows`, `${figure(seconds)} s in ${figure(megabytes)} MB`, "under 512 MB", megabytes < 512);
  }
}
