import { identify } from "../../../src/index.ts";
import { type Case, type Comparison, percent } from "../../support/case.ts";
import { freeVibration } from "../../support/motions.ts";

const STEP = 0.002;
const PIERS = [
  { label: "along the track", frequency: 7.86, damping: 0.016, amplitudeRatio: 0.16 },
  { label: "across the track", frequency: 11.4, damping: 0.045, amplitudeRatio: 0.3 },
];

export const ishikawaIdentification: Case = {
  name: "ishikawa-identification",
  model: "identify reads a simulated impact test: the free vibration of one oscillator, with no noise.",
  source:
    "The oscillators have the values that Ishikawa and others measured on a pier. Their measurements themselves are not available.",
  run() {
    const found = PIERS.map(({ frequency, damping, amplitudeRatio }) => {
      const vibration = freeVibration(2 * Math.PI * frequency, damping, 0, 1);
      const top = Float64Array.from({ length: 3000 }, (_, i) => vibration(Math.max(0, i * STEP - 0.5))[0]);
      return identify({ dt: STEP, top, base: top.map((value) => amplitudeRatio * value) });
    });
    const comparisonOf = (quantity: string, key: "frequency" | "damping" | "amplitudeRatio"): Comparison => ({
      quantity,
      tolerance: percent(0.1),
      rows: PIERS.map((pier, i) => ({ label: pier.label, expected: pier[key], computed: found[i][key] })),
    });
    return [
      comparisonOf("Frequency (Hz)", "frequency"),
      comparisonOf("Damping", "damping"),
      comparisonOf("Amplitude ratio", "amplitudeRatio"),
    ];
  },
};
