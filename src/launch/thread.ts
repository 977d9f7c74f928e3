import { runCached } from "./cached-script.ts";
import type * as Engine from "./engine.ts";

const { exports, keep } = runCached<typeof Engine>(new URL("engine.cjs", import.meta.url), "worker");
(await exports.worker()).serve(keep);
