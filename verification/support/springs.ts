import * as z from "zod";
import { hysteresisOf, hysteresisShape } from "../../src/dynamics/hysteresis/parameters.ts";
import { createSpring } from "../../src/dynamics/hysteresis/rules.ts";
import type { Spring } from "../../src/dynamics/hysteresis/spring.ts";
import type { Cells } from "./data.ts";

/** The spring that a study makes of these parameters. The library has no public way to drive a spring alone. */
export const springOf = (parameters: Cells, stiffness = 1, yieldForce = 1): Spring =>
  createSpring(hysteresisOf(z.object(hysteresisShape).parse(parameters)), stiffness, yieldForce);

/** An IMK backbone that hardens up to a ductility of 6. */
export const IMK: Cells = {
  model: "imk",
  cappingDuctility: 6,
  postCappingRatio: -0.1,
  residualStrengthRatio: 0.2,
  ultimateDuctility: 20,
};
