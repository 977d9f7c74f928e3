// The stack of infra/quakesweep.ts. A test holds the names in brackets to those of its template.

import { arrow, box, label } from "./diagram.ts";
import { BLUE, drawing, GREEN, INK, ORANGE } from "./drawing.ts";

export const awsStack = (): string =>
  drawing("The AWS stack", 900, 490, [
    '<rect x="320" y="36" width="570" height="444" rx="8" fill="#f6f6f6" stroke="#777777" stroke-dasharray="5 4"/>',
    label(332, 56, "Your AWS account"),
    box([10, 70], INK, "Your computer", "quakesweep run\n--runner aws", 390),
    box([350, 70], BLUE, "State machine (Loop)", "Step Functions. It calls drive\nuntil the run has ended"),
    box([680, 70], ORANGE, "Function (drive)", "Lambda. It directs the run\nin place of your computer"),
    box([350, 230], ORANGE, "Function (shard)", "Lambda, many at once.\nEach solves a range of cases"),
    box([570, 230], ORANGE, "Function (reduce)", "Lambda. It combines\nthe cases into tables"),
    box([460, 390], GREEN, "Bucket (Results)", "S3, private. It holds\nrecords, cases and tables"),
    '<rect x="338" y="218" width="424" height="94" rx="8" fill="none" stroke="#777777"/>',
    arrow([190, 105], [350, 105]),
    label(198, 97, "with --detach: starts"),
    arrow([530, 105], [680, 105]),
    label(590, 97, "calls"),
    arrow([720, 140], [720, 218]),
    label(688, 183, "calls"),
    arrow([190, 265], [338, 265]),
    label(198, 243, "without --detach:\ncalls"),
    arrow([495, 300], [495, 390]),
    label(388, 346, "reads records,\nwrites cases"),
    arrow([605, 300], [605, 390]),
    label(613, 346, "reads cases,\nwrites tables"),
    arrow([810, 140], [810, 425], [640, 425]),
    label(660, 417, "lists what is solved"),
    arrow([190, 412], [460, 412]),
    label(198, 404, "uploads the records"),
    arrow([460, 442], [190, 442]),
    label(204, 434, "downloads results"),
  ]);
