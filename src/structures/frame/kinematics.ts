import { InputError } from "../../common/errors.ts";
import { combine, type LinearForm, ZERO } from "./linear-form.ts";
import { type FrameModel, NODE_DIRECTIONS } from "./schema.ts";

/** Horizontal and vertical displacement, and anticlockwise rotation. */
export type Movement = readonly [LinearForm, LinearForm, LinearForm];

/** The movement of a point that is rigidly joined to another, at this offset from it. */
export function offsetBy([x, y, rotation]: Movement, dx: number, dy: number): Movement {
  return [combine([1, x], [-dy, rotation]), combine([1, y], [dx, rotation]), rotation];
}

/** Numbers the unknowns. Supports, ties and rigid bodies are exact: they remove unknowns, and add no stiffness. */
export class Kinematics {
  /** What each unknown is, for messages. */
  readonly names: string[] = [];
  readonly #nodes: FrameModel["nodes"];
  readonly #leaderOf = new Map<string, string>();
  readonly #movements = new Map<string, Movement | undefined>();

  constructor({ nodes, rigid }: FrameModel) {
    this.#nodes = nodes;
    let bodies: string[][] = [];
    for (const listed of rigid) {
      const joined = bodies.filter((body) => body.some((id) => listed.includes(id)));
      bodies = [...bodies.filter((body) => !joined.includes(body)), [...new Set([...joined.flat(), ...listed])]];
    }
    for (const body of bodies) {
      const held = body.filter((id) => nodes[id].fix !== false || nodes[id].sameX !== undefined);
      if (held.length > 1)
        throw new InputError(
          `nodes ${held.join(" and ")} are in one rigid body, and only one of them may have fix or sameX`,
        );
      for (const id of body) this.#leaderOf.set(id, held[0] ?? body[0]);
    }
  }

  addUnknown(name: string): LinearForm {
    return { indices: [this.names.push(name) - 1], weights: [1] };
  }

  of(id: string): Movement {
    const known = this.#movements.get(id);
    if (known) return known;
    if (this.#movements.has(id)) throw new InputError(`node ${id} follows itself through sameX; remove one tie`);
    this.#movements.set(id, undefined);
    const [{ x, y, fix, sameX }, leader] = [this.#nodes[id], this.#leaderOf.get(id) ?? id];
    const own = (direction: (typeof NODE_DIRECTIONS)[number]): LinearForm => {
      if (fix === true || (fix !== false && fix.includes(direction))) return ZERO;
      return direction === "x" && sameX !== undefined
        ? this.of(sameX)[0]
        : this.addUnknown(`node ${id} in ${direction}`);
    };
    const movement =
      leader === id
        ? (NODE_DIRECTIONS.map(own) as unknown as Movement)
        : offsetBy(this.of(leader), x - this.#nodes[leader].x, y - this.#nodes[leader].y);
    this.#movements.set(id, movement);
    return movement;
  }
}
