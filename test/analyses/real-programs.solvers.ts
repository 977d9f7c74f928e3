// CalculiX and Python as solvers, against values that do not come from them.

import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { cliJson, start, until } from "../support/cli.ts";
import { fingerprint, scratch } from "../support/scratch.ts";
import { error, ROOT, readCsv } from "../support/shared.ts";

/** Runs a study here, emulated, and killed halfway in both ways. Gives its cases, which must be the same bytes. */
async function solvedEveryWay(args, cwd) {
  const run = (out, ...more) => ["run", ...args, "--no-report", "--out", out, ...more];
  const emulated = (folder) => ["--runner", "emulated", "--emulator-dir", folder];
  await cliJson(run("here"), { cwd });
  await cliJson(run("there", ...emulated("one")), { cwd });
  const { id, cases } = JSON.parse(readFileSync(join(cwd, "here/run.json"), "utf8"));
  for (const [out, shards, more] of [
    ["killed", "killed/store/shards", []],
    ["killed-there", `two/bucket/partial/${id}/shards`, emulated("two")],
  ]) {
    const { child, done } = start(run(out, ...more, "--jobs", 1), { cwd, detached: true });
    await until(() => existsSync(join(cwd, shards)) && readdirSync(join(cwd, shards)).length >= 3);
    process.kill(-child.pid, "SIGKILL");
    await done;
    const { work } = await cliJson(run(out, ...more), { cwd });
    expect(work.solved).toSatisfy((solved) => solved > 0 && solved < cases);
  }
  for (const out of ["there", "killed", "killed-there"])
    expect(fingerprint(join(cwd, out))).toEqual(fingerprint(join(cwd, "here")));
  return readCsv(join(cwd, "here/cases.csv"));
}

test("CalculiX gives a cantilever's deflection, P L³ / 3 E I + P L / G A", async () => {
  const example = (name) => join(ROOT, "examples/cantilever", name);
  const rows = await solvedEveryWay([example("study.yaml"), "--plugin", example("cantilever.solver.yaml")], scratch());
  expect(rows).toHaveLength(12);
  // With Poisson's ratio 0, G is E / 2. One element through the depth has uniform shear.
  for (const { load, length, modulus, width, depth, deflection } of rows) {
    const exact =
      (4 * load * length ** 3) / (modulus * width * depth ** 3) + (2 * load * length) / (modulus * width * depth);
    expect(error(deflection, exact)).toBeLessThan(1e-4);
  }
});

test("the oscillator of init solver is within 0.5% of the built-in one, on scaled records", async () => {
  const cwd = scratch();
  const { file } = await cliJson(["init", "solver"], { cwd });
  const parameters = {
    period: [0.2, 0.7, 2],
    yieldCoefficient: [0.15, 0.4],
    postYieldRatio: 0.05,
    damping: 0.05,
    intensityMeasure: "psa",
    intensity: 6,
  };
  const study = {
    records: [{ synthetic: "crustal", count: 3 }],
    tables: { t: { summarize: "achievedDuctility", by: ["period"] } },
  };
  writeFileSync(join(cwd, "own.json"), JSON.stringify({ ...study, analysis: "my-pier", parameters }));
  writeFileSync(
    join(cwd, "built-in.json"),
    JSON.stringify({ ...study, analysis: "constant-strength", parameters: { ...parameters, model: "bilinear" } }),
  );
  const rows = await solvedEveryWay(["own.json", "--plugin", file], cwd);
  await cliJson(["run", "built-in.json", "--out", "built-in", "--no-report"], { cwd });
  const expected = readCsv(join(cwd, "built-in/cases.csv"));
  expect(rows.filter(({ achievedDuctility }) => achievedDuctility > 1)).toHaveLength(18);
  for (const row of rows) {
    const same = expected.find((each) =>
      ["record", "period", "yieldCoefficient"].every((key) => each[key] === row[key]),
    );
    expect(row.scaleFactor).toBe(same.scaleFactor);
    expect(error(row.peakDisplacement, same.peakDisplacement)).toBeLessThan(0.005);
  }
});
