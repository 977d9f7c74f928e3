// Lets a plugin import "quakesweep" wherever it lies. It gets the copy that is running, whose version its cases carry.

import { realpathSync } from "node:fs";
import Module, { createRequire } from "node:module";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { packageRoot } from "../common/package-root.ts";

export const libraryPath = (): string => realpathSync(join(packageRoot(), "dist/bundle/index.js"));

function findsLibrary(plugin: string): boolean {
  try {
    return createRequire(resolve(plugin)).resolve("quakesweep") === libraryPath();
  } catch {
    return false;
  }
}

type Resolve = (specifier: string, context: object, next: (specifier: string, context: object) => object) => object;

let isRegistered = false;

export function provideLibrary(plugin: string): void {
  if (isRegistered || findsLibrary(plugin)) return;
  isRegistered = true;
  const found = { url: pathToFileURL(libraryPath()).href, shortCircuit: true };
  // Node 22.15 added registerHooks, which replaces register and also serves `require`.
  const { registerHooks } = Module as { registerHooks?(hooks: { resolve: Resolve }): void };
  if (registerHooks) {
    registerHooks({ resolve: (name, context, next) => (name === "quakesweep" ? found : next(name, context)) });
    return;
  }
  const hook = `export const resolve = (name, context, next) => name === "quakesweep" ? ${JSON.stringify(found)} : next(name, context);`;
  Module.register(`data:text/javascript,${encodeURIComponent(hook)}`);
}
