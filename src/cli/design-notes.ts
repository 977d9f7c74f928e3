// What the design commands say of their own assumptions, so that one's result is not taken for another's.

import { display } from "../common/display.ts";
import type { CapacityDesign } from "../design/capacity.ts";
import { dampingFromAmplitudeRatio, MEMBER_DAMPING, SOIL_DAMPING } from "../design/damping-formulas.ts";
import type { ResponseDesign, ResponseInput } from "../design/response.ts";
import type { Pushover } from "../structures/frame/pushover.ts";

export const RESIDUAL_NOTES = [
  "This is a statistical estimate, from the residual ratios of many records.",
  "It is not the residual displacement check of the Specifications for Highway Bridges, δR = cR (μ − 1)(1 − r) δy, which can give several times as much.",
];

export function capacityNotes(design: CapacityDesign, isDampingGiven: boolean, frame: Pushover | undefined): string[] {
  const notes: string[] = [];
  if (!design.crossing && design.crossings.length > 0)
    notes.push(
      `The demand curve does not cross the capacity curve. It first comes down to the pier's strength at ${display(design.crossings[0].displacement)} m, beyond the ultimate displacement.`,
    );
  notes.push(
    `Both rows use a damping of ${design.damping} (${isDampingGiven ? "from --damping" : "the default"}) and an elastic-perfectly-plastic spring.`,
  );
  if (!frame) return notes;
  const { amplitudeRatio, soilDamping = SOIL_DAMPING, memberDamping = MEMBER_DAMPING } = frame;
  const damping = display(dampingFromAmplitudeRatio(amplitudeRatio, soilDamping, memberDamping));
  return [
    ...notes,
    `design response gives other displacements for this frame. It takes a damping of ${damping} from the soil and the members; --damping sets that here.`,
    `It also uses the frame's yield point, ${display(frame.yieldCoefficient)} g, and by default Clough's rule with hardening. Here the strength is that of equal energy.`,
  ];
}

export function responseNotes(
  design: ResponseDesign,
  { model = "clough" }: Partial<ResponseInput>,
  isFrame: boolean,
): string[] {
  const notes = [
    `The row standard uses the railway standard's damping, ${display(design.standardDamping)}. The other two use the structure's, ${display(design.damping)}, from its amplitude ratio. The rule is ${model}.`,
  ];
  if (isFrame)
    notes.push(
      "design capacity gives other displacements for this frame. By default it takes a damping of 0.05, with nothing for the soil.",
      "It also uses an elastic-perfectly-plastic spring, with the strength of equal energy. Here the strength is that of the frame's yield point.",
    );
  return notes;
}
