// Compiles the WebAssembly and the TypeScript, and bundles them. Does nothing when no source has changed.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

const sourcesUnder = (folder) =>
  existsSync(folder)
    ? readdirSync(folder, { withFileTypes: true })
        .filter((entry) => entry.name !== "standins" && !entry.name.endsWith(".generated.ts"))
        .flatMap((entry) => (entry.isDirectory() ? sourcesUnder(`${folder}/${entry.name}`) : `${folder}/${entry.name}`))
        .sort()
    : [];

function digest(files) {
  const hash = createHash("sha256");
  for (const file of files) hash.update(file).update(readFileSync(file, "utf8").replaceAll("\r\n", "\n"));
  return hash.digest("hex");
}

/** Each has AssemblyScript in assembly/, which becomes its binary.generated.ts. */
const WASM_FOLDERS = sourcesUnder("src").flatMap((file) => /^(.*)\/assembly\/index\.ts$/.exec(file)?.[1] ?? []);
const binaryIn = (folder) => `${folder}/binary.generated.ts`;

async function compileWasm(folder) {
  const { default: asc } = await import("assemblyscript/asc");
  let binary;
  const flags =
    "-O3 --noAssert --enable simd --runtime stub --use abort= --disableWarning 112 --outFile out.wasm".split(" ");
  const { error, stderr } = await asc.main([`${folder}/assembly/index.ts`, ...flags], {
    writeFile: (_name, bytes) => {
      binary = bytes;
    },
  });
  if (error) throw new Error(stderr.toString());
  writeFileSync(binaryIn(folder), `export const binary: string = "${Buffer.from(binary).toString("base64")}";\n`);
}

const stamp = "node_modules/.built-sources";
const everything = digest(
  ["src", "local", "emulator", "functions", "infra", "bench", "scripts", "verification"]
    .flatMap(sourcesUnder)
    .concat("package.json"),
);
const fresh =
  [stamp, ...WASM_FOLDERS.map(binaryIn), "dist"].every(existsSync) && readFileSync(stamp, "utf8") === everything;

if (!fresh) {
  rmSync(stamp, { force: true });
  rmSync("dist", { recursive: true, force: true });
  for (const folder of WASM_FOLDERS) await compileWasm(folder);

  // A client and a stack work together only if they are of the same code. Stored runs do not depend on it.
  const manifest = JSON.parse(readFileSync("package.json", "utf8"));
  const code = digest(["src", "functions"].flatMap(sourcesUnder));
  writeFileSync(
    "src/common/version.generated.ts",
    `export const engineVersion: string = "${manifest.version}+${code.slice(0, 8)}";\n`,
  );

  const typescript = dirname(createRequire(import.meta.url).resolve("typescript/package.json"));
  execFileSync(process.execPath, [join(typescript, "bin/tsc")], { stdio: ["ignore", 2, 2] });
  await (await import("./bundle.mjs")).bundle(manifest);
  chmodSync("dist/bundle/main.js", 0o755);
  const { studyJsonSchema } = await import("../dist/src/study/load/json-schema.js");
  writeFileSync("dist/study.schema.json", JSON.stringify(studyJsonSchema(), null, 2));
  writeFileSync(stamp, everything);
}
