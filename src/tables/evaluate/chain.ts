import type { Frame } from "../data-frame.ts";
import type { Step } from "../spec/steps.ts";
import { withOutputColumns } from "./apply.ts";

/** Runs the pooled steps in order. `rowsOf` makes a step's own rows, from its source if that is a pooled table too. */
export function runChain(
  steps: readonly Step[],
  rowsOf: (step: Step, source: Frame | undefined) => Frame,
): Map<string, Frame> {
  const frames = new Map<string, Frame>();
  const earlier = (name: string): { frame: Frame; keys: readonly string[] } => ({
    frame: frames.get(name) as Frame,
    keys: steps.find((step) => step.name === name)?.keys ?? [],
  });
  for (const step of steps)
    frames.set(step.name, withOutputColumns(step, rowsOf(step, frames.get(step.source.name)), earlier));
  return frames;
}
