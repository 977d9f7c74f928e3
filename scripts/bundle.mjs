// Joins the library into a few files, and the command with its workers into one script. Node starts several times
// faster from these than from the hundreds of modules that they hold.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { relative, resolve } from "node:path";
import { build } from "esbuild";

/** The benchmarks' plugins are here so that they load as fast as the built-in analyses. They are not published. */
const SMALL_ENTRIES = {
  main: "dist/src/launch/main.js",
  thread: "dist/src/launch/thread.js",
  "bench/baseline": "dist/bench/baseline.js",
  "bench/idle": "dist/bench/idle.js",
};

/** Every run loads these. Other packages stay outside, and load only when they are needed. */
const INSIDE = ["zod", "yaml", "commander", "jsep", "p-limit", "papaparse", "ml-matrix", "fft.js", "d3-array"];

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

/** The library exports the whole of zod, with fifty locales. In a file of its own, only the library pays for that. */
const zodApart = {
  name: "zod-apart",
  setup(builder) {
    builder.onResolve({ filter: /^zod$/ }, ({ importer }) =>
      importer === resolve("dist/src/index.js") ? { path: "./zod.js", external: true } : undefined,
    );
  },
};

/**
 * Code from a cache cannot import, so the launcher does that for it. A plain import becomes `require`, so a package
 * that is only a module must be imported with `await import`.
 */
const importThroughLauncher = {
  name: "import-through-launcher",
  setup(builder) {
    builder.onLoad({ filter: /./ }, ({ path }) =>
      path.startsWith(resolve("dist"))
        ? { contents: readFileSync(path, "utf8").replace(/\bawait import\((?!"\.)/g, "await importOutside(") }
        : undefined,
    );
  },
};

/** esbuild leaves the letters of patterns as they are. Escaped, the whole takes half the memory, and is read faster. */
const inAscii = (code) =>
  code.replace(/[\u0080-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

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
    minifyWhitespace: true,
    logLevel: "error",
  };
  const modules = {
    ...common,
    outdir: "dist/bundle",
    banner: {
      js: 'import { createRequire as requireHere } from "node:module"; const require = requireHere(import.meta.url);',
    },
  };
  await build({
    ...common,
    stdin: { contents: 'export { z } from "zod";', resolveDir: "." },
    outfile: "dist/bundle/zod.js",
  });
  await build({ ...modules, entryPoints: SMALL_ENTRIES });
  await build({
    ...modules,
    entryPoints: { index: "dist/src/index.js" },
    splitting: true,
    plugins: [keepTogether, zodApart],
  });
  // src/launch/cached-script.ts runs this.
  const { metafile, outputFiles } = await build({
    ...common,
    entryPoints: ["dist/src/launch/engine.js"],
    format: "cjs",
    define: { "import.meta.url": "scriptUrl" },
    banner: { js: '(function (require, module, scriptUrl, importOutside) { "use strict";' },
    footer: { js: "})" },
    plugins: [importThroughLauncher],
    metafile: true,
    write: false,
  });
  writeFileSync("dist/bundle/engine.cjs", inAscii(outputFiles[0].text));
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
