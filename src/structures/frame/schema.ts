import * as z from "zod";
import { square } from "../../common/numbers.ts";
import { checkRule, hysteresisShape } from "../../dynamics/hysteresis/parameters.ts";
import * as schemas from "../../dynamics/schemas.ts";

const name = z.union([z.string(), z.number().transform(String)], "must be a node's name");
const amount = z.number().min(0);
const size = z.number().positive();
export const NODE_DIRECTIONS = ["x", "y", "rotation"] as const;

const node = z.strictObject({
  x: z.number().describe("The horizontal position, in m"),
  y: z.number().describe("The vertical position, in m. Upwards is positive"),
  mass: amount.default(0).describe("A mass that acts both horizontally and vertically, in kg"),
  massX: amount.default(0).describe("A mass that acts only horizontally, in kg"),
  inertia: amount.default(0).describe("The rotational inertia, in kg m²"),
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
    yieldMoment: schemas.positive("N m").describe("The moment at yield, in N m"),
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
  .superRefine(checkRule);

const section = {
  E: size.describe("Young's modulus, in N/m²"),
  A: size.describe("The area of the section, in m²"),
  I: size.describe("The second moment of area, in m⁴"),
  massPerLength: amount.default(0).describe("The mass for each metre of length, in kg/m"),
  damping: schemas.dampingRatio.optional().describe("The damping ratio. The default is the parameter memberDamping"),
};

const member = z.strictObject({
  from: name.describe("The node at the first end"),
  to: name.describe("The node at the second end"),
  ...section,
  rigidEnds: z
    .tuple([amount, amount])
    .default([0, 0])
    .describe("The rigid lengths at the first end and the second end, in m"),
  hinge: hinge.optional().describe("A plastic hinge, which is a rotational spring with a hysteresis rule"),
});

const spring = z
  .strictObject({
    node: name.describe("The node that the spring joins to the ground"),
    direction: z.enum(NODE_DIRECTIONS).describe("The direction in which the spring acts"),
    stiffness: size.describe("The stiffness, in N/m, or in N m/rad for rotation"),
    yieldForce: size
      .optional()
      .describe("The force at yield, in N, or in N m for rotation. Without it, the spring stays elastic"),
    damping: schemas.dampingRatio.optional().describe("The damping ratio. The default is the parameter soilDamping"),
    ...hysteresisShape,
  })
  .superRefine(checkRule);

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
    piles: z.array(pile).default([]).describe("Piles, each modelled as a beam on soil springs"),
    top: name.describe("The node whose horizontal displacement is reported"),
    footing: name
      .optional()
      .describe("The node whose horizontal displacement, divided by that of top, is the amplitude ratio"),
    rayleigh: schemas.rayleigh.optional(),
  })
  .superRefine((frame, context) => {
    const requireNode = (wanted: string | undefined, ...path: (string | number)[]): void => {
      if (wanted !== undefined && !Object.hasOwn(frame.nodes, wanted))
        context.addIssue({ code: "custom", input: wanted, path, message: "is not a node; add it under nodes" });
    };
    for (const key of ["top", "footing"] as const) requireNode(frame[key], key);
    for (const [id, { sameX }] of Object.entries(frame.nodes)) requireNode(sameX, "nodes", id, "sameX");
    for (const [i, each] of frame.members.entries())
      for (const end of ["from", "to"] as const) requireNode(each[end], "members", i, end);
    for (const [i, body] of frame.rigid.entries()) for (const id of body) requireNode(id, "rigid", i);
    for (const [i, each] of frame.springs.entries()) requireNode(each.node, "springs", i, "node");
    for (const [i, each] of frame.piles.entries()) requireNode(each.head, "piles", i, "head");
  });

export type FrameModel = z.output<typeof frameSchema>;
export type FrameInput = z.input<typeof frameSchema>;
export type Member = z.output<typeof member>;
export type Direction = (typeof NODE_DIRECTIONS)[number];

export const isFixed = ({ fix }: z.output<typeof node>, direction: Direction): boolean =>
  Array.isArray(fix) ? fix.includes(direction) : fix;

/** The distance between a member's nodes, with its rigid ends. */
export const spanOf = ({ from, to }: Member, { nodes }: FrameModel): number =>
  Math.sqrt(square(nodes[to].x - nodes[from].x) + square(nodes[to].y - nodes[from].y));
