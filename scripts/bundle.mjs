// Joins the command, the library and the worker thread into a few shared files. Node starts several times faster
// from these than from the hundreds of modules that they hold.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

/** Every run loads these. Other packages stay outside, and load only when they are needed. */
const INSIDE = ["zod", "yaml", "commander", "jsep", "p-limit", "papaparse", "ml-matrix", "fft.js", "iconv-lite"];

export async function bundle({ dependencies, peerDependencies }) {
  const { metafile } = await build({
    entryPoints: { main: "dist/src/cli/main.js", index: "dist/src/index.js", thread: "dist/local/thread.js" },
    outdir: "dist/bundle",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    mainFields: ["module", "main"],
    minifyWhitespace: true,
    external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !INSIDE.includes(name)),
    banner: {
      js: 'import { createRequire as requireHere } from "node:module"; const require = requireHere(import.meta.url);',
    },
    metafile: true,
    logLevel: "error",
  });
  const folders = new Set(Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/[^/]+/.exec(path) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const { name, license, author } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
    return `${name}\n\n${file ? readFileSync(`${folder}/${file}`, "utf8") : `${license}, by ${author?.name ?? author}\n`}`;
  });
  writeFileSync("dist/bundle/THIRD-PARTY.txt", notices.join("\n----\n\n"));
}
