// Tables that need further passes over the cases, on emulated AWS.

import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { cliJson } from "../support/cli.ts";
import { taskOf, useEmulator } from "../support/emulated.ts";
import { STATISTICS_PROBE } from "../support/probes.ts";
import { fingerprint, scratch } from "../support/scratch.ts";

const aws = useEmulator();
const studyNamed = (name) => join(scratch({ "s.json": JSON.stringify({ ...STATISTICS_PROBE, name }) }), "s.json");
const numbersIn = (folder) =>
  Object.entries(fingerprint(folder, ["records.csv"])).filter(([file]) => file.endsWith(".csv"));

const here = scratch();
beforeAll(async () => {
  const { tables } = await cliJson(["run", studyNamed("here"), "--out", here]);
  expect(tables.model.rows).toMatchObject([{ cvRmse: expect.any(Number), tauHigh: expect.any(Number) }]);
});

test("they have the bytes of a local run, though an object between two passes is damaged", async () => {
  const [out, passes] = [scratch(), []];
  aws.gateway.intercept = async (call, route) => {
    const task = taskOf(call);
    if (task?.kind !== "reduce") return route(call);
    if (task.pass === 2 && !passes.includes(2)) await aws.put(`partial/${task.runId}/sums/pass-2/so-far`, "damaged");
    passes.push(task.pass ?? 0);
    return route(call);
  };
  await aws.json(["run", studyNamed("there"), "--out", out, "--reduce-size", 1100]);
  expect(numbersIn(out)).toEqual(numbersIn(here));
  expect(passes.lastIndexOf(0)).toBeGreaterThan(passes.indexOf(2));
});

test("a detached run makes them too", async () => {
  const out = scratch();
  await aws.json(["run", studyNamed("detached"), "--out", out, "--detach"]);
  await aws.json(["fetch", out, "--wait"]);
  expect(numbersIn(out)).toEqual(numbersIn(here));
});
