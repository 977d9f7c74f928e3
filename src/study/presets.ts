import { readdirSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../common/package-root.ts";

const folder = (): string => join(packageRoot(), "studies");

export function presetNames(): string[] {
  return readdirSync(folder())
    .flatMap((name) => /^(.*)\.yaml$/.exec(name)?.[1] ?? [])
    .sort();
}

export function presetPath(name: string): string | undefined {
  return presetNames().includes(name) ? join(folder(), `${name}.yaml`) : undefined;
}
