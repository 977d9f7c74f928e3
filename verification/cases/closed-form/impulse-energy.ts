import { type Case, percent, type Row, single } from "../../support/case.ts";
import type { Cells } from "../../support/data.ts";
import { G, impulseRecord } from "../../support/motions.ts";
import { IMK } from "../../support/springs.ts";
import { solve } from "../../support/study.ts";

const [R, DUCTILITY] = [0.05, 4];
const HARDENING = DUCTILITY - 1 + (R * (DUCTILITY - 1) ** 2) / 2;

/** Each rule, and the area under its backbone up to the ductility, over fy uy. */
const RULES: readonly (readonly [Cells, number])[] = [
  [{ model: "elastic" }, DUCTILITY ** 2 / 2],
  [{ model: "bilinear" }, 1 / 2 + HARDENING],
  [{ model: "clough" }, 1 / 2 + HARDENING],
  [{ model: "takeda" }, 1 / 2 + HARDENING],
  // It cracks at 0.1 uy and fy / 3.
  [{ model: "takeda-trilinear" }, 0.1 / 6 + (0.9 * (1 / 3 + 1)) / 2 + HARDENING],
  [IMK, 1 / 2 + HARDENING],
  [{ model: "flag", flagHeight: 0.6 }, 1 / 2 + HARDENING],
  // At this sharpness, z = tanh(u / uy).
  [{ model: "bouc-wen", sharpness: 2 }, (R * DUCTILITY ** 2) / 2 + (1 - R) * Math.log(Math.cosh(DUCTILITY))],
];

export const impulseEnergy: Case = {
  name: "impulse-energy",
  model:
    "An undamped oscillator of each rule, with T = 1 s and r = 0.05, is given a velocity V of 1 m/s. Its strength is chosen for a ductility of 4. The hysteretic energy is that of a bilinear one with r = 0 and a yield coefficient of 0.2.",
  source: "Closed form: at the peak, the area under the backbone equals the kinetic energy V² / 2.",
  async run() {
    const list = RULES.map(([rule, area]) => {
      const yieldCoefficient = (2 * Math.PI) / Math.sqrt(2 * area) / G;
      return { ...rule, postYieldRatio: R, period: 1, damping: 0, freeVibration: 3, yieldCoefficient };
    });
    const record = impulseRecord();
    const solved = await solve("constant-strength", list, { record });
    const rowsOf = (expected: number, column: string): Row[] =>
      RULES.map(([{ model }], i) => ({ label: String(model), expected, computed: solved[i][column] }));
    // With r = 0, all the energy is dissipated but for the elastic fy² / 2k.
    const [plastic] = await solve("constant-strength", [{ ...list[1], postYieldRatio: 0, yieldCoefficient: 0.2 }], {
      record,
    });
    return [
      { quantity: "Ductility", tolerance: percent(0.05), rows: rowsOf(DUCTILITY, "achievedDuctility") },
      { quantity: "Input energy (m²/s²)", tolerance: percent(0.05), rows: rowsOf(1 / 2, "inputEnergy") },
      single(
        "Hysteretic energy at r = 0 (m²/s²)",
        (1 - ((0.2 * G) / (2 * Math.PI)) ** 2) / 2,
        plastic.hystereticEnergy,
        percent(0.05),
      ),
    ];
  },
};
