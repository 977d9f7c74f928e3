import { listRecords } from "../../../src/index.ts";
import { type Case, percent, single } from "../../support/case.ts";
import { G, recordOf } from "../../support/motions.ts";

const [AMPLITUDE, SECONDS] = [2, 20];

export const sineMeasures: Case = {
  name: "sine-measures",
  model: "The measures of a sine with A = 2 m/s² and 1 Hz, which lasts t = 20 s.",
  source:
    "Closed form: PGV = 2A / ω, Arias intensity = π A² t / 4g, CAV = 2 A t / π, the 5–95% duration is 0.9 t, and the peak power is 2 × 0.01 s / t.",
  async run() {
    const record = recordOf(0.005, SECONDS, (time) => AMPLITUDE * Math.sin(2 * Math.PI * time));
    const [found] = (await listRecords([record])).records;
    return [
      single("PGA (m/s²)", AMPLITUDE, found.pga, percent(0.05)),
      single("PGV (m/s)", AMPLITUDE / Math.PI, found.pgv, percent(0.05)),
      single("Arias intensity (m/s)", (Math.PI * AMPLITUDE ** 2 * SECONDS) / (4 * G), found.arias, percent(0.01)),
      single("CAV (m/s)", (2 * AMPLITUDE * SECONDS) / Math.PI, found.cav, percent(0.05)),
      single("Duration (s)", 0.9 * SECONDS, found.duration, percent(0.1)),
      single("Peak power", 0.02 / SECONDS, found.peakPower, percent(0.1)),
    ];
  },
};
