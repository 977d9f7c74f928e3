// Collects the marks of a drawing, and knows where there is still room for a symbol or a label.

import { type Position, pathThrough } from "../annotations.ts";
import { textAt, widthOf } from "../text.ts";
import { lengthOf } from "./shape.ts";
import { LINES, placed, SYMBOLS, type SymbolName, stroked } from "./symbols.ts";

export type Size = readonly [width: number, height: number];

/** In pixels. */
const CELL = 3;
const LABEL_SIZE = 11;
/** From what a label names to the label. One that is further than the first has a leader line. */
const LABEL_GAPS = [3, 12, 24, 40];
/** In letters. */
const LONGEST_LABEL = 48;
/** Where a label may stand, the best first. */
const SIDES: readonly Position[] = [
  [0, -1],
  [1, -1],
  [-1, -1],
  [1, 0],
  [-1, 0],
  [1, 1],
  [-1, 1],
  [0, 1],
];

/** For a pile's springs, which stand one above another. */
export const AT_ENDS: readonly Position[] = [...SIDES.filter(([, y]) => y === 0), [0, 1]];

/** For a link, whose label at a corner could be taken for its neighbour's. */
export const SQUARELY: readonly Position[] = SIDES.toSorted(([a, b], [c, d]) => Math.abs(a * b) - Math.abs(c * d));

/** The cells of a grid that are in use. */
export class Occupancy {
  readonly #cells = new Set<number>();

  take(centre: Position, size: Size): void {
    for (const cell of cellsUnder(centre, size)) this.#cells.add(cell);
  }

  isFree(centre: Position, size: Size): boolean {
    return !cellsUnder(centre, size).some((cell) => this.#cells.has(cell));
  }
}

function cellsUnder([x, y]: Position, [width, height]: Size): number[] {
  const cells: number[] = [];
  for (let i = Math.floor((x - width / 2) / CELL); i * CELL <= x + width / 2; i++)
    for (let j = Math.floor((y - height / 2) / CELL); j * CELL <= y + height / 2; j++) cells.push(i * 32768 + j);
  return cells;
}

export class Canvas {
  readonly parts: string[] = [];
  /** The symbols that the legend must explain. */
  readonly used = new Set<SymbolName>();
  readonly bounds = { left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
  readonly room = new Occupancy();

  take(centre: Position, size: Size): void {
    this.room.take(centre, size);
    this.#include(centre, size);
  }

  #include([x, y]: Position, [width, height]: Size): void {
    const { bounds } = this;
    bounds.left = Math.min(bounds.left, x - width / 2);
    bounds.right = Math.max(bounds.right, x + width / 2);
    bounds.top = Math.min(bounds.top, y - height / 2);
    bounds.bottom = Math.max(bounds.bottom, y + height / 2);
  }

  takeAlong(points: readonly Position[]): void {
    for (let i = 1; i < points.length; i++) {
      const [[x, y], [dx, dy]] = [points[i - 1], [0, 1].map((axis) => points[i][axis] - points[i - 1][axis])];
      const steps = Math.ceil(lengthOf(dx, dy) / CELL) || 1;
      for (let n = 0; n <= steps; n++) this.take([x + (dx * n) / steps, y + (dy * n) / steps], [2, 2]);
    }
  }

  /** Anything may be drawn over the undeformed frame. */
  line(name: keyof typeof LINES, points: readonly Position[]): void {
    this.used.add(name);
    this.parts.push(LINES[name](pathThrough(...points)));
    if (name !== "undeformed") this.takeAlong(points);
    else for (const point of points) this.#include(point, [2, 2]);
  }

  /** It takes a box of `size`, whose middle is `offset` from `at`. */
  symbol(name: SymbolName, at: Position, size: Size, angle = 0, offset: Position = [0, 0]): void {
    this.used.add(name);
    this.parts.push(placed(SYMBOLS[name].svg, ...at, angle));
    this.take([at[0] + offset[0], at[1] + offset[1]], size);
  }

  /** Takes a free box of `size` beside the box `around` of `at`, if there is one. A far one gets a leader line. */
  beside(at: Position, around: Size, size: Size, { hasLeader = false, sides = SIDES } = {}): Position | undefined {
    for (const gap of LABEL_GAPS)
      for (const side of sides) {
        const isCorner = side[0] !== 0 && side[1] !== 0;
        const away = (box: Size, margin: number): Position => {
          const [dx, dy] = [0, 1].map((axis) => side[axis] * ((around[axis] + box[axis]) / 2 + margin));
          return [at[0] + dx, at[1] + dy];
        };
        const margin = isCorner ? gap : gap + 1;
        const centre = away(size, margin);
        if (!this.room.isFree(centre, size)) continue;
        if (hasLeader || gap > LABEL_GAPS[0]) {
          const leader = [hasLeader ? at : away([0, 0], -2), hasLeader ? centre : away([0, 0], margin + 1)];
          this.parts.push(stroked(pathThrough(...leader), "#777777", 0.7));
          this.takeAlong(leader);
        }
        this.take(centre, size);
        return centre;
      }
    return undefined;
  }

  /** Returns whether there was room for it. */
  label(text: string, at: Position, around: Size, colour: string, { size = LABEL_SIZE, sides = SIDES } = {}): boolean {
    const letters = [...text.replace(/\s+/g, " ")];
    const shown = letters.length > LONGEST_LABEL ? `${letters.slice(0, LONGEST_LABEL).join("")}…` : letters.join("");
    const centre = this.beside(at, around, [widthOf(shown, size), size - 1], { sides });
    const style = `class="role-label" text-anchor="middle" fill="${colour}"`;
    if (centre) this.parts.push(textAt(centre[0], centre[1] + 0.35 * size, shown, size, style));
    return centre !== undefined;
  }
}
