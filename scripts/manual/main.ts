// `npm run docs`: writes the generated parts of the manual. test/cli/generated.docs.ts fails if one is stale.

import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { packageRoot } from "../../src/common/package-root.ts";
import { generate, PICTURES, SCREENSHOT, SCREENSHOT_HASH } from "./generate.ts";
import { screenshotOf } from "./screenshot.ts";

process.chdir(packageRoot());
const { files, reportTop } = await generate();
const isStale = (path: string): boolean => !existsSync(path) || readFileSync(path, "utf8") !== files[path];

function write(path: string, content: string | Buffer): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  console.log(`Wrote ${path}`);
}

// The screenshot goes first, so that a failure to take it leaves the old hash.
if (isStale(SCREENSHOT_HASH) || !existsSync(SCREENSHOT)) write(SCREENSHOT, await screenshotOf(reportTop));
for (const path of Object.keys(files).filter(isStale)) write(path, files[path]);
for (const path of readdirSync(PICTURES).map((name) => `${PICTURES}/${name}`))
  if (!(path in files) && path !== SCREENSHOT) {
    rmSync(path);
    console.log(`Removed ${path}`);
  }
