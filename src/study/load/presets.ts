// The study files that ship with the product: whole studies, and a starting file for each analysis.

import { readdirSync } from "node:fs";
import { join } from "node:path";
import { packageRoot } from "../../common/package-root.ts";

const [PRESETS, STARTERS] = ["studies", "studies/starters"];

const namesIn = (folder: string): string[] =>
  readdirSync(join(packageRoot(), folder))
    .flatMap((name) => /^(.*)\.yaml$/.exec(name)?.[1] ?? [])
    .sort();

const pathIn = (folder: string, name: string): string | undefined =>
  namesIn(folder).includes(name) ? join(packageRoot(), folder, `${name}.yaml`) : undefined;

export const presetNames = (): string[] => namesIn(PRESETS);
export const presetPath = (name: string): string | undefined => pathIn(PRESETS, name);
export const starterNames = (): string[] => namesIn(STARTERS);
export const starterPath = (name: string): string | undefined => pathIn(STARTERS, name);
