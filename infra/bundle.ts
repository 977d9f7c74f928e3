// The code of each function: its handler in one file with the pinned AWS SDK, and the user's files.

import { chmodSync, copyFileSync, mkdirSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { libraryPath } from "../src/analyses/library-import.ts";
import { writeListed } from "../src/analyses/listed-files.ts";
import type { Solver } from "../src/analyses/solver/solver.ts";
import { imageSources } from "../src/aws/solver-function.ts";
import { packageRoot } from "../src/common/package-root.ts";
import { filesOfModules, type PluginModule } from "./plugins.ts";

export type HandlerName = "shard" | "reduce" | "drive";

/** Where an image's build context has the function's code. */
export const CODE_IN_CONTEXT = "_quakesweep";

const built = (path: string): string => join(packageRoot(), "dist", path);
const importOf = (name: string, path: string): string => `import { ${name} } from ${JSON.stringify(built(path))};`;

function bundle(lines: readonly string[], folder: string): void {
  buildSync({
    stdin: { contents: lines.join("\n"), resolveDir: packageRoot() },
    outfile: join(folder, "index.mjs"),
    bundle: true,
    minify: true,
    keepNames: true,
    platform: "node",
    target: "node20",
    format: "esm",
    mainFields: ["module", "main"],
    alias: { quakesweep: libraryPath() },
    // A plugin that imports the library reaches the report's libraries, which no function calls.
    external: ["@resvg/resvg-wasm", "hucre/xlsx", "hyparquet-writer"],
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
    logLevel: "error",
  });
}

/** Has `write` fill a folder, which lasts for as long as `use` needs it. */
export function withCode<T>(write: (folder: string) => void, use: (folder: string) => T): T {
  const folder = mkdtempSync(join(tmpdir(), "quakesweep-bundle-"));
  try {
    write(folder);
    // Lambda must be able to read the files, whatever the umask.
    for (const name of ["", ...readdirSync(folder, { recursive: true, encoding: "utf8" })]) {
      const stat = statSync(join(folder, name));
      chmodSync(join(folder, name), stat.isDirectory() || stat.mode & 0o100 ? 0o755 : 0o644);
    }
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Of a solver, the driver needs only the description, to cut shards. */
export function writeHandler(
  folder: string,
  handler: HandlerName,
  modules: readonly PluginModule[],
  solvers: readonly Solver[],
): void {
  const adopted = modules.map(
    ({ versions }, i) =>
      `...adoptPlugin(plugin${i}, "plugin", ({ name }) => ({ version: (${JSON.stringify(versions)})[name] }))`,
  );
  const described = solvers.map(({ spec, version }) => {
    const solver: Solver = { path: "", spec, version, sources: [], files: [], templates: [] };
    return `solverAnalysis(${JSON.stringify(solver)})`;
  });
  const lines = [
    importOf("createHandler", `functions/${handler}.js`),
    importOf("adoptPlugin", "src/analyses/plugins.js"),
    importOf("solverAnalysis", "src/analyses/solver/analysis.js"),
    ...modules.map(({ path }, i) => `import plugin${i} from ${JSON.stringify(path)};`),
    `export const handler = createHandler([${[...adopted, ...described].join(", ")}]);`,
  ];
  bundle(lines, folder);
  writeListed(folder, filesOfModules(modules, ["index.mjs"]));
}

export function writeSolverHandler(folder: string, { spec, sources, files }: Solver): void {
  const namesOf = (listed: Solver["files"]): string[] => listed.map(({ name }) => name);
  const shipped = { ...spec, files: namesOf(files), templates: namesOf(sources.slice(files.length)) };
  const lines = [
    'import { fileURLToPath } from "node:url";',
    importOf("createHandler", "functions/solver.js"),
    `export const handler = createHandler(${JSON.stringify(shipped)}, fileURLToPath(new URL(".", import.meta.url)));`,
  ];
  bundle(lines, folder);
  for (const name of ["reaper", "bootstrap"]) copyFileSync(built(`bundle/${name}.js`), join(folder, `${name}.mjs`));
  mkdirSync(join(folder, "solver"));
  writeListed(join(folder, "solver"), sources);
}

/** Node stays off the image's PATH, so the program finds what its own Dockerfile installed. */
const IMAGE_END = `
# Added by quakesweep.
COPY --from=node:24-bookworm-slim /usr/local/bin/node /quakesweep/node
COPY ${CODE_IN_CONTEXT}/ /quakesweep/
RUN ["/quakesweep/node", "/quakesweep/bootstrap.mjs", "/quakesweep", "--check"]
ENTRYPOINT ["/quakesweep/node", "/quakesweep/bootstrap.mjs", "/quakesweep"]
CMD []
`;

/** The build context has only what the solver's file lists, and never the runs beside it. */
export function writeImageContext(folder: string, solver: Solver): void {
  const { dockerfile, files } = imageSources(solver);
  writeListed(folder, [...solver.files, ...files]);
  writeFileSync(join(folder, "Dockerfile"), `${dockerfile}\n${IMAGE_END}`);
  writeSolverHandler(join(folder, CODE_IN_CONTEXT), solver);
}
