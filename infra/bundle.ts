import { chmodSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Code } from "aws-cdk-lib/aws-lambda";
import { buildSync } from "esbuild";
import { libraryPath } from "../src/analyses/library-import.ts";
import { writeListed } from "../src/analyses/listed-files.ts";
import { packageRoot } from "../src/common/package-root.ts";
import { filesOfModules, type PluginModule } from "./plugins.ts";

export type HandlerName = "shard" | "reduce" | "drive";

/** Bundles a handler with the user's plugins and the pinned AWS SDK, for as long as `use` needs the files. */
export function withBundle<T>(handler: HandlerName, plugins: readonly PluginModule[], use: (code: Code) => T): T {
  const built = (path: string): string => JSON.stringify(join(packageRoot(), "dist", path));
  const adopted = plugins.map(
    ({ versions }, i) => `...adoptPlugin(plugin${i}, "plugin", ({ name }) => (${JSON.stringify(versions)})[name])`,
  );
  const contents = [
    `import { createHandler } from ${built(`functions/${handler}.js`)};`,
    `import { adoptPlugin } from ${built("src/analyses/plugins.js")};`,
    ...plugins.map(({ path }, i) => `import plugin${i} from ${JSON.stringify(path)};`),
    `export const handler = createHandler([${adopted.join(", ")}]);`,
  ].join("\n");
  const folder = mkdtempSync(join(tmpdir(), "quakesweep-bundle-"));
  try {
    buildSync({
      stdin: { contents, resolveDir: packageRoot() },
      outfile: join(folder, "index.mjs"),
      bundle: true,
      minify: true,
      keepNames: true,
      platform: "node",
      target: "node24",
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
    writeListed(folder, filesOfModules(plugins, ["index.mjs"]));
    // Lambda must be able to read the bundle, whatever the umask.
    chmodSync(join(folder, "index.mjs"), 0o644);
    chmodSync(folder, 0o755);
    return use(Code.fromAsset(folder));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
