import * as z from "zod";
import { square } from "../../common/numbers.ts";
import { checkRule, hysteresisShape } from "../../dynamics/hysteresis/parameters.ts";
import * as schemas from "../../dynamics/schemas.ts";

const name = z.union([z.string(), z.number().transform(String)], "must be a node's name");
const amount = z.number().min(0);
const size = z.number().positive();
export const NODE_DIRECTIONS = ["x", "y", "rotation"] as const;

const node = z.strictObject({
  x: z.number(),
  y: z.number(),
  mass: amount.default(0).describe("kg, in both directions"),
  massX: amount.default(0).describe("kg, horizontal only"),
  inertia: amount.default(0).describe("kg m²"),
  fix: z.union([z.boolean(), z.array(z.enum(NODE_DIRECTIONS))]).default(false),
  sameX: name.optional().describe("Moves horizontally with this node"),
  load: z.number().optional().describe("Its share of the pushover's load; in proportion to mass if no node has one"),
});

const hinge = z
  .strictObject({
    at: z.enum(["from", "to", "both"]).default("both"),
    yieldMoment: schemas.positive("N m"),
    stiffness: schemas
      .positive("N m/rad")
      .optional()
      .describe("Without it the hinge is nearly rigid, and its rule is that of the whole member"),
    ultimateRotation: schemas.positive("rad").optional(),
    ...hysteresisShape,
  })
  .superRefine(checkRule);

const section = {
  E: size,
  A: size,
  I: size,
  massPerLength: amount.default(0),
  damping: schemas.dampingRatio.optional(),
};

const member = z.strictObject({
  from: name,
  to: name,
  ...section,
  rigidEnds: z.tuple([amount, amount]).default([0, 0]).describe("The rigid length at each end, m"),
  hinge: hinge.optional(),
});

const spring = z
  .strictObject({
    node: name,
    direction: z.enum(NODE_DIRECTIONS),
    stiffness: size,
    yieldForce: size.optional(),
    damping: schemas.dampingRatio.optional(),
    ...hysteresisShape,
  })
  .superRefine(checkRule);

const pile = z.strictObject({
  head: name,
  length: schemas.positive("m"),
  count: size.default(1).describe("Equal piles in this row"),
  segments: z.int().min(1).max(200).optional().describe("Equal ones. By default they suit the pile's bending"),
  ...section,
  lateralStiffness: schemas.positive("N/m for each metre"),
  lateralStrength: schemas.positive("N for each metre").optional(),
  tipStiffness: schemas.positive("N/m"),
  tipStrength: schemas.positive("N").optional(),
});

export const frameSchema = z
  .strictObject({
    nodes: z.record(z.string(), node),
    members: z.array(member).default([]),
    rigid: z.array(z.array(name).min(2)).default([]).describe("Each list of nodes moves as one rigid body"),
    springs: z.array(spring).default([]).describe("Soil, from a node to the ground"),
    piles: z.array(pile).default([]),
    top: name.describe("The node whose horizontal displacement is reported"),
    footing: name.optional().describe("The node that gives the amplitude ratio"),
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
