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
  dt: "the time step in s, if the file gives none",
  minFrequency: "Hz",
  maxFrequency: "Hz",
  window: "the length of each Fourier window, s",
};

export function addIdentifyCommand(program: Command): void {
  const about = "frequency, damping and amplitude ratio from vibration measurements";
  const command = plotCommand(program, "identify <file>", about, NUMBERS)
    .option("--top <column>", "the pier's top, by heading or number")
    .option("--ground <column>", "the free field")
    .option("--base <column>", "the pier's base")
    .option("--method <method>", "microtremor (the default with a ground channel) or impact");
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
