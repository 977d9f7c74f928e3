import type { Command } from "commander";
import { within } from "../../common/errors.ts";
import { noEffect } from "../../common/unused.ts";
import type { ChannelOptions } from "../../structures/identification/channel-file.ts";
import type { IdentifyOptions } from "../../structures/identification/identify.ts";
import { act, plotCommand, present } from "../design-support.ts";
import { given } from "../flags.ts";
import { objectTable, say } from "../terminal.ts";

const NUMBERS = {
  dt: "the time step in s, if the file gives none",
  minFrequency: "Hz",
  maxFrequency: "Hz",
  window: "the length of each Fourier window, s",
};

export function addIdentifyCommand(program: Command): void {
  const command = plotCommand(
    program,
    "identify <file>",
    "frequency, damping and amplitude ratio from vibration measurements",
    NUMBERS,
  )
    .option("--top <column>", "the pier's top, by heading or number")
    .option("--ground <column>", "the free field")
    .option("--base <column>", "the pier's base")
    .option("--method <method>", "microtremor (the default with a ground channel) or impact");
  act<ChannelOptions & IdentifyOptions>(command, async (flags, file) => {
    const channels = await (await import("../../structures/identification/channel-file.ts")).readChannels(
      file,
      flags,
      say,
    );
    const { identify } = await import("../../structures/identification/identify.ts");
    const options = given<IdentifyOptions>(flags, ["method", "minFrequency", "maxFrequency", "window"]);
    const found = within(file, () => identify(channels, options));
    const overruled = Math.abs((flags.dt ?? channels.dt) / channels.dt - 1) > 1e-6;
    const step = overruled ? [noEffect("dt", `the file's own step of ${channels.dt} s is used`)] : [];
    const result = { ...found, warnings: [...step, ...found.warnings] };
    const { method, frequency, damping, amplitudeRatio, r2 } = result;
    await present(
      flags,
      result,
      () =>
        objectTable([{ method, "frequency (Hz)": frequency, damping, "amplitude ratio": amplitudeRatio, "R²": r2 }]),
      (charts) => charts.identifiedChart(result),
    );
  });
}
