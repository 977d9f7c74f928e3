// One history in the fast solver. The WebAssembly knows each part only as a straight line. When a part leaves its line,
// this asks the part's own spring for the next one.

import { copyOf, type RuleSpring, type Spring } from "../../../dynamics/hysteresis/spring.ts";
import { hasCollapsed } from "../equilibrium.ts";
import type { FrameDynamics } from "../history/dynamics.ts";
import type { Collapse, FrameState } from "../history/state.ts";
import type { LinearForm } from "../linear-form.ts";
import { COLUMN, type FrameKernel, LANES, type Layout, MASS, ROW } from "./layout.ts";
import { approximate, type Line, newLine, readLine } from "./line.ts";

/** Of a part's peak force. It ends the iteration on a curve. On straight lines the iteration ends exactly. */
const FORCE_TOLERANCE = 1e-10;
/** Of slope × deformation, for a steep line's rounding errors. */
const ROUNDING_TOLERANCE = 1e-14;
/** Updates gather rounding errors, so the factors are made anew after this many for each nonlinear part. */
const UPDATES_PER_PART = 32;

export class Lane implements FrameState {
  collapse: Collapse | undefined;
  hasNewExtreme = true;
  inelasticSteps = 0;
  /** Set if the matrix is no longer positive definite, or a step has not converged. */
  hasFailed = false;
  private readonly kernel: FrameKernel;
  private readonly memory: Float64Array;
  private readonly layout: Layout;
  private readonly dynamics: FrameDynamics;
  private readonly index: number;
  /** The position of this lane's half of the first row. */
  private readonly rows: number;
  /** By row. A spring is moved only when it leaves its line, so it may stand at an earlier point of that line. */
  private readonly springs: (Spring | RuleSpring | undefined)[];
  private readonly springsAt: Float64Array;
  /** The rows that have left their lines in this step, and each row's force that is not yet balanced. */
  private readonly changed: number[] = [];
  private readonly isChanged: Uint8Array;
  private readonly unbalanced: Float64Array;
  /** The first `lineCount` are those of the latest `tryCorrection`. */
  private readonly lines: Line[] = [newLine()];
  private lineCount = 0;
  private updates = 0;
  /** How many parts are off their initial slope. */
  private offSlope = 0;

  constructor(kernel: FrameKernel, memory: Float64Array, layout: Layout, dynamics: FrameDynamics, index: number) {
    this.kernel = kernel;
    this.memory = memory;
    this.layout = layout;
    this.dynamics = dynamics;
    this.index = index;
    this.rows = layout.rows + index;
    const { tracked } = dynamics;
    const clock = { step: layout.step };
    this.springs = tracked.map(({ spring, damper }, row) => spring?.() ?? damper?.(clock, this.deformation(row)));
    this.springsAt = new Float64Array(tracked.length);
    this.isChanged = new Uint8Array(tracked.length);
    this.unbalanced = new Float64Array(tracked.length);
    for (const [row, spring] of this.springs.entries()) {
      if (spring) this.commitSpring(row);
      memory[this.rows + ROW.size * row + ROW.peakForce] = Math.abs(this.force(row));
    }
  }

  at({ indices, weights }: LinearForm): number {
    const { place } = this.dynamics.frame.sparsity;
    const first = this.layout.columns + COLUMN.displacement + this.index;
    let value = 0;
    for (let i = 0; i < indices.length; i++) value += weights[i] * this.memory[first + COLUMN.size * place[indices[i]]];
    return value;
  }

  velocity(mass: number): number {
    return this.memory[this.layout.masses + MASS.size * mass + MASS.velocity + this.index];
  }

  deformation(row: number): number {
    return this.memory[this.rows + ROW.size * row + ROW.deformation];
  }

  largest(row: number): number {
    return this.memory[this.rows + ROW.size * row + ROW.largest];
  }

  smallest(row: number): number {
    return this.memory[this.rows + ROW.size * row + ROW.smallest];
  }

  force(row: number): number {
    const at = this.rows + ROW.size * row;
    return this.memory[at + ROW.intercept] + this.memory[at + ROW.slope] * this.memory[at + ROW.deformation];
  }

  peakForce(row: number): number {
    return this.memory[this.rows + ROW.size * row + ROW.peakForce];
  }

  springOf(row: number): Spring | undefined {
    return this.springs[row];
  }

  /** The work of the unbalanced forces on the latest correction. */
  correctionWork(): number {
    let work = 0;
    for (const row of this.changed) work += this.unbalanced[row] * this.changeOf(row);
    return work;
  }

  /**
   * Finds a new line for each part that this fraction of the latest correction takes off its own. It returns the work
   * of the old lines' excess forces on the whole correction.
   */
  tryCorrection(fraction: number): number {
    const { memory, springs } = this;
    let work = 0;
    this.lineCount = 0;
    for (let row = 0, at = this.rows; row < springs.length; row++, at += ROW.size) {
      const change = fraction === 0 ? 0 : this.changeOf(row);
      const trial = memory[at + ROW.trial] + fraction * change;
      const hasTurned = (trial - memory[at + ROW.deformation]) * memory[at + ROW.direction] < 0;
      if (hasTurned || trial < memory[at + ROW.low] || trial > memory[at + ROW.high])
        work += change * this.findLine(row, trial).excess;
    }
    return work;
  }

  /** Takes the lines of the latest `tryCorrection`. If any force is then unbalanced, it loads those and returns true. */
  acceptCorrection(fraction: number): boolean {
    const { changed, unbalanced } = this;
    let isUnbalanced = fraction !== 0 && fraction !== 1;
    for (const row of changed) unbalanced[row] *= 1 - fraction;
    for (let i = 0; i < this.lineCount; i++) {
      const line = this.lines[i];
      if (!this.isChanged[line.row]) changed.push(line.row);
      this.isChanged[line.row] = 1;
      unbalanced[line.row] += line.excess;
      if (!(Math.abs(line.excess) <= line.tolerance)) isUnbalanced = true;
      this.setLine(line.row, line);
    }
    if (!isUnbalanced || this.hasFailed) return false;
    for (const row of changed) this.kernel.addLoad(this.addressOf(row), this.index, unbalanced[row]);
    return true;
  }

  /** Moves the springs that have left their lines to the end of the step. */
  commit(): void {
    for (const row of this.changed) {
      this.isChanged[row] = 0;
      this.unbalanced[row] = 0;
      this.commitSpring(row);
    }
    this.changed.length = 0;
    this.inelasticSteps++;
    if (this.updates > UPDATES_PER_PART * this.springs.length) this.refactor();
  }

  endStep(hasNewExtreme: boolean): void {
    this.hasNewExtreme = hasNewExtreme;
    if (this.offSlope > 0) this.inelasticSteps++;
  }

  private addressOf(row: number): number {
    return 8 * (this.layout.rows + ROW.size * row);
  }

  private changeOf(row: number): number {
    return this.memory[this.layout.changes + LANES * row + this.index];
  }

  private findLine(row: number, trial: number): Line {
    const { memory } = this;
    const at = this.rows + ROW.size * row;
    const spring = this.springs[row] as Spring;
    const start = memory[at + ROW.deformation];
    if (this.springsAt[row] !== start) spring.move(start);
    this.springsAt[row] = start;
    const moved = copyOf(spring);
    const force = moved.move(trial);

    if (this.lineCount === this.lines.length) this.lines.push(newLine());
    const line = this.lines[this.lineCount++];
    readLine(moved, trial, force, line);
    // The spring may have passed other lines on its way, so this one is known only from the trial outwards.
    if (trial >= start) line.low = Math.max(line.low, trial);
    if (trial <= start) line.high = Math.min(line.high, trial);
    line.direction = 0;
    line.row = row;
    line.excess = memory[at + ROW.intercept] + memory[at + ROW.slope] * trial - force;
    line.tolerance =
      FORCE_TOLERANCE * Math.max(memory[at + ROW.peakForce], Math.abs(force)) +
      ROUNDING_TOLERANCE * Math.abs(line.slope * trial);
    return line;
  }

  private commitSpring(row: number): void {
    const [spring, line, part] = [this.springs[row] as Spring, this.lines[0], this.dynamics.tracked[row]];
    const deformation = this.memory[this.rows + ROW.size * row + ROW.trial];
    readLine(spring, deformation, spring.move(deformation), line);
    this.springsAt[row] = deformation;
    this.setLine(row, line);
    if (hasCollapsed(part, spring, deformation) && !this.collapse) this.collapse = { name: part.name, part };
  }

  private setLine(row: number, line: Line): void {
    const { memory } = this;
    const at = this.rows + ROW.size * row;
    const present = memory[at + ROW.slope];
    // P–Δ may outweigh a joint whose hinges all yield. A steeper line still leads the iteration to the one that unloads.
    while (!this.stiffen(row, line.slope - present) && !this.hasFailed) {
      this.refactor();
      this.hasFailed ||= line.slope >= present;
      approximate(line, Math.min(present, Math.max(30 * line.slope, 1e-6 * present)));
    }
    const initial = this.layout.image[at + ROW.slope];
    this.offSlope += Number(line.slope !== initial) - Number(present !== initial);
    memory[at + ROW.slope] = line.slope;
    memory[at + ROW.intercept] = line.force - line.slope * line.deformation;
    memory[at + ROW.low] = line.low;
    memory[at + ROW.high] = line.high;
    memory[at + ROW.direction] = line.direction;
  }

  /** Returns whether the matrix is still positive definite. If not, the factors are spoilt. */
  private stiffen(row: number, stiffness: number): boolean {
    if (stiffness === 0) return true;
    this.updates++;
    return this.kernel.stiffen(this.addressOf(row), this.index, stiffness) !== 0;
  }

  /** From the elastic factors, with one update for each part that is off its initial slope. */
  private refactor(): void {
    const { memory, layout, index } = this;
    const { image } = layout;
    for (let at = layout.columns + COLUMN.inversePivot + index; at < layout.rows; at += COLUMN.size)
      memory[at] = image[at];
    for (let at = layout.values + index; at < layout.changes; at += LANES) memory[at] = image[at];
    for (let row = 0, at = this.rows + ROW.slope; row < this.springs.length; row++, at += ROW.size)
      if (!this.stiffen(row, memory[at] - image[at])) this.hasFailed = true;
    this.updates = 0;
  }
}
