import { applyStep, withOutputColumns } from "./apply.ts";
import type { Frame } from "./frame.ts";
import type { Step } from "./steps.ts";

/** Runs the pooled steps in order. `first` gives those that read the records' rows, and `amend` adjusts each result. */
export function runChain(
  steps: readonly Step[],
  first: (step: Step) => Frame,
  amend: (step: Step, frame: Frame, source?: Frame) => Frame,
): Map<string, Frame> {
  const frames = new Map<string, Frame>();
  const earlier = (name: string): { frame: Frame; keys: readonly string[] } => ({
    frame: frames.get(name) as Frame,
    keys: steps.find((step) => step.name === name)?.keys ?? [],
  });
  for (const step of steps) {
    const source = frames.get(step.source.name);
    frames.set(
      step.name,
      withOutputColumns(step, amend(step, source ? applyStep(step, source) : first(step), source), earlier),
    );
  }
  return frames;
}
