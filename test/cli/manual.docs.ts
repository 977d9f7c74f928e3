import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import * as library from "../../src/index.ts";
import { cli, launch, until } from "../support/cli.ts";
import { useEmulator } from "../support/emulated.ts";
import { MADE_UP } from "../support/made-up-files.ts";
import { asCsv, noise, recordFolder, scratch } from "../support/scratch.ts";
import { ROOT } from "../support/shared.ts";

const aws = useEmulator({
  plugins: ["examples/absolute-velocity.mjs", "studies/solver/pier.solver.yaml"].map((path) => join(ROOT, path)),
});
const PAGES = [
  "README.md",
  "README.ja.md",
  ...readdirSync(join(ROOT, "docs"), { recursive: true }).flatMap((name) =>
    name.endsWith(".md") ? `docs/${name}` : [],
  ),
];
const textOf = (page) => readFileSync(join(ROOT, page), "utf8");
const { scripts } = JSON.parse(textOf("package.json"));

/** Made-up stand-ins for the files that a page takes the reader to have. */
function readersFolder(page) {
  const makesMotions = /^quakesweep .*--export motions\//m.test(textOf(page));
  const decay = Array.from({ length: 900 }, (_, i) => [
    (i / 200).toFixed(3),
    ...[1, 0.2].map((size) => size * Math.exp(-i / 100) * Math.sin(i / 4)),
  ]);
  const cwd = scratch({
    "wave.SPR": asCsv(noise(7, 2000)),
    "plain.txt": "1 2 -3\n4 -5 6\n",
    "spectrum.csv": "period,mu=2\n0.5,0.8\n1,0.5\n",
    "test.csv": "displacement (mm),force (kN)\n0,0\n20,250\n150,290\n",
    "impact.csv": `time,top,base\n${decay.join("\n")}`,
    "more-piers.csv":
      "id,route,period,yieldCoefficient,model,capacity\nP00,East,2,0.1,clough,0.4\nP02,North,0.8,0.3,takeda,0.19\n",
    ...Object.fromEntries(["NS", "EW", "UD"].map((axis, i) => [`station/a_${axis}.csv`, asCsv(noise(20 + i))])),
    "sites.csv": "station,avs30\nXYZ001,500\n",
    "nied/crustal/a.NS": MADE_UP.knet,
    "nied/tohoku/b.NS": MADE_UP.knet.replace("2003/04/05 06:07", "2011/03/11 14:46"),
  });
  for (const [name, from] of [
    [makesMotions ? "other-motions" : "motions", recordFolder(3)],
    ["downloads", recordFolder(2, 60)],
    ["new-motions", recordFolder(1, 50)],
    ["examples", join(ROOT, "examples")],
  ])
    cpSync(from, join(cwd, name), { recursive: true });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/quakesweep"));
  return cwd;
}

async function runLine(line, cwd) {
  const [program, ...args] = line
    .replace(/\s+#.*/, "")
    .replace(/^npx /, "")
    .match(/"[^"]*"|\S+/g)
    .map((word) => word.replace(/^"(.*)"$/, "$1"));
  // Deploying stops at the template, and npm's scripts are run by the checks that they belong to.
  if (program === "npm")
    return { code: Number(!["link", ...Object.keys(scripts)].includes(args[0] === "run" ? args[1] : args[0])) };
  const options = { cwd, env: aws.env };
  const ended = await (program === "quakesweep"
    ? cli(args[0] === "deploy" ? [...args, "--synth", scratch()] : args, options)
    : launch(program, args, options).done);
  await until(() => [...aws.plane.executions.values()].every(({ status }) => status !== "RUNNING"));
  return ended;
}

const squeezed = (text) => text.replace(/\s+/g, " ").trim();

// A block with a file's name is saved, and a block of `sh` is run. What a block of `text output` shows must be in
// what the commands before it printed; "..." stands for anything.
test.concurrent.each(PAGES.filter((page) => page !== "docs/tutorial.ja.md"))(
  "the commands of %s run, and print what it shows",
  async (page) => {
    const cwd = readersFolder(page);
    let printed = "";
    for (const [, language, named, block] of textOf(page).matchAll(/^```(\w+)(?: (\S+))?\n(.*?)^```/gms)) {
      if (named === "output") {
        for (const part of block.split(/\n|\.\.\./)) expect(squeezed(printed)).toContain(squeezed(part));
        continue;
      }
      const file = named ?? /^(?:#|\/\/) (\S+\.\w+)\n/.exec(block)?.[1];
      if (file) writeFileSync(join(cwd, file), block);
      if (language !== "sh") continue;
      printed = "";
      for (const line of block.trim().split("\n")) {
        const { code, stdout = "", stderr = "" } = await runLine(line, cwd);
        expect(code, `${line}\n${stderr}`).toBe(Number(/# .*exit code (\d)/.exec(line)?.[1] ?? 0));
        printed += stderr + stdout;
      }
    }
  },
);

test("the Japanese tutorial has the same commands and files as the English one", () => {
  const blocksOf = (page) => textOf(page).match(/^```.*?^```/gms);
  expect(blocksOf("docs/tutorial.ja.md")).toEqual(blocksOf("docs/tutorial.md"));
});

test("every export of the library is documented", () => {
  expect(
    Object.keys(library).filter((name) => !new RegExp(`\`${name}[\`(]`).test(textOf("docs/reference/library.md"))),
  ).toEqual([]);
});
