// Installs the package outside the checkout, as users would, and then runs the package tests against those installs.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";

const parent = mkdtempSync(join(tmpdir(), "quakesweep-package-"));
const npm = (cwd, args, env) =>
  execFileSync(process.execPath, [process.env.npm_execpath, ...args], {
    cwd,
    stdio: "inherit",
    env: { ...process.env, ...env },
  });

function install(name, ...packages) {
  mkdirSync(join(parent, name));
  writeFileSync(join(parent, name, "package.json"), '{ "private": true, "type": "module" }');
  npm(join(parent, name), ["install", "--prefer-offline", "--loglevel=error", ...packages]);
}

try {
  npm(".", ["pack", "--silent", "--pack-destination", parent]);
  const tarball = join(parent, readdirSync(parent)[0]);
  const { peerDependencies, devDependencies } = JSON.parse(readFileSync("package.json", "utf8"));
  install("tarball", tarball);
  // The git URL gives the last commit. This install also gets the tools for deploying and emulating, and vitest.
  install(
    "git",
    `git+${pathToFileURL(".")}`,
    ...[...Object.keys(peerDependencies), "vitest"].map((name) => `${name}@${devDependencies[name]}`),
  );
  npm(".", ["exec", "--", "vitest", "run", "--mode", "package"], { QUAKESWEEP_INSTALLS: parent });
} catch {
  // npm has printed the cause.
  process.exitCode = 1;
} finally {
  rmSync(parent, { recursive: true, force: true });
}
