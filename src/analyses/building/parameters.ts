import * as z from "zod";
import * as schemas from "../../dynamics/schemas.ts";
import { elasticResponse } from "../../dynamics/sdof/elastic-response.ts";
import type { Motion } from "../../dynamics/sdof/oscillator.ts";
import { type Building, buildingModes } from "../../structures/building/building.ts";
import { impulseShape } from "../../structures/building/history.ts";
import { intensityShape, type Scaler } from "../intensity.ts";

export const buildingShape = {
  ...impulseShape,
  ...intensityShape,
  freeVibration: schemas.freeVibration,
  damping: schemas.dampingRatio
    .default(0.02)
    .describe("The damping ratio in an earthquake, and of the record's Sv or input energy. An impulse is undamped"),
  initialVelocity: z
    .union(
      [schemas.positive("m/s").max(20, "is in m/s; for 50 cm/s write 0.5"), z.enum(["sv", "energy"])],
      "must be a velocity in m/s, sv or energy",
    )
    .default("sv")
    .describe(
      "The velocity V0 of the impulse. With sv, it is the record's spectral velocity at the first period. With energy, it is √(2E/M) for the record's input energy E",
    ),
  reduction: z.number().positive().default(1).describe("A factor that multiplies initialVelocity"),
  loading: z
    .enum(["impulse", "srss", "first-mode", "earthquake"])
    .default("impulse")
    .describe(
      "How the building is loaded: by an impulse, by the SRSS of its elastic modes, by a first-mode pushover, or by the record",
    ),
};

export type BuildingParameters = z.output<z.ZodObject<typeof buildingShape>>;

/** The factor on the record. Its spectral measures are taken at the first mode's period. */
export const recordScale = (parameters: BuildingParameters, building: Building, scaler: Scaler): number =>
  scaler(parameters, () => buildingModes(building)[0].period);

/** V0 times `reduction`. V0 is a number, the first mode's Sv, or √(2E/M) with the input energy E of all modes. */
export function impulseVelocity(
  { loading, initialVelocity, reduction, damping }: BuildingParameters,
  building: Building,
  motion: Motion,
  scale: number,
): number {
  if (loading === "earthquake") return 0;
  if (typeof initialVelocity === "number") return reduction * initialVelocity;
  const modes = buildingModes(building);
  if (initialVelocity === "sv") return scale * reduction * elasticResponse(motion, modes[0].period, damping).sv;
  const energy = modes.reduce(
    (total, mode) => total + mode.effectiveMassRatio * elasticResponse(motion, mode.period, damping).inputEnergy,
    0,
  );
  return scale * reduction * Math.sqrt(2 * energy);
}
