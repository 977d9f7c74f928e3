// Lambda runs arm64. Here Debian's arm64 Node 24 runs under qemu, and must write the bytes that this machine does.

import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { launch } from "../support/cli.ts";
import {
  ANALYSIS_PROBES,
  OWN_PROBES,
  PRESET_PROBES,
  RECORD_PROBES,
  runProbes,
  TABLE_PROBES,
} from "../support/probes.ts";
import { fingerprint } from "../support/scratch.ts";
import { ROOT } from "../support/shared.ts";

const SYSTEM = join(ROOT, "node_modules/.arm64");
const ARM64 = ["qemu-aarch64-static", "-L", SYSTEM, join(SYSTEM, "usr/bin/node")];
const STUDIES = [...ANALYSIS_PROBES, ...OWN_PROBES, ...TABLE_PROBES, ...RECORD_PROBES, ...PRESET_PROBES];

let here = "";
let there = [];
beforeAll(async () => {
  const halves = [0, 1].map((half) => STUDIES.filter((_, i) => i % 2 === half));
  [here, ...there] = await Promise.all([runProbes(STUDIES), ...halves.map((half) => runProbes(half, ARM64))]);
}, 900_000);

test("the emulated Node is 24 on arm64, and its own exp and sin are not this machine's", async () => {
  const script = `const values = Array.from({ length: 2e4 }, (_, i) => Math.exp(i / 1e3) + Math.sin(i / 7));
    console.log(process.version, process.arch, require("node:crypto").createHash("sha256").update(values.join()).digest("hex"))`;
  const [own, emulated] = await Promise.all(
    [[process.execPath], ARM64].map(async ([program, ...args]) =>
      (await launch(program, [...args, "-e", script]).done).stdout.split(" "),
    ),
  );
  expect(emulated).toEqual([expect.stringMatching(/^v24\./), "arm64", expect.not.stringContaining(own[2])]);
});

test.each(STUDIES.map(({ name }, i) => [name, i % 2]))("%s gives the same bytes, emulated", (name, half) => {
  const [wanted, given] = [here, there[half]].map((parent) => fingerprint(join(parent, name), ["job.json"]));
  expect(given).toEqual(wanted);
});
