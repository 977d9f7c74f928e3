import type { LoadingCurve } from "../../hysteresis/loading-curve.ts";
import type { CoarseModule } from "./module.ts";

let loaded: LoadingCurve | undefined;

/** Fills the tables of assembly/bouc-wen.ts, unless they hold this curve. */
export function writeCurve({ memory, TABLES, TABLE_LINES, TABLE_RANGE }: CoarseModule, curve: LoadingCurve): void {
  if (loaded === curve) return;
  loaded = curve;
  const [lines, range] = [TABLE_LINES.value, TABLE_RANGE.value];
  const tables = new Float32Array(memory.buffer, TABLES.value, 4 * lines);
  const functions = [
    (share: number): number => curve.at(share * range * curve.density),
    (z: number): number => Math.min(range, curve.positionOf(z) / curve.density),
  ];
  for (const [table, valueAt] of functions.entries())
    for (let i = 0, from = 0, value = 0; i < lines; i++) {
      const to = Math.min(i + 0.5, lines - 1);
      const next = valueAt(to / (lines - 1));
      const slope = (next - value) / (to - from);
      tables[2 * (table * lines + i)] = value - slope * from;
      tables[2 * (table * lines + i) + 1] = slope;
      from = to;
      value = next;
    }
}
