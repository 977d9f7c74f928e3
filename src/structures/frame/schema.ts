import * as z from "zod";
import { square } from "../../common/numbers.ts";
import { checkRule, hysteresisShape } from "../../dynamics/hysteresis/parameters.ts";
import { takesUnequalStrengths } from "../../dynamics/hysteresis/properties.ts";
import { type ModelName, rules } from "../../dynamics/hysteresis/rules.ts";
import * as schemas from "../../dynamics/schemas.ts";

const name = z.union([z.string(), z.number().transform(String)], "must be a node's name");
const amount = z.number().min(0);
const size = z.number().positive();
export const NODE_DIRECTIONS = ["x", "y", "rotation"] as const;

const label = z
  .union([z.string(), z.number().transform(String)], "must be text")
  .pipe(z.string().regex(/^[\p{L}\p{N}_]+$/u, "becomes part of a column's name, so use only letters, digits and _"))
  .optional();

const strength = (unit: string) => {
  const one = z.number().positive(`must be above zero, in ${unit}; give the size of a negative strength too`);
  return z.union([one, z.tuple([one, one])], "must be a number, or a pair [positive, negative]");
};

const metres = (most: number) =>
  z.number().refine((value) => Math.abs(value) <= most, "is in metres; for 80 mm write 0.08");

const UNEQUAL_RULES = (Object.keys(rules) as ModelName[]).filter(takesUnequalStrengths);

function checkSides(model: ModelName, key: string, given: unknown, context: z.RefinementCtx): void {
  if (!Array.isArray(given) || given[0] === given[1] || takesUnequalStrengths(model)) return;
  const message = `has two strengths, which the model ${model} cannot take; give one, or use ${UNEQUAL_RULES.join(", ")}`;
  context.addIssue({ code: "custom", path: [key], message });
}

const node = z.strictObject({
  x: z.number().describe("The horizontal position, in m"),
  y: z.number().describe("The vertical position, in m. Upwards is positive"),
  mass: amount.default(0).describe("A mass that acts both horizontally and vertically, in kg"),
  massX: amount.default(0).describe("A mass that acts only horizontally, in kg"),
  inertia: amount.default(0).describe("The rotational inertia, in kg m²"),
  weight: amount
    .optional()
    .describe("With gravity, the downward load, in N. It adds no mass. The default is g times mass, without massX"),
  fix: z
    .union([z.boolean(), z.array(z.enum(NODE_DIRECTIONS))])
    .default(false)
    .describe("The directions in which the node is fixed. With true, it is fixed in all three"),
  sameX: name.optional().describe("The name of another node. The two have the same horizontal displacement"),
  load: z
    .number()
    .optional()
    .describe(
      "The node's share of the pushover's horizontal force. If no node has a load, the shares follow the masses",
    ),
});

const hinge = z
  .strictObject({
    at: z.enum(["from", "to", "both"]).default("both").describe("The ends of the member that have this hinge"),
    yieldMoment: strength("N m").describe(
      "The moment at yield, in N m. A pair is positive, then negative. A positive moment sags a member that is drawn from left to right",
    ),
    stiffness: schemas
      .positive("N m/rad")
      .optional()
      .describe(
        "The rotational stiffness, in N m/rad. Without it, the hinge is nearly rigid, and its rule describes the whole member",
      ),
    ultimateRotation: schemas
      .positive("rad")
      .optional()
      .describe("The rotation at which a pushover ends, in rad. A history continues, and reports that it was passed"),
    ...hysteresisShape,
  })
  .superRefine(checkRule)
  .superRefine(({ model, yieldMoment }, context) => checkSides(model, "yieldMoment", yieldMoment, context));

const section = {
  E: size.describe("Young's modulus, in N/m²"),
  A: size.describe("The area of the section, in m²"),
  I: size.describe("The second moment of area, in m⁴"),
  massPerLength: amount.default(0).describe("The mass for each metre of length, in kg/m"),
  damping: schemas.dampingRatio.optional().describe("The damping ratio. The default is the parameter memberDamping"),
};

const member = z.strictObject({
  name: label.describe("A name, which adds the results of the member's hinges"),
  from: name.describe("The node at the first end"),
  to: name.describe("The node at the second end"),
  ...section,
  weightPerLength: amount
    .optional()
    .describe(
      "With gravity, the downward load on each metre, in N/m. It adds no mass. The default is g × massPerLength",
    ),
  rigidEnds: z
    .tuple([amount, amount])
    .default([0, 0])
    .describe("The rigid lengths at the first end and the second end, in m"),
  hinge: hinge.optional().describe("A plastic hinge, which is a rotational spring with a hysteresis rule"),
});

const yieldForce = strength("N, or N m for rotation")
  .optional()
  .describe(
    "The force at yield, in N, or in N m for rotation. A pair is positive, then negative. Without it, the spring stays elastic",
  );

function checkSpring(
  given: { model: ModelName; yieldForce?: unknown; damping?: number; dashpot?: number },
  context: z.RefinementCtx,
): void {
  checkSides(given.model, "yieldForce", given.yieldForce, context);
  if (given.damping !== undefined && given.dashpot !== undefined)
    context.addIssue({ code: "custom", path: ["damping"], message: "cannot stand beside dashpot; give one of them" });
}

const spring = z
  .strictObject({
    name: label.describe("A name, which adds the spring's own results"),
    node: name.describe("The node that the spring joins to the ground"),
    direction: z.enum(NODE_DIRECTIONS).describe("The direction in which the spring acts"),
    stiffness: size.describe("The stiffness, in N/m, or in N m/rad for rotation"),
    yieldForce,
    damping: schemas.dampingRatio.optional().describe("The damping ratio. The default is the parameter soilDamping"),
    dashpot: amount
      .optional()
      .describe("A linear dashpot, in N s/m, or in N m s/rad for rotation. It replaces the spring's Rayleigh damping"),
    ...hysteresisShape,
  })
  .superRefine(checkRule)
  .superRefine(checkSpring);

const link = z
  .strictObject({
    name: label.describe("A name, which adds the link's own results"),
    from: name.describe("The first node"),
    to: name
      .optional()
      .describe(
        "The second node. The deformation is its displacement less that of the first. Without it, the second end is the ground",
      ),
    direction: z.enum(NODE_DIRECTIONS).describe("The direction in which the link acts"),
    stiffness: amount.default(0).describe("The stiffness of its spring, in N/m, or in N m/rad for rotation"),
    yieldForce,
    gap: metres(3)
      .refine(
        (gap) => gap !== 0,
        "has no sign; write a small value, negative for a contact or positive for a restrainer",
      )
      .optional()
      .describe(
        "The deformation at which the spring starts to act, in m. A negative gap is a contact, which only pushes. A positive gap is the slack of a restrainer, which only pulls",
      ),
    dashpot: amount.optional().describe("The coefficient c of a dashpot, whose force is c |v|^α, in N and m/s"),
    velocityExponent: z.number().min(0.1).max(2).default(1).describe("The exponent α of the dashpot"),
    inSeries: z
      .boolean()
      .default(false)
      .describe("Whether spring and dashpot stand one after the other, and not side by side"),
    damping: schemas.dampingRatio
      .optional()
      .describe("The spring's damping ratio at the leading mode, in place of a dashpot. By default a link has none"),
    ...hysteresisShape,
  })
  .superRefine(checkRule)
  .superRefine(checkSpring);

const pile = z.strictObject({
  head: name.describe("The node at the top of the pile"),
  length: schemas.positive("m").describe("The length of the pile, in m"),
  count: size.default(1).describe("The number of equal piles in this row"),
  segments: z
    .int()
    .min(1)
    .max(200)
    .optional()
    .describe("The number of equal beams into which the pile is cut. By default the beams are shortest near the head"),
  ...section,
  lateralStiffness: schemas
    .positive("N/m for each metre")
    .describe("The soil's horizontal stiffness for each metre of one pile, in N/m²"),
  lateralStrength: schemas
    .positive("N for each metre")
    .optional()
    .describe("The soil's horizontal strength for each metre of one pile, in N/m. Without it, the soil stays elastic"),
  tipStiffness: schemas.positive("N/m").describe("The vertical stiffness at the tip of one pile, in N/m"),
  tipStrength: schemas
    .positive("N")
    .optional()
    .describe("The vertical strength at the tip of one pile, in N. Without it, the tip stays elastic"),
});

export const frameSchema = z
  .strictObject({
    nodes: z.record(z.string(), node).describe("The nodes, by name"),
    members: z.array(member).default([]).describe("The beams and columns"),
    rigid: z
      .array(z.array(name).min(2))
      .default([])
      .describe("Lists of nodes. The nodes of each list move as one rigid body"),
    springs: z.array(spring).default([]).describe("Soil springs, each from a node to the ground"),
    links: z.array(link).default([]).describe("Bearings, gaps, restrainers and dampers, each between two nodes"),
    piles: z.array(pile).default([]).describe("Piles, each modelled as a beam on soil springs"),
    top: name.describe("The node whose horizontal displacement is reported"),
    footing: name
      .optional()
      .describe("The node whose horizontal displacement, divided by that of top, is the amplitude ratio"),
    gravity: z.boolean().default(false).describe("Whether the weights are applied first and held, with P–Δ"),
    pDelta: z.boolean().optional().describe("With false, gravity keeps the weights and leaves out P–Δ"),
    rayleigh: z
      .union([schemas.rayleigh, z.literal("by-part")], "must be by-part, or have the keys mass and stiffness")
      .optional()
      .describe(
        "The damping of a history, in place of one fit for the whole frame. Either C = mass × M + stiffness × K, or by-part, which gives each part its own damping ratio at the leading mode",
      ),
    pushoverPath: z
      .array(metres(10))
      .min(1)
      .max(1000)
      .optional()
      .describe("The displacements of the top that a pushover visits in turn, in m, from where gravity left it"),
  })
  .superRefine((frame, context) => {
    const requireNode = (wanted: string | undefined, ...path: (string | number)[]): void => {
      if (wanted !== undefined && !Object.hasOwn(frame.nodes, wanted))
        context.addIssue({ code: "custom", input: wanted, path, message: "is not a node; add it under nodes" });
    };
    for (const key of ["top", "footing"] as const) requireNode(frame[key], key);
    for (const [id, { sameX }] of Object.entries(frame.nodes)) requireNode(sameX, "nodes", id, "sameX");
    for (const list of ["members", "links"] as const)
      for (const [i, each] of frame[list].entries())
        for (const end of ["from", "to"] as const) requireNode(each[end], list, i, end);
    for (const [i, body] of frame.rigid.entries()) for (const id of body) requireNode(id, "rigid", i);
    for (const [i, each] of frame.springs.entries()) requireNode(each.node, "springs", i, "node");
    for (const [i, each] of frame.piles.entries()) requireNode(each.head, "piles", i, "head");

    const taken = new Set<string>();
    for (const list of ["members", "springs", "links"] as const)
      for (const [i, { name: input }] of frame[list].entries()) {
        if (input === undefined) continue;
        if (taken.has(input))
          context.addIssue({ code: "custom", input, path: [list, i, "name"], message: "is used twice; change one" });
        taken.add(input);
      }
  });

export type FrameModel = z.output<typeof frameSchema>;
export type FrameInput = z.input<typeof frameSchema>;
export type Member = z.output<typeof member>;
export type Link = z.output<typeof link>;
export type SoilSpring = z.output<typeof spring>;
export type Direction = (typeof NODE_DIRECTIONS)[number];

export const isFixed = ({ fix }: z.output<typeof node>, direction: Direction): boolean =>
  Array.isArray(fix) ? fix.includes(direction) : fix;

/** The distance between a member's nodes, with its rigid ends. */
export const spanOf = ({ from, to }: Member, { nodes }: FrameModel): number =>
  Math.sqrt(square(nodes[to].x - nodes[from].x) + square(nodes[to].y - nodes[from].y));

/** Whether a link's `to` lies before its `from`, so that it lengthens as its nodes come together. */
export const isReversed = ({ from, to, direction }: Link, nodes: FrameModel["nodes"]): boolean =>
  to !== undefined && direction !== "rotation" && nodes[to][direction] < nodes[from][direction];
