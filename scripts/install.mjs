// Runs `npm ci` in the given folder unless its packages already match the lock file.
import { execSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const folder = process.argv[2];
const stamp = join(folder, "node_modules", ".installed-lock");
const lock = createHash("sha256")
  .update(readFileSync(join(folder, "package-lock.json")))
  .digest("hex");

if (!existsSync(stamp) || readFileSync(stamp, "utf8") !== lock) {
  // Standard output is kept for results.
  execSync("npm ci", { cwd: folder, stdio: ["ignore", 2, 2] });
  writeFileSync(stamp, lock);
}
