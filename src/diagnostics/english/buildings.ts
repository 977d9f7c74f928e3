/** The reasons of the cases of a shear building with gravity. */
export const buildingReasons = {
  "storey-p-delta-collapse": "the weight overcame the strength of storey {storey}",
  "storey-ratchets":
    "with so little damping, P–Δ may move the smooth spring of storey {storey} further in every cycle, so its drift may be low",
} as const;
