// The design commands that hold one structure against one motion.

import type { Command } from "commander";
import { picked } from "../../common/collections.ts";
import { display } from "../../common/display.ts";
import { InputError, within } from "../../common/errors.ts";
import type { CapacityDesign, CapacityInput } from "../../design/capacity.ts";
import type { CurveOptions } from "../../design/curve-file.ts";
import type { CurvePoint } from "../../design/idealise.ts";
import type { ResponseDesign, ResponseInput } from "../../design/response.ts";
import { ignoredOptions, noEffect } from "../../diagnostics/ignored-options.ts";
import type { Motion } from "../../dynamics/sdof/oscillator.ts";
import type { Pushover } from "../../structures/frame/pushover.ts";
import type { FrameModel } from "../../structures/frame/schema.ts";
import { capacityNotes, responseNotes } from "../design-notes.ts";
import { act, motionOf, plotCommand, runOf, withCaseFlag, withRecordFlag } from "../design-support.ts";
import { paragraphs, say, textTable } from "../terminal.ts";

const CAPACITY = {
  yieldDisplacement: "m",
  yieldCoefficient: "yield force over weight",
  ultimateDisplacement: "m",
  mass: "the equivalent mass in kg, for --curve",
  damping: "(default: 0.05)",
};

const RESPONSE = {
  period: "s, from the secant to yield",
  yieldCoefficient: "yield force over weight",
  amplitudeRatio: "the footing's displacement over the top's",
  soilDamping: "(default: 0.3)",
  memberDamping: "(default: 0.05)",
  postYieldRatio: "(default: 0.1)",
  unloadingExponent: "(default: 0.2)",
  duration: "s (default: the record's own 5–95% duration)",
};

/** A frame's own history draws a warning if it is this many times the largest estimate. */
const CLOSE_ENOUGH = 1.1;

const PUSHED = ["period", "yieldCoefficient", "amplitudeRatio"];
const DAMPINGS = ["soilDamping", "memberDamping"] as const;

type CapacityFlags = Partial<CapacityInput> & CurveOptions & { curve?: string; frame?: string };

type ResponseFlags = Partial<ResponseInput> & { frame?: string };

type Pushed = Pushover & { readonly model: FrameModel };

async function pushoverOf(path: string, ultimate?: number, dampings?: ResponseFlags): Promise<Pushed> {
  const model = await (await import("../../structures/frame/frame-file.ts")).readFrame(path);
  const { pushFrame } = await import("../../structures/frame/push-frame.ts");
  const { modelWarnings, pileWarnings } = await import("../../analyses/frame/advice.ts");
  const pushed = within(path, () => pushFrame(model, ultimate, dampings));
  const warnings = [...pushed.warnings.map((text) => `${text}.`), ...modelWarnings(model), ...pileWarnings(model)];
  return { ...pushed, model, warnings: warnings.map((text) => `${path}: ${text}`) };
}

const ownHistory = (): Promise<typeof import("../../structures/frame/own-history.ts")> =>
  import("../../structures/frame/own-history.ts");

const ultimateOf = ({ curve, reachedUltimate }: Pushover): number =>
  reachedUltimate ? curve[curve.length - 1].displacement : Infinity;

function refuseBeside(flags: object, source: string, names: readonly string[]): void {
  const extra = names.find((name) => name in flags);
  if (extra) throw new InputError(`${extra} does not go with ${source}; give one or the other`);
}

const YIELD = ["yieldDisplacement", "yieldCoefficient"];
const CURVE_FLAGS = ["mass", "lengthUnit", "forceUnit"];

async function capacityOf(
  flags: CapacityFlags,
): Promise<CapacityInput & { envelope?: readonly CurvePoint[]; warnings: string[]; pushed?: Pushed }> {
  const path = flags.curve ?? flags.frame;
  const warnings = flags.curve ? [] : ignoredOptions(flags, CURVE_FLAGS, "it is for --curve");
  if (!path) return { ...picked<CapacityInput>(flags, [...YIELD, "ultimateDisplacement", "damping"]), warnings };
  if (flags.curve) refuseBeside(flags, "--curve", [...YIELD, "ultimateDisplacement", "frame"]);
  else refuseBeside(flags, "--frame", [...YIELD, "mass"]);
  const pushed = flags.frame ? await pushoverOf(path, flags.ultimateDisplacement) : undefined;
  if (pushed?.failedAt && !pushed.reachedUltimate && !flags.ultimateDisplacement)
    throw new InputError(
      `${path}: ${pushed.failedAt} fails at ${display(pushed.curve.at(-1)?.displacement)} m, before any hinge reaches an ultimateRotation; give a smaller one, or pass --ultimate-displacement`,
    );
  if (pushed && !pushed.reachedUltimate && !flags.ultimateDisplacement)
    throw new InputError(`${path}: no hinge reaches an ultimateRotation; give one, or pass --ultimate-displacement`);
  const points =
    pushed?.curve ?? (await (await import("../../design/curve-file.ts")).readCurve(path, { ...flags, onNotice: say }));
  const { idealise } = await import("../../design/idealise.ts");
  const ideal = within(path, () => idealise(points));
  if (ideal.ultimateDisplacement < 0.999 * (flags.ultimateDisplacement ?? 0)) {
    const cause =
      pushed && ideal.ultimateDisplacement === ultimateOf(pushed)
        ? "a hinge reaches its ultimateRotation"
        : "the force falls to 80% of its peak";
    warnings.push(noEffect("ultimateDisplacement", `${cause} first, at ${display(ideal.ultimateDisplacement)} m`));
  }
  warnings.push(...(pushed?.warnings.filter((text) => !/amplitudeRatio|the yield point is/.test(text)) ?? []));
  return { ...ideal, damping: flags.damping, warnings: [...warnings, ...ideal.warnings], pushed };
}

/** What a frame's pushover gives to the response, and what to say of it once the peaks are known. */
async function responseOfFrame(
  path: string,
  flags: ResponseFlags,
): Promise<{ input: object; warningsOn(result: ResponseDesign, motion: Motion): string[] }> {
  refuseBeside(flags, "--frame", PUSHED);
  const pushed = await pushoverOf(path, undefined, picked(flags, DAMPINGS));
  const { historyBeyond } = await ownHistory();
  const idle = DAMPINGS.filter((name) => pushed[name] !== flags[name]);
  const overruled = idle.flatMap((name) => {
    const own = `parts of the frame have their own, which make it ${display(pushed[name])}`;
    return ignoredOptions(flags, [name], pushed[name] === undefined ? "the frame has no such part" : own);
  });
  return {
    input: picked(pushed, [...PUSHED, ...DAMPINGS]),
    warningsOn: ({ standard, corrected, direct }, motion) => {
      const largest = Math.max(standard.displacement, corrected.displacement, direct.displacement);
      const own = historyBeyond(pushed.model, picked(flags, DAMPINGS), motion, CLOSE_ENOUGH * largest, "all three");
      const passes = largest > ultimateOf(pushed);
      const limit = `The response passes ${display(ultimateOf(pushed))} m, where a hinge reaches its ultimateRotation.`;
      return [...own, ...(passes ? [limit] : []), ...pushed.warnings, ...overruled];
    },
  };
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
    plotCommand(design, "capacity", "hold a pier's capacity curve against the demand curve", CAPACITY),
  )
    .option("--curve <file>", "a pushover or cyclic test, in place of the three numbers")
    .option("--length-unit <unit>", "for a curve that gives none: m, cm, mm, in, ft")
    .option("--force-unit <unit>", "for a curve that gives none: N, kN, MN, kgf, tf, kip")
    .option("--frame <file>", "a frame model to push over, in place of the three numbers");
  act<CapacityFlags>(capacity, async (flags) => {
    const [{ pushed, ...input }, motion] = [await capacityOf(flags), await motionOf(flags)];
    const design = (await import("../../design/capacity.ts")).designCapacity(motion, input);
    const isSafe = [design.verdict, design.direct.verdict].includes("safe");
    const { historyBeyond } = await ownHistory();
    const limit = design.ultimateDisplacement;
    const own = pushed && isSafe ? historyBeyond(pushed.model, {}, motion, limit, "its ultimate displacement") : [];
    const result = { ...design, warnings: [...own, ...input.warnings, ...design.warnings] };
    const text = capacityText(result);
    const notes = capacityNotes(design, flags.damping !== undefined, pushed);
    return { result, text, notes, chart: (charts) => charts.capacityChart(result, input.envelope), motions: [motion] };
  });

  const response = plotCommand(design, "response", "a viaduct's peak, with damping from its amplitude ratio", RESPONSE);
  withCaseFlag(withRecordFlag(response))
    .option("--model <rule>", "clough (the default), takeda or bilinear")
    .option("--frame <file>", "a frame model to push over, in place of the first three numbers");
  act<ResponseFlags>(response, async (flags) => {
    const frame = flags.frame ? await responseOfFrame(flags.frame, flags) : undefined;
    const input = { ...picked<ResponseInput>(flags, [...Object.keys(RESPONSE), "model", "case"]), ...frame?.input };
    const motion = await motionOf(flags);
    const design = (await import("../../design/response.ts")).designResponse(motion, input, await runOf(flags));
    const result = { ...design, warnings: [...(frame?.warningsOn(design, motion) ?? []), ...design.warnings] };
    const rows = (["standard", "corrected", "direct"] as const).map((name) => [
      name,
      name === "standard" ? result.standardDamping : result.damping,
      result[name].ductility,
      result[name].displacement,
    ]);
    const head = `Period ${display(result.period)} s, yield coefficient ${display(result.yieldCoefficient)}, amplitude ratio ${display(result.amplitudeRatio)}.`;
    const text = paragraphs(head, textTable(["", "damping", "ductility", "displacement (m)"], rows));
    const notes = responseNotes(design, flags, frame !== undefined);
    return { result, text, notes, chart: (charts) => charts.responseChart(result), motions: [motion] };
  });
}
