// The means by which a large run stays within its functions and off the user's disk, emulated with small limits.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, cliJson } from "../support/cli.ts";
import { taskOf, useEmulator } from "../support/emulated.ts";
import { fingerprint, recordFolder, scratch } from "../support/scratch.ts";

const aws = useEmulator();

function studyOf(name, count, first = 0) {
  const study = {
    name,
    records: [
      { path: recordFolder(count / 2, first, 200), suite: "a" },
      { path: recordFolder(count / 2, first + 1000, 200), suite: "b" },
    ],
    analysis: "elastic-spectrum",
    parameters: { period: [0.3, 0.5, 1], damping: [0.02, 0.05] },
    tables: {
      ratios: { ratio: "sd", baseline: { damping: 0.05 } },
      means: { from: "ratios", summarize: "ratio", by: ["suite", "period", "damping"], percentiles: [50] },
      each: { summarize: "sa", by: ["pga"] },
    },
  };
  const file = join(scratch({ "s.json": JSON.stringify(study) }), "s.json");
  return (out, ...more) => ["run", file, "--out", out, ...more];
}

test("no function reads more of a run of 64 records than of one of 16, and the bytes are those of a local run", async () => {
  const largest = [];
  for (const count of [16, 64]) {
    const [args, here, there] = [studyOf(`paged${count}`, count), scratch(), scratch()];
    const sizes = [];
    aws.gateway.intercept = async (call, forward) => {
      const reply = await forward(call);
      if (call.caller !== "dummy" && /pages|job\.json/.test(call.path)) sizes.push(reply.body.length);
      if (taskOf(call)) sizes.push(call.body.length);
      return reply;
    };
    await aws.json(args(there, "--no-report", "--reduce-size", 12, "--detach"));
    await aws.idle();
    await aws.json(["fetch", there, "--no-report"]);
    await cliJson(args(here, "--no-report"));
    expect(fingerprint(there)).toEqual(fingerprint(here));
    largest.push(Math.max(...sizes));
  }
  expect(largest[1] / largest[0]).toBeLessThan(1.05);
});

test("shards of a local start that reach across pages are not solved again", async () => {
  const [args, out] = [studyOf("across", 16), scratch()];
  await cliJson(args(out, "--no-report"));
  const wanted = fingerprint(out)["tables/means.csv"];
  expect((await aws.json(args(out, "--no-report", "--reduce-size", 6))).work.solved).toBe(0);
  expect(fingerprint(out)["tables/means.csv"]).toBe(wanted);
});

test.each([[[]], [["--detach"]]])(
  "--tables-only downloads no case and no record %j, and fetch brings them later",
  async (flags) => {
    const [args, here, out, before] = [studyOf(`tables${flags.length}`, 8), scratch(), scratch(), aws.calls.length];
    let ended = await aws.cli(args(out, "--tables-only", ...flags));
    if (flags.length > 0) {
      expect(ended.stdout).toContain(`quakesweep fetch ${out} --tables-only`);
      await aws.idle();
      ended = await aws.cli(["fetch", out, "--tables-only"]);
    }
    expect(ended).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/leaves out cases.csv.*\(ratios\).*quakesweep fetch/),
    });
    const downloads = aws.calls.slice(before).filter(({ caller, method }) => caller === "dummy" && method === "GET");
    expect(downloads.filter(({ resource }) => /\/(?:cases|shards|records)\//.test(resource))).toEqual([]);
    expect([existsSync(join(out, "cases.csv")), readFileSync(join(out, "report.html"), "utf8")]).toEqual([
      false,
      expect.stringContaining("--tables-only"),
    ]);

    await cliJson(args(here, "--no-report"));
    for (const name of readdirSync(join(out, "tables")))
      expect(readFileSync(join(out, "tables", name), "utf8")).toBe(readFileSync(join(here, "tables", name), "utf8"));
    expect(await cliJson(["status", out])).toMatchObject({ status: "complete", solved: 48 });
    expect((await cli(["compare", out, here])).code).toBe(0);
    expect((await cli(["inspect", out, "--row", 1])).stderr).toMatch(/in the bucket; bring them with quakesweep fetch/);
    await aws.json(["fetch", out, "--no-report"]);
    expect(fingerprint(out)).toEqual(fingerprint(here));
  },
);

test.each([[[]], [["--detach"]]])("a record that is damaged in the bucket is stored anew %j", async (flags) => {
  // A warm function would have kept any record that it has met.
  const [args, here, out] = [studyOf(`damaged${flags.length}`, 4, 100 + 10 * flags.length), scratch(), scratch()];
  await cliJson(args(here, "--no-report"));
  const [hash] = readdirSync(join(here, "store/records"));
  await aws.put(`records/${hash}`, readFileSync(join(here, "store/records", hash)).fill(7, 800, 808));
  await aws.json(args(out, "--no-report", ...flags));
  if (flags.length > 0) {
    await aws.idle();
    expect((await aws.cli(["status", out])).stdout).toMatch(/stored record r\d+.csv is missing or damaged/);
    await aws.json(args(out, "--no-report", "--detach"));
    await aws.idle();
    await aws.json(["fetch", out, "--no-report"]);
  }
  expect(fingerprint(out)).toEqual(fingerprint(here));
});
