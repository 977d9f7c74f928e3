import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import * as z from "zod";
import { GRAVITY, significant, sum } from "../../common/numbers.ts";
import { checkRule, hysteresisOf, hysteresisShape } from "../../dynamics/hysteresis/parameters.ts";
import { canFail, hasCrackingPoint } from "../../dynamics/hysteresis/properties.ts";
import { collapseDuctility, createSpring } from "../../dynamics/hysteresis/rules.ts";
import { copyOf, type Spring } from "../../dynamics/hysteresis/spring.ts";
import * as schemas from "../../dynamics/schemas.ts";

const springShape = {
  stiffness: schemas.positive("N/m").describe("The shear stiffness at yield, in N/m"),
  yieldForce: schemas.positive("N").describe("The shear force at yield, in N"),
  ...hysteresisShape,
};

const storeySchema = z
  .strictObject({
    mass: schemas.positive("kg").describe("The mass of the floor above the storey, in kg"),
    height: schemas
      .positive("m")
      .max(200, "is in metres; for 350 cm write 3.5")
      .optional()
      .describe("The height of the storey, in m. Every storey needs one if gravity is true"),
    ...springShape,
    brace: z
      .strictObject({
        ...springShape,
        breakDrift: schemas
          .positive("m")
          .optional()
          .describe("The storey drift at which the brace breaks, in m. After that it carries no force"),
      })
      .superRefine(checkRule)
      .optional()
      .describe("A brace, which acts in parallel with the storey's own spring"),
  })
  .superRefine(checkRule);

const buildingKeys = z.strictObject({
  storeys: z.array(storeySchema).min(1).max(200).describe("The storeys, from the ground up"),
  gravity: z
    .boolean()
    .optional()
    .describe("With true, the weight of the floors gives each storey a P–Δ effect. Without it, there is none"),
  rayleigh: schemas.rayleigh.optional(),
});

export const buildingSchema = buildingKeys.superRefine(checkGravity);

export type BuildingInput = z.input<typeof buildingSchema>;
export type Building = z.output<typeof buildingKeys>;
export type Storey = Building["storeys"][number];

type Brace = NonNullable<Storey["brace"]>;

const springOf = (given: Storey | Brace): Spring =>
  createSpring(hysteresisOf(given), given.stiffness, given.yieldForce);

/** A frame and a brace side by side. Past its breaking drift the brace carries nothing ever again. */
class BracedSpring implements Spring {
  private readonly frame: Spring;
  private readonly breakDrift: number;
  private brace: Spring | undefined;

  constructor(frame: Spring, brace: Spring | undefined, breakDrift: number) {
    this.frame = frame;
    this.brace = brace;
    this.breakDrift = breakDrift;
  }

  get tangent(): number {
    return this.frame.tangent + (this.brace?.tangent ?? 0);
  }

  get unloadingStiffness(): number {
    return this.frame.unloadingStiffness + (this.brace?.unloadingStiffness ?? 0);
  }

  get hasFailed(): boolean | undefined {
    return this.frame.hasFailed;
  }

  get isBroken(): boolean {
    return !this.brace || Boolean(this.brace.hasFailed);
  }

  move(drift: number): number {
    if (Math.abs(drift) > this.breakDrift) this.brace = undefined;
    return this.frame.move(drift) + (this.brace?.move(drift) ?? 0);
  }

  copy(): Spring {
    return new BracedSpring(copyOf(this.frame), this.brace && copyOf(this.brace), this.breakDrift);
  }
}

export const storeySpring = (storey: Storey): Spring =>
  storey.brace
    ? new BracedSpring(springOf(storey), springOf(storey.brace), breakDriftOf(storey.brace))
    : springOf(storey);

/** The stiffness that P–Δ takes from each storey, in N/m: the weight at and above it, over its height. */
export function geometricStiffnesses({ storeys, gravity }: Building): number[] {
  return storeys.map(({ height }, i) =>
    gravity && height ? (GRAVITY * sum(storeys.slice(i).map(({ mass }) => mass))) / height : 0,
  );
}

/** Heights and `gravity` go together, and the building must stand. It does if every storey keeps some stiffness. */
function checkGravity(building: Building, context: z.RefinementCtx): void {
  // A storey that has a fault of its own may have no spring.
  if (context.issues.length > 0) return;
  const { storeys, gravity } = building;
  for (const [i, geometric] of geometricStiffnesses(building).entries()) {
    const storey = storeys[i];
    const refuse = (key: "height" | "stiffness", problem: string): void =>
      context.addIssue({
        code: "custom",
        path: ["storeys", i, key],
        input: storey[key],
        message: `of storey ${i + 1} ${problem}`,
      });
    if (gravity && storey.height === undefined) refuse("height", "is missing, and gravity needs it; add it, in m");
    if (gravity === undefined && storey.height !== undefined)
      refuse("height", "has no effect without gravity; add gravity: true for P–Δ, or gravity: false for none");
    if (gravity && storeySpring(storey).tangent <= geometric)
      refuse(
        "stiffness",
        `is too low, so the storey buckles under the weight that it carries; its initial stiffness, with any brace, must be above that weight over its height, ${significant(geometric, 4)} N/m`,
      );
  }
}

export const lostBrace = (spring: Spring): boolean => spring instanceof BracedSpring && spring.isBroken;

const failureDriftOf = (part: Storey | Brace): number => (canFail(part.model) ? collapseDriftOf(part) : Infinity);

export const breakDriftOf = (brace: Brace): number => Math.min(brace.breakDrift ?? Infinity, failureDriftOf(brace));

/** A storey's shear strength, and the drift that reaches it. A brace counts only until it breaks. */
export function storeyCapacity(storey: Storey): { strength: number; drift: number } {
  const { brace } = storey;
  const frameAlone = { strength: storey.yieldForce, drift: storey.yieldForce / storey.stiffness };
  if (!brace) return frameAlone;
  const drift = Math.min(
    (1 - 1e-12) * Math.min(failureDriftOf(storey), failureDriftOf(brace)),
    brace.breakDrift ?? Infinity,
    Math.max(frameAlone.drift, brace.yieldForce / brace.stiffness),
  );
  const forceOf = (part: Storey | Brace): number => {
    const force = springOf(part).move(drift);
    if (drift < part.yieldForce / part.stiffness) return force;
    return canFail(part.model) ? Math.min(force, part.yieldForce) : part.yieldForce;
  };
  const strength = forceOf(storey) + forceOf(brace);
  return strength > frameAlone.strength ? { strength, drift } : frameAlone;
}

/** The drift at which frame or brace first yields. */
export const yieldDriftOf = ({ yieldForce, stiffness, brace }: Storey): number =>
  Math.min(yieldForce / stiffness, brace ? brace.yieldForce / brace.stiffness : Infinity);

/** The drift at which a frame or a brace fails, or loses all its strength, without P–Δ. */
export const collapseDriftOf = (storey: Storey | Brace): number =>
  (collapseDuctility(storey) * storey.yieldForce) / storey.stiffness;

export interface BuildingMode {
  readonly period: number;
  /** Scaled to a modal mass of 1. */
  readonly shape: readonly number[];
  /** The participation factor Γ, whose square is the effective mass. */
  readonly participation: number;
  /** Γ φ. The modes' vectors add up to 1 on every floor. */
  readonly participationVector: readonly number[];
  readonly effectiveMassRatio: number;
}

/** All the modes, the longest first, as the eigenvectors of M^−½ K M^−½. */
function solveModes({ storeys }: Building, stiffnesses: readonly number[]): BuildingMode[] {
  const k = [...stiffnesses, 0];
  const massRoots = storeys.map(({ mass }) => Math.sqrt(mass));
  const stiffness = (i: number, j: number): number =>
    i === j ? k[i] + k[i + 1] : Math.abs(i - j) === 1 ? -k[Math.max(i, j)] : 0;
  const scaled = new Matrix(massRoots.map((a, i) => massRoots.map((b, j) => stiffness(i, j) / (a * b))));
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(scaled, { assumeSymmetric: true });
  const total = sum(storeys.map(({ mass }) => mass));
  return realEigenvalues.map((value, mode) => {
    const shape = eigenvectorMatrix.getColumn(mode).map((each, floor) => each / massRoots[floor]);
    const participation = sum(shape.map((each, floor) => each * storeys[floor].mass));
    const participationVector = shape.map((each) => participation * each);
    return {
      period: (2 * Math.PI) / Math.sqrt(value),
      shape,
      participation,
      participationVector,
      effectiveMassRatio: (participation * participation) / total,
    };
  });
}

type ModesOf = (building: Building) => readonly BuildingMode[];

/** The modes are cached, since many cases share one building. */
function modesAt(stiffnessesOf: (building: Building) => number[]): ModesOf {
  const cache = new WeakMap<Building, readonly BuildingMode[]>();
  return (building) => {
    const modes = cache.get(building) ?? solveModes(building, stiffnessesOf(building));
    cache.set(building, modes);
    return modes;
  };
}

export const initialStiffnesses = ({ storeys }: Building): number[] =>
  storeys.map((storey) => storeySpring(storey).tangent);

/** The modes at the initial stiffness, less P–Δ. */
export const buildingModes: ModesOf = modesAt((building) => {
  const geometric = geometricStiffnesses(building);
  return initialStiffnesses(building).map((stiffness, i) => stiffness - geometric[i]);
});

const modesWithoutGravity = modesAt(initialStiffnesses);

/** The modes at the initial stiffness of the springs alone, without P–Δ. */
export const springModes: ModesOf = (building) =>
  building.gravity ? modesWithoutGravity(building) : buildingModes(building);

export const buildingCracks = ({ storeys }: Building): boolean =>
  storeys.some(({ model, brace }) => hasCrackingPoint(model) || (brace && hasCrackingPoint(brace.model)));

const modesAtYield = modesAt(({ storeys }) =>
  storeys.map(({ stiffness, brace }) => stiffness + (brace?.stiffness ?? 0)),
);

/** The modes at the secant stiffness to yield and without P–Δ, to which an oscillator's damping also refers. */
export const secantModes: ModesOf = (building) =>
  buildingCracks(building) ? modesAtYield(building) : springModes(building);

/** The inertia forces at and above each storey, when the floors accelerate as a mode's participation vector. */
export function modalShears({ storeys }: Building, { participationVector }: BuildingMode): number[] {
  return storeys.map((_, storey) =>
    sum(storeys.slice(storey).map(({ mass }, i) => mass * participationVector[storey + i])),
  );
}

export interface StoreyPeaks {
  /** m. */
  readonly drifts: readonly number[];
  /** The springs' forces, without P–Δ, N. */
  readonly shears: readonly number[];
  /** The floors' absolute accelerations, m/s². */
  readonly accelerations: readonly number[];
  readonly roofDisplacement: number;
  /** The storey, from 1, that lost all its strength. */
  readonly collapsed?: number;
  /** Set if P–Δ caused that collapse. */
  readonly byPDelta?: boolean;
  /** The storeys, from 1, whose brace broke, if any did. */
  readonly brokenBraces?: readonly number[];
  /** Whether the history ended before the peaks had settled. */
  readonly cutShort?: boolean;
}
