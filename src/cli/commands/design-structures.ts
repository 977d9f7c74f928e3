// The design commands that check one structure under one motion.

import type { Command } from "commander";
import { picked } from "../../common/collections.ts";
import { display } from "../../common/display.ts";
import { InputError, within } from "../../common/errors.ts";
import type { CapacityDesign, CapacityInput } from "../../design/capacity.ts";
import type { CurveOptions } from "../../design/curve-file.ts";
import { dampingFromAmplitudeRatio } from "../../design/damping-formulas.ts";
import type { CurvePoint } from "../../design/idealise.ts";
import type { ResponseDesign, ResponseInput } from "../../design/response.ts";
import { type Diagnostic, message, notice, warning } from "../../diagnostics/diagnostic.ts";
import { ignoredFlags } from "../../diagnostics/ignored-options.ts";
import type { Motion } from "../../dynamics/sdof/oscillator.ts";
import type { PushedFrame } from "../design-frame.ts";
import { coefficientRun, plotCommand, readMotion, setAction, withCaseFlag, withRecordFlag } from "../design-support.ts";
import { paragraphs, say, textTable } from "../terminal.ts";

const CAPACITY = {
  yieldDisplacement: "the yield displacement, in m",
  yieldCoefficient: "the yield force divided by the weight",
  ultimateDisplacement: "the ultimate displacement, in m",
  mass: "the equivalent mass in kg, for --curve",
  damping: "the damping ratio (default: 0.05)",
};

const RESPONSE = {
  period: "the period in s, from the secant stiffness to the yield point",
  yieldCoefficient: "the yield force divided by the weight",
  amplitudeRatio: "the footing's displacement divided by the top's",
  soilDamping: "the damping ratio of the soil (default: 0.3)",
  memberDamping: "the damping ratio of the members (default: 0.05)",
  postYieldRatio: "the stiffness after yield divided by the stiffness at yield (default: 0.1)",
  unloadingExponent: "the exponent by which the unloading stiffness falls with the ductility (default: 0.2)",
  duration: "the duration for the damping correction, in s (default: the record's own 5–95% duration)",
};

/** A frame's own history draws a warning if it is this many times the largest estimate. */
const HISTORY_TOLERANCE = 1.1;

const FROM_PUSHOVER = ["period", "yieldCoefficient", "amplitudeRatio"];
const DAMPINGS = ["soilDamping", "memberDamping"] as const;

type CapacityFlags = Partial<CapacityInput> & CurveOptions & { curve?: string; frame?: string };

type ResponseFlags = Partial<ResponseInput> & { frame?: string };

const pushFrameFile = async (path: string, ultimate?: number, dampings?: ResponseFlags): Promise<PushedFrame> =>
  (await import("../design-frame.ts")).pushFrameFile(path, ultimate, dampings);

function refuseTogether(flags: object, source: string, names: readonly string[]): void {
  const extra = names.find((name) => name in flags);
  if (extra) throw new InputError(`${extra} does not go with ${source}; give one or the other`);
}

const YIELD = ["yieldDisplacement", "yieldCoefficient"];
const CURVE_FLAGS = ["mass", "lengthUnit", "forceUnit"];

interface GivenCapacity {
  readonly input: CapacityInput & { readonly envelope?: readonly CurvePoint[] };
  readonly warnings: readonly Diagnostic[];
  readonly frame?: PushedFrame;
}

/** From the three numbers, from `--curve` or from `--frame`. */
async function readCapacity(flags: CapacityFlags): Promise<GivenCapacity> {
  const path = flags.curve ?? flags.frame;
  const warnings = flags.curve ? [] : ignoredFlags(flags, CURVE_FLAGS, message("for-curve"));
  if (!path) return { input: picked(flags, [...YIELD, "ultimateDisplacement", "damping"]), warnings };
  if (flags.curve) refuseTogether(flags, "--curve", [...YIELD, "ultimateDisplacement", "frame"]);
  else refuseTogether(flags, "--frame", [...YIELD, "mass"]);
  const frame = flags.frame ? await pushFrameFile(path, flags.ultimateDisplacement) : undefined;
  if (frame && !frame.reachedUltimate && !flags.ultimateDisplacement)
    throw new InputError(
      frame.failedAt
        ? `${path}: ${frame.failedAt} fails at ${display(frame.curve.at(-1)?.displacement)} m, before any hinge reaches an ultimateRotation; give a smaller one, or pass --ultimate-displacement`
        : `${path}: no hinge reaches an ultimateRotation; give one, or pass --ultimate-displacement`,
    );
  const points =
    frame?.curve ?? (await (await import("../../design/curve-file.ts")).readCurve(path, { ...flags, onNotice: say }));
  const { idealise } = await import("../../design/idealise.ts");
  const { diagnostics, ...ideal } = within(path, () => idealise(points));
  const displacement = ideal.ultimateDisplacement;
  if (displacement < 0.999 * (flags.ultimateDisplacement ?? 0)) {
    const why = message("curve-ends-first", { atHinge: displacement === frame?.hingeLimit, displacement });
    warnings.push(...ignoredFlags(flags, ["ultimateDisplacement"], why));
  }
  warnings.push(...(frame?.modelWarnings ?? []), ...diagnostics);
  return { input: { ...ideal, damping: flags.damping }, warnings, frame };
}

function capacityNotes(
  { crossing, crossings, damping }: CapacityDesign,
  isGiven: boolean,
  frame?: PushedFrame,
): Diagnostic[] {
  const notes = [notice("capacity-assumptions", { damping, isGiven })];
  if (!crossing && crossings.length > 0)
    notes.unshift(notice("no-crossing", { displacement: crossings[0].displacement }));
  if (!frame) return notes;
  const frameDamping = dampingFromAmplitudeRatio(frame.amplitudeRatio, frame.soilDamping, frame.memberDamping);
  return [
    ...notes,
    notice("response-damping-differs", { damping: frameDamping }),
    notice("response-strength-differs", { yieldCoefficient: frame.yieldCoefficient }),
  ];
}

function frameResponseWarnings(
  frame: PushedFrame,
  flags: ResponseFlags,
  design: ResponseDesign,
  motion: Motion,
): Diagnostic[] {
  const largest = Math.max(design.standard.displacement, design.corrected.displacement, design.direct.displacement);
  const warnings = frame.checkHistory(motion, HISTORY_TOLERANCE * largest, false);
  if (largest > frame.hingeLimit) warnings.push(warning("response-past-ultimate", { displacement: frame.hingeLimit }));
  warnings.push(...frame.assumptions, ...frame.modelWarnings);
  for (const name of DAMPINGS) {
    const damping = frame[name];
    const why = damping === undefined ? message("no-such-part") : message("parts-have-damping", { damping });
    if (damping !== flags[name]) warnings.push(...ignoredFlags(flags, [name], why));
  }
  return warnings;
}

function capacityText(design: CapacityDesign): string {
  const { yieldDisplacement, yieldCoefficient, ultimateDisplacement } = design;
  const { ductility, period, damping, verdict, crossing, direct } = design;
  return paragraphs(
    `Capacity: yield at ${display(yieldDisplacement)} m and ${display(yieldCoefficient)} g, ultimate at ${display(ultimateDisplacement)} m.\nDuctility capacity ${display(ductility)}, period ${display(period)} s, damping ${damping}.`,
    textTable(
      ["", "verdict", "displacement (m)", "at period (s)"],
      [
        ["demand curve", verdict, crossing?.displacement ?? "no crossing", crossing?.period],
        ["direct response", direct.verdict, direct.displacement, period],
      ],
    ),
  );
}

export function addStructureCommands(design: Command): void {
  const capacity = withRecordFlag(
    plotCommand(design, "capacity", "compare a pier's capacity curve with a record's demand curve", CAPACITY),
  )
    .option(
      "--curve <file>",
      "a table from a pushover or a cyclic test, which gives the yield point and the ultimate displacement",
    )
    .option("--length-unit <unit>", "the unit of displacement, for a curve that does not state it: m, cm, mm, in, ft")
    .option("--force-unit <unit>", "the unit of force, for a curve that does not state it: N, kN, MN, kgf, tf, kip")
    .option("--frame <file>", "a frame model, whose pushover gives the yield point and the ultimate displacement");
  setAction<CapacityFlags>(capacity, async (flags) => {
    const [{ input, warnings, frame }, motion] = [await readCapacity(flags), await readMotion(flags)];
    const result = (await import("../../design/capacity.ts")).designCapacity(motion, input);
    const isSafe = [result.verdict, result.direct.verdict].includes("safe");
    const fromHistory = frame && isSafe ? frame.checkHistory(motion, result.ultimateDisplacement, true) : [];
    return {
      result,
      text: capacityText(result),
      warnings: [...fromHistory, ...warnings],
      notes: capacityNotes(result, flags.damping !== undefined, frame),
      chart: (charts) => charts.capacityChart(result, input.envelope),
      motions: [motion],
    };
  });

  const response = plotCommand(
    design,
    "response",
    "estimate a viaduct's peak displacement, with the damping from its amplitude ratio",
    RESPONSE,
  );
  withCaseFlag(withRecordFlag(response))
    .option("--model <rule>", "the hysteresis rule: clough (the default), takeda or bilinear")
    .option(
      "--frame <file>",
      "a frame model, whose pushover gives the period, the yield coefficient and the amplitude ratio",
    );
  setAction<ResponseFlags>(response, async (flags) => {
    if (flags.frame) refuseTogether(flags, "--frame", FROM_PUSHOVER);
    const frame = flags.frame ? await pushFrameFile(flags.frame, undefined, picked(flags, DAMPINGS)) : undefined;
    const given = picked<ResponseInput>(flags, [...Object.keys(RESPONSE), "model", "case"]);
    const input = { ...given, ...(frame && picked(frame, [...FROM_PUSHOVER, ...DAMPINGS])) };
    const motion = await readMotion(flags);
    const result = (await import("../../design/response.ts")).designResponse(
      motion,
      input,
      await coefficientRun(flags),
    );
    const { standardDamping, damping } = result;
    const warnings = frame && frameResponseWarnings(frame, flags, result, motion);
    const rows = (["standard", "corrected", "direct"] as const).map((name) => [
      name,
      name === "standard" ? standardDamping : damping,
      result[name].ductility,
      result[name].displacement,
    ]);
    const head = `Period ${display(result.period)} s, yield coefficient ${display(result.yieldCoefficient)}, amplitude ratio ${display(result.amplitudeRatio)}.`;
    const text = paragraphs(head, textTable(["", "damping", "ductility", "displacement (m)"], rows));
    const notes = [notice("response-assumptions", { standardDamping, damping, model: flags.model ?? "clough" })];
    if (frame) notes.push(notice("capacity-damping-differs"), notice("capacity-strength-differs"));
    return { result, text, warnings, notes, chart: (charts) => charts.responseChart(result), motions: [motion] };
  });
}
