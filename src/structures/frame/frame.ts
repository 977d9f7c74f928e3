// A frame as the solvers see it: parts, each of which resists one deformation, and lumped masses.

import { type Message, textOf } from "../../diagnostics/diagnostic.ts";
import { neverYields } from "../../dynamics/hysteresis/properties.ts";
import type { RuleSpring } from "../../dynamics/hysteresis/spring.ts";
import type { LinearForm } from "./linear-form.ts";
import type { Direction, FrameModel, Link, Member, SoilSpring } from "./schema.ts";
import { SparseMatrix, type Sparsity } from "./sparse-matrix.ts";
import type { Clock, Damper } from "./springs/damper.ts";
import type { Yielding } from "./springs/yielding.ts";

/** A second-order term: a deformation, or a weight's height, gains `length` × rotation² / 2. */
export interface SecondOrder {
  readonly rotation: LinearForm;
  readonly length: number;
  /** What turns. */
  readonly name: Message;
}

export interface Part {
  readonly kind: "member" | "hinge" | "soil" | "link";
  readonly name: Message;
  /** The `name` that the user gave it, if it has results of its own. A member's two hinges share one. */
  readonly label?: string;
  /** The entry of the frame's `model` that it is made from. */
  readonly source: Member | SoilSpring | Link;
  /** Of a hinge. */
  readonly end?: "from" | "to";
  readonly deformation: LinearForm;
  readonly secondOrder: readonly SecondOrder[];
  /** The initial stiffness. An open gap and a damper have none. */
  readonly stiffness: number;
  /** The damping ratio. It is zero if the part has a `dashpot`. */
  readonly damping: number;
  /** The coefficient of a linear dashpot that the model states. If the part has a `damper`, that is the same dashpot. */
  readonly dashpot?: number;
  readonly yielding?: Yielding;
  /** A new spring at zero deformation, if the force is not linear. */
  readonly spring?: () => RuleSpring;
  /** A new damper at rest at this deformation. It carries force only in a time history. */
  readonly damper?: (clock: Clock, deformation: number) => Damper;
  /** Of a gap, once it has closed. */
  readonly contactStiffness?: number;
  /** Of a soil spring or a link. */
  readonly direction?: Direction;
}

export const partName = (name: Message): string => `the ${textOf(name)}`;

export interface Mass {
  readonly movement: LinearForm;
  readonly mass: number;
  readonly direction: Direction;
}

/** P–Δ. For a member's chord, the stiffness is its tension times its length. */
export interface GeometricStiffness {
  readonly name: Message;
  readonly rotation: LinearForm;
  readonly stiffness: number;
}

/** What static equilibrium needs. */
export interface StaticFrame {
  readonly size: number;
  readonly sparsity: Sparsity;
  readonly parts: readonly Part[];
  readonly geometric: readonly GeometricStiffness[];
  /** The loads of gravity, which are held in every analysis. */
  readonly weights: Float64Array;
  /** The displacements under the weights alone. */
  readonly rest: Float64Array;
}

export interface Frame extends StaticFrame {
  /** With its piles cut into members and springs, which follow the model's own. */
  readonly model: FrameModel;
  readonly masses: readonly Mass[];
  /** The pushover's horizontal loads, if the model gives any. */
  readonly loads: readonly { readonly movement: LinearForm; readonly load: number }[];
  /** The horizontal mass that is free to move, kg. */
  readonly mass: number;
  readonly top: LinearForm;
  /** Zero, if the model names none. */
  readonly footing: LinearForm;
  readonly hasFooting: boolean;
  /** The top's displacement, less what the footing's rotation gives it. */
  readonly topWithoutRocking: LinearForm;
  readonly rayleigh: FrameModel["rayleigh"];
  /** The initial stiffness with P–Δ, factored. */
  readonly stiffness: SparseMatrix;
  /** The displacements of each node in x, y and rotation. Those that cut the piles are included. */
  readonly nodes: ReadonlyMap<string, readonly LinearForm[]>;
}

/** The initial stiffness with P–Δ, not yet factored. */
export function stiffnessOf({
  sparsity,
  parts,
  geometric,
}: Pick<StaticFrame, "sparsity" | "parts" | "geometric">): SparseMatrix {
  const matrix = new SparseMatrix(sparsity);
  for (const { deformation, stiffness } of parts) matrix.add(deformation, stiffness);
  for (const { rotation, stiffness } of geometric) matrix.add(rotation, stiffness);
  return matrix;
}

export const frameCracks = ({ parts }: Frame): boolean =>
  parts.some(({ stiffness, yielding }) => stiffness > (1 + 1e-6) * (yielding?.stiffness ?? stiffness));

export const hasLinks = ({ parts }: Frame): boolean => parts.some(({ kind }) => kind === "link");

export const canYield = ({ yielding }: Part): boolean => yielding !== undefined && !neverYields(yielding.model);
