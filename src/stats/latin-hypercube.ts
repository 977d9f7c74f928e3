// Latin hypercube sampling (McKay, Beckman and Conover 1979), in which each point is computed without the others.

import { sha256 } from "../common/hash.ts";

const ROUNDS = 8;
/** A Feistel network on fewer bits than twice this shuffles unevenly. */
const MIN_HALF_BITS = 3;

/** MurmurHash3's finalizer. Each bit of the result depends on every bit of the word. */
export function mixBits(word: number): number {
  const once = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
  return twice ^ (twice >>> 16);
}

export const keysOf = (key: string, length: number): Int32Array =>
  Int32Array.from({ length }, (_, i) => Number.parseInt(sha256(`${i} ${key}`).slice(0, 8), 16));

/**
 * One coordinate of `count` points in (0, 1), of which each of `count` equal strata holds one. A keyed permutation
 * gives a point its stratum, and a hash its place there. Coordinates of different keys are independent.
 */
export function latinHypercubeCoordinate(count: number, key: string): (index: number) => number {
  const keys = keysOf(key, ROUNDS + 2);
  const half = Math.max(MIN_HALF_BITS, Math.ceil((32 - Math.clz32(count - 1)) / 2));
  const mask = (1 << half) - 1;
  return (index) => {
    let stratum = index;
    // Cycle walking: the Feistel network permutes a power of four, so it is repeated until the result is in range.
    do {
      let left = stratum >>> half;
      let right = stratum & mask;
      for (let round = 0; round < ROUNDS; round++) {
        const mixed = left ^ (mixBits(right ^ keys[round]) & mask);
        left = right;
        right = mixed;
      }
      stratum = (left << half) | right;
    } while (stratum >= count);
    const place = mixBits(mixBits(index ^ keys[ROUNDS]) ^ keys[ROUNDS + 1]) >>> 8;
    return (stratum + (place + 0.5) / 0x1000000) / count;
  };
}
