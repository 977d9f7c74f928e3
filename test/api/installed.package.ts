import { cpSync, existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { NODE_24 } from "../../local/emulator/emulator.ts";
import { presetNames } from "../../src/study/load/presets.ts";
import { launch } from "../support/cli.ts";
import { fingerprint, recordFolder, scratch } from "../support/scratch.ts";
import { ROOT } from "../support/shared.ts";

const folderOf = (name) => join(process.env.QUAKESWEEP_INSTALLS, name);

async function succeed(cwd, program, ...args) {
  const { code, stdout, stderr } = await launch(program, args, { cwd }).done;
  expect(code, stdout + stderr).toBe(0);
  return stdout;
}

const quakesweep = (cwd, ...args) => succeed(cwd, join(cwd, "node_modules/.bin/quakesweep"), ...args);
const records = recordFolder(3);
const argsOf = (preset) => ["run", preset, ...(preset === "damping-correction" ? ["--records", records] : [])];

describe.each(["tarball", "git"])("installed from its %s", (source) => {
  const cwd = folderOf(source);
  beforeAll(() => cpSync(join(cwd, "node_modules/quakesweep/examples"), join(cwd, "examples"), { recursive: true }));

  // Both sources give the same files, so the second need not run every preset.
  test.each(source === "tarball" ? presetNames() : ["demand-spectrum"])("it runs %s", async (preset) => {
    const { status, folder } = JSON.parse(await quakesweep(cwd, ...argsOf(preset), "--json", "--out", preset));
    expect([status, existsSync(join(cwd, folder, "report.html"))]).toEqual(["complete", true]);
  });

  test("it runs the examples", async () => {
    expect(await succeed(cwd, process.execPath, "examples/specimen.mjs")).toMatch(/Peak drifts.* mm/);
    expect(
      await quakesweep(
        cwd,
        "run",
        "examples/absolute-velocity.yaml",
        "--plugin",
        "examples/absolute-velocity.mjs",
        "--jobs",
        2,
      ),
    ).toMatch(/80 cases/);
  });
});

test.each(presetNames())("Node 24 gives the same bytes for %s", async (preset) => {
  const cwd = folderOf("tarball");
  await succeed(
    cwd,
    NODE_24,
    "node_modules/.bin/quakesweep",
    ...argsOf(preset),
    "--out",
    `${preset}-24`,
    "--no-report",
  );
  expect(fingerprint(join(cwd, `${preset}-24`))).toEqual(fingerprint(join(cwd, preset)));
});

test("a local run needs no CDK, and never loads the AWS SDK", async () => {
  const cwd = folderOf("tarball");
  expect(readdirSync(join(cwd, "node_modules")).filter((name) => /cdk|esbuild|constructs/.test(name))).toEqual([]);
  expect(
    await launch(join(cwd, "node_modules/.bin/quakesweep"), ["deploy", "--synth", "x"], { cwd }).done,
  ).toMatchObject({ code: 2, stderr: expect.stringMatching(/npm install aws-cdk/) });
  expect(
    await launch(join(cwd, "node_modules/.bin/quakesweep"), ["run", "demand-spectrum", "--runner", "emulated"], { cwd })
      .done,
  ).toMatchObject({ code: 2, stderr: expect.stringContaining("npm install aws-cdk-lib constructs esbuild\n") });
  renameSync(join(cwd, "node_modules/@aws-sdk"), join(cwd, "set-aside"));
  expect(await quakesweep(cwd, "run", "demand-spectrum", "--jobs", 2)).toMatch(/900 cases/);
});

test("the stack can be synthesised from it, with a plugin, by the command and through the construct", async () => {
  const cwd = folderOf("git");
  await quakesweep(cwd, "deploy", "--synth", "assembly", "--plugin", "examples/absolute-velocity.mjs");
  writeFileSync(
    join(cwd, "app.mjs"),
    `import { App, Stack } from "aws-cdk-lib"; import { Quakesweep } from "quakesweep/infra";
     const app = new App({ outdir: "own" }); new Quakesweep(new Stack(app, "Mine"), "Sweep", { plugins: ["examples/absolute-velocity.mjs"] }); app.synth();`,
  );
  await succeed(cwd, process.execPath, "app.mjs");
  for (const out of ["assembly", "own"])
    expect(readdirSync(join(cwd, out)).filter((name) => name.startsWith("asset."))).toHaveLength(3);
});

test.each([process.execPath, NODE_24])("the guide's vitest test of an emulated run passes with %s", async (node) => {
  const cwd = folderOf("git");
  if (!existsSync(join(cwd, "pier.py"))) await quakesweep(cwd, "init", "solver");
  const guide = readFileSync(join(cwd, "node_modules/quakesweep/docs/guides/own-solver.md"), "utf8");
  writeFileSync(join(cwd, "pier.test.js"), /^\/\/ pier.test.js\n.*?(?=^```)/ms.exec(guide)[0]);
  const { code, stdout, stderr } = await launch(node, ["node_modules/vitest/vitest.mjs", "run"], {
    cwd,
    env: { NO_COLOR: "1", TMPDIR: scratch() },
  }).done;
  expect([code, stdout], stderr).toEqual([0, expect.stringMatching(/Tests +1 passed/)]);
});

test("its types serve a strict TypeScript program", async () => {
  const cwd = folderOf("tarball");
  writeFileSync(
    join(cwd, "use.ts"),
    `import { defineAnalysis, designResidual, runStudy, z } from "quakesweep";
     export const mean: number = designResidual({ ductility: 4, yieldDisplacement: 0.05 }, await runStudy("x")).mean;
     // @ts-expect-error
     designResidual({ ductility: "4" });
     export default defineAnalysis({ name: "x", parameters: { a: z.number() }, outputs: { b: "" },
       solve: (cases, motion) => cases.map(({ parameters }) => ({ status: "ok", values: { b: parameters.a * motion.dt } })) });
     export const later = defineAnalysis({ name: "y", files: ["a"], parameters: { a: z.number() }, outputs: { b: "" },
       solve: async (cases) => cases.map(({ parameters }) => ({ status: "ok", values: { b: parameters.a } })) });`,
  );
  expect(
    await succeed(
      cwd,
      join(ROOT, "node_modules/.bin/tsc"),
      "--noEmit",
      "--strict",
      "--skipLibCheck",
      "--module",
      "nodenext",
      "use.ts",
    ),
  ).toBe("");
});
