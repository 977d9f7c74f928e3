/** The reasons of the cases of a shear building with gravity. */
export const buildingReasons = {
  "storey-p-delta-collapse": "the weight overcame the strength of storey {storey}",
} as const;
