// What the stack must know of the user's JavaScript plugins.

import { spawnSync } from "node:child_process";
import { dirname, join, resolve } from "node:path";
import { type ListedFile, readListed } from "../src/analyses/listed-files.ts";
import { InputError } from "../src/common/errors.ts";
import { packageRoot } from "../src/common/package-root.ts";

export interface PluginModule {
  readonly path: string;
  /** By the name of each of its analyses. */
  readonly versions: Readonly<Record<string, string>>;
  readonly files: readonly ListedFile[];
}

interface Answer {
  readonly analyses?: readonly { name: string; version: string; files: string[] }[];
  readonly error?: string;
}

export function describeModule(path: string): PluginModule {
  const program = join(packageRoot(), "dist/src/analyses/describe-plugins.js");
  const { output } = spawnSync(process.execPath, [program, path], { stdio: ["ignore", "ignore", "ignore", "pipe"] });
  const { analyses, error }: Answer = JSON.parse(String(output?.[3] ?? "") || "{}");
  if (!analyses) throw new InputError(error ?? `${path}: the process ended while this plugin loaded`);
  return {
    path: resolve(path),
    versions: Object.fromEntries(analyses.map(({ name, version }) => [name, version])),
    files: readListed(
      dirname(path),
      analyses.flatMap(({ files }) => files),
    ),
  };
}

/** The files of all plugins stand in one folder, beside the bundle, which is where `import.meta.url` points. */
export function filesOfModules(modules: readonly PluginModule[], taken: readonly string[]): ListedFile[] {
  const files = new Map<string, ListedFile>();
  for (const { path, files: own } of modules) {
    for (const file of own) {
      const other = files.get(file.name);
      if (taken.includes(file.name) || (other && !Buffer.from(other.bytes).equals(file.bytes)))
        throw new InputError(`${path}: on Lambda, another file has the name of its ${file.name}; rename it`);
      files.set(file.name, file);
    }
  }
  return [...files.values()];
}
