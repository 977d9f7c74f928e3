// Joins the command, the library and the worker thread into a few shared files. Node starts several times faster
// from these than from the hundreds of modules that they hold.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { relative, resolve } from "node:path";
import { build } from "esbuild";

/** The benchmarks' plugins are here so that they load as fast as the built-in analyses. They are not published. */
const ENTRIES = {
  main: "dist/src/cli/main.js",
  index: "dist/src/index.js",
  thread: "dist/src/local/thread.js",
  "bench/baseline": "dist/bench/baseline.js",
  "bench/idle": "dist/bench/idle.js",
};

/** Every run loads these. Other packages stay outside, and load only when they are needed. */
const INSIDE = ["zod", "yaml", "commander", "jsep", "p-limit", "papaparse", "ml-matrix", "fft.js", "d3-array"];

/** What every thread needs, and what every run needs besides. */
const SOLVING = ["dist/src/analyses/domain.js", "dist/src/sweep/worker.js", "dist/src/sweep/folder-store.js"];
const RUNNING = [...SOLVING, "dist/src/api/runs.js"];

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
      const together = /(?:thread|plugins)\.js$/.test(path) ? SOLVING : RUNNING;
      const source = readFileSync(path, "utf8");
      const lines = [
        /^#!.*/.exec(source)?.[0] ?? "",
        ...together.map((file) => `import ${named(file)};`),
        `export * from ${named(path)};`,
        /^export default /m.test(source) ? `export { default } from ${named(path)};` : "",
      ];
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

/** Some packages have their licence at the end of the README. */
const readmeLicence = (folder) => /^#+ licen[cs]e\s+(.*)/ims.exec(readFileSync(`${folder}/README.md`, "utf8"))?.[1];

export async function bundle({ dependencies, peerDependencies }) {
  const common = {
    bundle: true,
    format: "esm",
    platform: "node",
    target: "node20",
    minifyWhitespace: true,
    logLevel: "error",
  };
  await build({
    ...common,
    stdin: { contents: 'export { z } from "zod";', resolveDir: "." },
    outfile: "dist/bundle/zod.js",
  });
  const { metafile } = await build({
    ...common,
    entryPoints: ENTRIES,
    outdir: "dist/bundle",
    splitting: true,
    mainFields: ["module", "main"],
    external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !INSIDE.includes(name)),
    banner: {
      js: 'import { createRequire as requireHere } from "node:module"; const require = requireHere(import.meta.url);',
    },
    plugins: [keepTogether, zodApart],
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
