import { join } from "node:path";
import { GROUPS } from "./cases/list.ts";
import { verify } from "./support/command.ts";
import { ROOT } from "./support/data.ts";

process.exitCode = await verify(process.argv.slice(2), GROUPS, join(ROOT, "docs/validation.md"), console.log);
