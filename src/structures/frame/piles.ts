import { type FrameModel, frameSchema } from "./schema.ts";

/** The same frame, with each pile written out as beams on soil springs. A spring stands for the length around it. */
export function withPilesExpanded(frame: FrameModel): FrameModel {
  if (frame.piles.length === 0) return frame;
  const [nodes, members, springs] = [
    { ...frame.nodes } as Record<string, object>,
    [...frame.members] as object[],
    [...frame.springs] as object[],
  ];
  for (const [
    i,
    { head, length, count, segments, E, A, I, massPerLength, damping, ...soil },
  ] of frame.piles.entries()) {
    const nameAt = (n: number): string => (n === 0 ? head : `pile ${i + 1}, point ${n}`);
    const times = (value: number | undefined, factor: number): number | undefined => value && value * factor;
    for (let n = 0; n <= segments; n++) {
      const share = (count * length) / segments / (n === 0 || n === segments ? 2 : 1);
      springs.push({
        node: nameAt(n),
        direction: "x",
        stiffness: soil.lateralStiffness * share,
        yieldForce: times(soil.lateralStrength, share),
      });
      if (n === 0) continue;
      nodes[nameAt(n)] = { x: frame.nodes[head].x, y: frame.nodes[head].y - (n * length) / segments };
      members.push({
        from: nameAt(n - 1),
        to: nameAt(n),
        E,
        A: A * count,
        I: I * count,
        massPerLength: massPerLength * count,
        damping,
      });
    }
    springs.push({
      node: nameAt(segments),
      direction: "y",
      stiffness: soil.tipStiffness * count,
      yieldForce: times(soil.tipStrength, count),
    });
  }
  return frameSchema.parse({ ...frame, nodes, members, springs, piles: [] });
}
