// A program that loads the plugins in its arguments, and writes their names, versions and files to descriptor 3.
// The CDK's constructors cannot wait for an import, so the construct runs this.

import { writeSync } from "node:fs";
import { messageOf } from "../common/errors.ts";
import { loadPlugins } from "./plugins.ts";

const answer = await loadPlugins(process.argv.slice(2)).then(
  (analyses) => ({ analyses: analyses.map(({ name, version, files = [] }) => ({ name, version, files })) }),
  (error) => ({ error: messageOf(error) }),
);
writeSync(3, JSON.stringify(answer));
process.exit(0);
