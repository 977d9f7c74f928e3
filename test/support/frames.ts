import { join } from "node:path";
import { assemble } from "../../src/structures/frame/assemble.ts";
import { dynamicsOf } from "../../src/structures/frame/history/dynamics.ts";
import { frameHistory } from "../../src/structures/frame/history/histories.ts";
import { frameSchema } from "../../src/structures/frame/schema.ts";
import { ROOT } from "./shared.ts";

export const frameOf = (model) => assemble(frameSchema.parse(model));
export const historyOf = (model, motion, options) => frameHistory(dynamicsOf(frameOf(model)), motion, options);
export const VIADUCT = join(ROOT, "examples/viaduct.yaml");

/** 100 t on a cantilever of 5 m, whose sway stiffness 3EI/L³ is 24 MN/m. */
export const column = (member = {}, base = { fix: true }, more = {}) => ({
  nodes: { base: { x: 0, y: 0, ...base }, top: { x: 0, y: 5, massX: 1e5 } },
  members: [{ from: "base", to: "top", E: 1e10, A: 1, I: 0.1, ...member }],
  top: "top",
  footing: "base",
  ...more,
});
