import { join } from "node:path";
import { listRecords, spectrum } from "../../../src/index.ts";
import { absolute, type Case, percent, single } from "../../support/case.ts";
import { recordOf } from "../../support/motions.ts";
import { newFolder } from "../../support/study.ts";

/** JMA's filter at 1 Hz: the period effect is 1, and these are the low cut and the high cut. */
const GAIN =
  Math.sqrt(1 - Math.exp(-8)) /
  Math.sqrt([1, 0.694, 0.241, 0.0557, 0.009664, 0.00134, 0.000155].reduce((sum, c, i) => sum + c * 0.01 ** i, 0));

/** It rises for 50 s, stays at 1 for 20 s, and falls for 50 s. */
const envelope = (time: number): number => Math.sin((Math.PI / 2) * Math.min(1, time / 50, (120 - time) / 50)) ** 2;

export const circularMotion: Case = {
  name: "circular-motion",
  model: "The ground moves round a horizontal circle at 1 Hz, with 100 gal. It starts and stops slowly.",
  source:
    "Closed form: the JMA intensity is 2 log10(100 × the filter's gain) + 0.94. An oscillator with 5% damping has the same steady response in every direction, so RotD50 and RotD100 both equal it.",
  async run() {
    const folder = newFolder();
    const components = { NS: Math.sin, EW: Math.cos, UD: (angle: number): number => 1e-4 * Math.sin(angle) };
    for (const [name, wave] of Object.entries(components))
      recordOf(0.01, 120, (time) => envelope(time) * wave(2 * Math.PI * time), join(folder, `circle_${name}.csv`));
    const [{ jmaIntensity }] = (await listRecords([folder])).records;
    const [rotated] = (await spectrum(folder, { rotd: true, periods: [0.5], damping: 0.05 })).rows;
    const steady = 1 / Math.hypot(1 - 0.5 ** 2, 2 * 0.05 * 0.5);
    return [
      single("JMA intensity", 2 * Math.log10(100 * GAIN) + 0.94, jmaIntensity, absolute(0.001)),
      single("RotD50 at 0.5 s (m/s²)", steady, rotated.rotd50, percent(0.1)),
      single("RotD100 at 0.5 s (m/s²)", steady, rotated.rotd100, percent(0.1)),
    ];
  },
};
