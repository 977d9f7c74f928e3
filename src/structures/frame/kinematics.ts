import { InputError } from "../../common/errors.ts";
import { type Message, message } from "../../diagnostics/diagnostic.ts";
import type { SecondOrder } from "./frame.ts";
import { combine, type LinearForm, ZERO } from "./linear-form.ts";
import { type Direction, type FrameModel, isFixed } from "./schema.ts";

/** Horizontal and vertical displacement, and anticlockwise rotation. */
export type Movement = readonly [LinearForm, LinearForm, LinearForm];

/** The movement of a point that is rigidly joined to another, at this offset from it. */
function offsetBy([x, y, rotation]: Movement, dx: number, dy: number): Movement {
  return [combine([1, x], [-dy, rotation]), combine([1, y], [dx, rotation]), rotation];
}

/** A point of a node, or of a rigid body. */
export interface Point {
  readonly movement: Movement;
  /** Its offset from the node whose degrees of freedom it follows. */
  readonly arm: readonly [number, number];
  readonly body: Message;
}

/** The second-order part of a point's movement along (x, y). A point on an arm moves on a circle, and not in a line. */
export function swingOf({ movement, arm, body }: Point, x: number, y: number): SecondOrder[] {
  const length = -(x * arm[0] + y * arm[1]);
  return length === 0 ? [] : [{ rotation: movement[2], length, name: body }];
}

/** Numbers the degrees of freedom. Supports, ties and rigid bodies are imposed exactly, by master–slave elimination. */
export class Kinematics {
  /** Of each degree of freedom, for error messages. */
  readonly names: (() => string)[] = [];
  readonly #nodes: FrameModel["nodes"];
  readonly #masterOf = new Map<string, string>();
  readonly #movements = new Map<string, Movement | undefined>();

  constructor({ nodes, rigid }: FrameModel) {
    this.#nodes = nodes;
    let bodies: string[][] = [];
    for (const listed of rigid) {
      const joined = bodies.filter((body) => body.some((id) => listed.includes(id)));
      bodies = [...bodies.filter((body) => !joined.includes(body)), [...new Set([...joined.flat(), ...listed])]];
    }
    for (const body of bodies) {
      const constrained = body.filter((id) => nodes[id].fix !== false || nodes[id].sameX !== undefined);
      if (constrained.length > 1)
        throw new InputError(
          `nodes ${constrained.join(" and ")} are in one rigid body, and only one of them may have fix or sameX`,
        );
      for (const id of body) this.#masterOf.set(id, constrained[0] ?? body[0]);
    }
  }

  addDof(name: () => string): LinearForm {
    return { indices: [this.names.push(name) - 1], weights: [1] };
  }

  /** The point that is rigidly joined to a node, at this offset from it. */
  pointAt(id: string, dx = 0, dy = 0): Point {
    const master = this.#masterOf.get(id) ?? id;
    const [node, origin] = [this.#nodes[id], this.#nodes[master]];
    return {
      movement: dx === 0 && dy === 0 ? this.of(id) : offsetBy(this.of(id), dx, dy),
      arm: [node.x + dx - origin.x, node.y + dy - origin.y],
      body: message("frame-rigid-body", { node: master }),
    };
  }

  of(id: string): Movement {
    const known = this.#movements.get(id);
    if (known) return known;
    if (this.#movements.has(id)) throw new InputError(`node ${id} follows itself through sameX; remove one tie`);
    this.#movements.set(id, undefined);
    const [{ x, y, sameX }, master] = [this.#nodes[id], this.#masterOf.get(id) ?? id];
    const own = (direction: Direction): LinearForm => {
      if (isFixed(this.#nodes[id], direction)) return ZERO;
      return direction === "x" && sameX !== undefined
        ? this.of(sameX)[0]
        : this.addDof(() => `node ${id} in ${direction}`);
    };
    const movement: Movement =
      master === id
        ? [own("x"), own("y"), own("rotation")]
        : offsetBy(this.of(master), x - this.#nodes[master].x, y - this.#nodes[master].y);
    this.#movements.set(id, movement);
    return movement;
  }
}
