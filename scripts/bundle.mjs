// Joins the command, its workers and the library into a few files each. Node starts several times faster from these
// than from the hundreds of modules that they hold.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { relative, resolve } from "node:path";
import { build } from "esbuild";

/** The worker, the reaper, the entry point of a solver's image, and the benchmarks' plugins, which then load as fast as the built-in analyses and are not published. */
const SINGLE_FILES = {
  thread: "dist/src/local/thread.js",
  reaper: "dist/src/analyses/solver/reaper.js",
  bootstrap: "dist/functions/bootstrap.js",
  "bench/baseline": "dist/bench/baseline.js",
  "bench/idle": "dist/bench/idle.js",
};

/** Every run loads these. Other packages stay outside, and load only when they are needed. */
const INSIDE = ["zod", "yaml", "commander", "jsep", "p-limit", "papaparse", "ml-matrix", "fft.js", "d3-array"];

/** Some of those are CommonJS, and require Node's own modules. */
const REQUIRE =
  'import { createRequire as requireHere } from "node:module"; const require = requireHere(import.meta.url);';

/** What every run needs. */
const RUNNING = "dist/src/api/runs.js";

/**
 * esbuild makes a file for each set of entries that share some code, which would cut a run's code into fifty.
 * So every entry is made to import the whole of that code, which then stays together.
 */
const keepTogether = {
  name: "keep-together",
  setup(builder) {
    builder.onResolve({ filter: /\.js$/ }, ({ kind, path, resolveDir }) =>
      kind === "entry-point" || (kind === "dynamic-import" && path.startsWith("."))
        ? { path: relative(".", resolve(resolveDir, path)), namespace: "entry" }
        : undefined,
    );
    builder.onLoad({ filter: /./, namespace: "entry" }, ({ path }) => {
      const named = (file) => JSON.stringify(resolve(file));
      const lines = [`import ${named(RUNNING)};`, `export * from ${named(path)};`];
      return { contents: lines.join("\n"), resolveDir: "." };
    });
  },
};

/** Some packages have their licence at the end of the README. */
const readmeLicence = (folder) => /^#+ licen[cs]e\s+(.*)/ims.exec(readFileSync(`${folder}/README.md`, "utf8"))?.[1];

export async function bundle({ dependencies, peerDependencies }) {
  const common = {
    bundle: true,
    format: "esm",
    platform: "node",
    target: "node20",
    mainFields: ["module", "main"],
    external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !INSIDE.includes(name)),
    // The package's entry is one CommonJS file. From its sources, only the parts that we use are kept.
    alias: { "ml-matrix": "./node_modules/ml-matrix/src/index.js" },
    minifyWhitespace: true,
    minifySyntax: true,
    logLevel: "error",
    outdir: "dist/bundle",
    banner: { js: REQUIRE },
  };
  const split = { ...common, splitting: true, plugins: [keepTogether] };
  await build({ ...common, entryPoints: SINGLE_FILES });
  // The library exports the whole of zod, with fifty locales. Bundled apart, the command does not load those.
  await build({ ...split, entryPoints: { index: "dist/src/index.js" } });
  const { metafile } = await build({
    ...split,
    entryPoints: { main: "dist/src/cli/main.js" },
    banner: { js: `#!/usr/bin/env node\n${REQUIRE}` },
    metafile: true,
  });
  const folders = new Set(Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/[^/]+/.exec(path) ?? []));
  // The WebAssembly holds parts of AssemblyScript's standard library.
  const notices = [...folders, "node_modules/assemblyscript"].sort().map((folder) => {
    const { name, license, author } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const texts = readdirSync(folder)
      .filter((each) => /^(?:licen[cs]e|notice)/i.test(each))
      .map((file) => readFileSync(`${folder}/${file}`, "utf8"));
    return `${name}\n\n${texts.join("\n") || readmeLicence(folder) || `${license}, by ${author?.name ?? author}\n`}`;
  });
  writeFileSync("dist/bundle/THIRD-PARTY.txt", notices.join("\n----\n\n"));
}
