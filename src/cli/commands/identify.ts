import type { Command } from "commander";
import { picked } from "../../common/collections.ts";
import { within } from "../../common/errors.ts";
import { message, tell } from "../../diagnostics/diagnostic.ts";
import { ignoredFlags } from "../../diagnostics/ignored-options.ts";
import type { ChannelOptions } from "../../structures/identification/channel-file.ts";
import type { IdentifyOptions } from "../../structures/identification/identify.ts";
import { plotCommand, setAction } from "../design-support.ts";
import { objectTable, say } from "../terminal.ts";

const NUMBERS = {
  dt: "the time step in s, if the file does not state it",
  minFrequency: "the lowest frequency at which to look for the mode, in Hz",
  maxFrequency: "the highest frequency at which to look for the mode, in Hz",
  window: "for microtremor: the length of each Fourier window, in s",
};

export function addIdentifyCommand(program: Command): void {
  const about = "estimate a pier's frequency, damping and amplitude ratio from vibration measurements";
  const command = plotCommand(program, "identify", about, NUMBERS)
    .argument("<file>", "a table of the measurements, with one column for each sensor")
    .option("--top <column>", "the column measured at the pier's top, by its heading or number")
    .option("--ground <column>", "the column measured on the ground, in the free field")
    .option("--base <column>", "the column measured at the pier's base; it adds the amplitude ratio")
    .option("--method <method>", "the kind of measurement: microtremor (the default with --ground) or impact");
  setAction<ChannelOptions & IdentifyOptions>(command, async (flags, file) => {
    const { readChannels } = await import("../../structures/identification/channel-file.ts");
    const { identify } = await import("../../structures/identification/identify.ts");
    const channels = await readChannels(file, flags, (each) => tell(say, each));
    const options = picked<IdentifyOptions>(flags, ["method", "minFrequency", "maxFrequency", "window"]);
    const result = within(file, () => identify(channels, options));
    const overruled = Math.abs((flags.dt ?? channels.dt) / channels.dt - 1) > 1e-6;
    const warnings = overruled ? ignoredFlags(flags, ["dt"], message("file-has-step", { dt: channels.dt })) : [];
    const { method, frequency, damping, amplitudeRatio, r2 } = result;
    const text = objectTable([
      { method, "frequency (Hz)": frequency, damping, "amplitude ratio": amplitudeRatio, "R²": r2 },
    ]);
    return { result, text, warnings, chart: (charts) => charts.identifiedChart(result) };
  });
}
