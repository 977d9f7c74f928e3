import { type FrameInput, type FrameModel, frameSchema } from "./schema.ts";

type Pile = FrameModel["piles"][number];

export interface StiffnessFactors {
  readonly soilFactor?: number;
  readonly memberFactor?: number;
}

/** A segment is at most this fraction of the pile's length, and at least this fraction of its own depth. */
const SEGMENT_FRACTION = 1 / 8;
/** Near the head, this many segments to the characteristic length put the head's stiffness within about 2%. */
const PER_CHARACTERISTIC_LENGTH = 4;

/** 1/β = (4EI/k)^¼, the depth over which a pile bends. */
export const characteristicLength = (
  { E, I, lateralStiffness }: Pile,
  { soilFactor = 1, memberFactor = 1 }: StiffnessFactors,
): number => Math.sqrt(Math.sqrt((4 * memberFactor * E * I) / (soilFactor * lateralStiffness)));

/** The depths of a pile's nodes, from head to tip. By default they are closest near the head. */
export function depthsOf(pile: Pile, factors: StiffnessFactors = {}): number[] {
  const { length, segments } = pile;
  if (segments) return Array.from({ length: segments + 1 }, (_, n) => (n * length) / segments);
  const shortest = Math.min(characteristicLength(pile, factors) / PER_CHARACTERISTIC_LENGTH, SEGMENT_FRACTION * length);
  const depths = [0];
  for (let depth = 0; depth < length * (1 - 1e-9); depths.push(depth))
    depth += Math.max(shortest, SEGMENT_FRACTION * depth, 1e-6 * length);
  return depths.map((depth) => (depth * length) / depths[depths.length - 1]);
}

/** The same frame, with each pile as a beam on a Winkler foundation of lumped springs. */
export function withPilesExpanded(frame: FrameModel, factors: StiffnessFactors): FrameModel {
  if (frame.piles.length === 0) return frame;
  const nodes: FrameInput["nodes"] = { ...frame.nodes };
  const members: FrameInput["members"] = [...frame.members];
  const springs: FrameInput["springs"] = [...frame.springs];
  for (const [i, pile] of frame.piles.entries()) {
    const { head, count, E, A, I, massPerLength, damping, ...soil } = pile;
    const section = { E, A: A * count, I: I * count, massPerLength: massPerLength * count, damping };
    const depths = depthsOf(pile, factors);
    const segments = depths.length - 1;
    const nameAt = (n: number): string => (n === 0 ? head : `pile ${i + 1}, point ${n}`);
    const times = (value: number | undefined, factor: number): number | undefined => value && value * factor;
    for (let n = 0; n <= segments; n++) {
      const tributaryLength = (count * (depths[Math.min(n + 1, segments)] - depths[Math.max(n - 1, 0)])) / 2;
      springs.push({
        node: nameAt(n),
        direction: "x",
        stiffness: soil.lateralStiffness * tributaryLength,
        yieldForce: times(soil.lateralStrength, tributaryLength),
      });
      if (n === 0) continue;
      nodes[nameAt(n)] = { x: frame.nodes[head].x, y: frame.nodes[head].y - depths[n] };
      members.push({ from: nameAt(n - 1), to: nameAt(n), ...section });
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
