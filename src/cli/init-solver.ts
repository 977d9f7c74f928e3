// `init solver`: a working solver in Python, with its Dockerfile and a study that uses it.

import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../common/errors.ts";
import { packageRoot } from "../common/package-root.ts";
import { withDiskErrors } from "../files/io/disk.ts";

const SOLVER = "pier.solver.yaml";
const OTHERS = ["pier-study.yaml", "pier.py", "pier.Dockerfile"];
const EXTENSION = /(?:\.solver)?\.ya?ml$/i;

/** `place` is the solver's file, after which the others are named, or else their folder. */
export function writeStarterSolver(place: string = SOLVER): { file: string; study: string; files: string[] } {
  const file = EXTENSION.test(place) ? place : join(place, SOLVER);
  const stem = basename(file).replace(EXTENSION, "");
  if (!/^[\p{L}\p{N}][\p{L}\p{N}_-]*$/u.test(stem))
    throw new InputError(`${file}: name it with letters, digits, - and _, such as ${SOLVER}`);
  const files = [file, ...OTHERS.map((name) => join(dirname(file), name.replace("pier", stem)))];
  const taken = files.find((each) => existsSync(each));
  if (taken) throw new InputError(`${taken}: it exists already; name another file or folder`);
  for (const [i, name] of [SOLVER, ...OTHERS].entries()) {
    const text = readFileSync(join(packageRoot(), "studies/solver", name), "utf8")
      .replace(/pier\.solver\.yaml|pier(?=-study\.|\.py|\.Dockerfile)/g, (old) =>
        old === SOLVER ? basename(file) : stem,
      )
      .replace("[python3,", process.platform === "win32" ? "[python," : "$&");
    withDiskErrors(files[i], () => {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(files[i], text, { flag: "wx" });
    });
  }
  return { file, study: files[1], files };
}
