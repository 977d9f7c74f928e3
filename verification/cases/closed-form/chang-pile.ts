import { type Case, percent, type Row } from "../../support/case.ts";
import { solve } from "../../support/study.ts";

const MASS = 1e4;
const PILE = { head: "head", length: 40, E: 2e11, A: 0.018, I: 5.5e-4, lateralStiffness: 3e7, tipStiffness: 2e8 };

export const changPile: Case = {
  name: "chang-pile",
  model:
    "A massless 40 m pile with EI = 110 MN m², in uniform soil with k = 30 MN/m². It is cut into the default segments, and has 10 t on its head.",
  source:
    "Chang's closed form for an infinite pile: with β⁴ = k / 4EI, a fixed head has the stiffness k / β, and a free head half of that. The tolerance allows for the segments.",
  async run() {
    const rows: Row[] = [];
    for (const isFixed of [true, false]) {
      const head = { x: 0, y: 0, massX: MASS, fix: isFixed && ["rotation"] };
      const [row] = await solve("frame-modes", [{}], { structure: { top: "head", nodes: { head }, piles: [PILE] } });
      const beta = (PILE.lateralStiffness / (4 * PILE.E * PILE.I)) ** 0.25;
      rows.push({
        label: isFixed ? "fixed head" : "free head",
        expected: PILE.lateralStiffness / beta / (isFixed ? 1 : 2) / 1e6,
        computed: (MASS * (2 * Math.PI * Number(row.frequency)) ** 2) / 1e6,
      });
    }
    return [{ quantity: "Stiffness (MN/m)", tolerance: percent(2.5), rows }];
  },
};
