// Cases that have one frame share its modes, its damping and its factors.

import type { FrameOptions } from "../../structures/frame/assemble.ts";
import { dynamicsOf, type FrameDynamics } from "../../structures/frame/history/dynamics.ts";
import type { FrameModel } from "../../structures/frame/schema.ts";
import type { Case } from "../../sweep/job/analysis.ts";
import { frameOf, frameShape } from "./cases.ts";

/** The latest frame, which the next case or check mostly has too. */
let latest: { key: string; dynamics: FrameDynamics } | undefined;

const modelKeys = new WeakMap<FrameModel, string>();

/** The same for cases that have the same frame. */
export function frameKey({ structure, parameters }: Case<FrameOptions, FrameModel>): string {
  const model = modelKeys.get(structure) ?? JSON.stringify(structure);
  modelKeys.set(structure, model);
  return `${Object.keys(frameShape).map((name) => parameters[name as keyof typeof frameShape])} ${model}`;
}

export function sharedDynamics(each: Case<FrameOptions, FrameModel>): FrameDynamics {
  const key = frameKey(each);
  if (latest?.key !== key) latest = { key, dynamics: dynamicsOf(frameOf(each)) };
  return latest.dynamics;
}
