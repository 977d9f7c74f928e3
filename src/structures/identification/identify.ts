import * as z from "zod";
import { InputError } from "../../common/errors.ts";
import { largestMagnitude } from "../../common/numbers.ts";
import { parseWith } from "../../common/parse.ts";
import { message, warned, warning } from "../../diagnostics/diagnostic.ts";
import { ignoredOptions, unknownOptions } from "../../diagnostics/ignored-options.ts";
import type { Channels, Identified, ModalFit } from "./channels.ts";
import { identifyImpact } from "./impact.ts";
import { identifyMicrotremor } from "./microtremor.ts";

const schema = z.object({
  method: z.enum(["microtremor", "impact"]).optional(),
  minFrequency: z.number().min(0).optional(),
  maxFrequency: z.number().positive().optional(),
  window: z.number().positive().optional(),
});

export type IdentifyOptions = z.input<typeof schema>;

/** Frequency, damping and amplitude ratio. With a ground channel the method is microtremor, and without one impact. */
export function identify(channels: Channels, given: IdentifyOptions = {}): Identified {
  const { method = channels.ground ? "microtremor" : "impact", ...options } = parseWith(schema, given);
  const { dt, top, ground, base } = channels;
  const isValid = (channel = top): boolean => channel.length === top.length && channel.every(Number.isFinite);
  if (!(dt > 0) || ![top, ground, base].every(isValid))
    throw new InputError("the channels must be finite numbers, of one length, with a step above zero");
  if ((options.minFrequency ?? 0) >= Math.min(options.maxFrequency ?? Infinity, 0.4 / dt))
    throw new InputError(`minFrequency must be below maxFrequency, and below ${0.4 / dt} Hz at this step`);
  const warnings = unknownOptions(given, Object.keys(schema.shape));
  const peak = largestMagnitude(top);
  if (top.some((value, i) => Math.abs(value) === peak && value === top[i + 1] && value === top[i + 2]) && peak > 0)
    warnings.push(warning("clipped-channel"));
  const withWarnings = (fit: ModalFit): Identified => {
    if (fit.r2 < 0.9) warnings.push(warning("poor-modal-fit", { r2: fit.r2 }));
    return { ...fit, ...warned(warnings) };
  };
  if (method === "impact") {
    warnings.push(...ignoredOptions({ ...options, ground }, ["window", "ground"], message("for-microtremor")));
    return withWarnings(identifyImpact(channels, options));
  }
  if (!ground) throw new InputError("microtremor needs the free field; name its column with --ground");
  const { isResolved, ...fit } = identifyMicrotremor({ ...channels, ground }, options);
  if (!isResolved) warnings.push(warning("unresolved-peak"));
  return withWarnings(fit);
}
