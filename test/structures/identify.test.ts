import { expect, test } from "vitest";
import { Random } from "../../src/common/random.ts";
import { identify } from "../../src/index.ts";
import { cli, cliJson } from "../support/cli.ts";
import { scratch } from "../support/scratch.ts";
import { error } from "../support/shared.ts";

const PIERS = [
  [7.86, 0.016, 0.16],
  [11.4, 0.045, 0.3],
];

/** Twenty simulated minutes at 200 Hz, integrated ten times finer, with noise of a tenth of the ground's level on every channel. */
function microtremor(frequency, damping, ratio, seed) {
  const [random, omega, step] = [new Random(seed), 2 * Math.PI * frequency, 0.0005];
  const [top, ground, base] = [0, 1, 2].map(() => new Float64Array(240_000));
  let [u, change, rough, shake] = [0, 0, 0, 0];
  for (let i = 0; i < 2_400_000; i++) {
    rough = 0.95 * rough + random.normal();
    shake = 0.95 * shake + 0.07 * rough;
    const next =
      ((1 - damping * omega * step) * change - step * step * (omega * omega * u + shake)) /
      (1 + damping * omega * step);
    const total = (next - change) / step / step + shake;
    if (i % 10 === 0)
      [top[i / 10], ground[i / 10], base[i / 10]] = [total, shake, shake + ratio * (total - shake)].map(
        (value) => value + 0.3 * random.normal(),
      );
    change = next;
    u += change;
  }
  return { dt: 0.005, top, ground, base };
}

test.each(PIERS)("simulated microtremor gives %f Hz and damping %f", (frequency, damping, ratio) => {
  for (const seed of [1, 2, 3]) {
    const found = identify(microtremor(frequency, damping, ratio, seed));
    expect([
      error(found.frequency, frequency) < 0.01,
      error(found.damping, damping) < 0.15,
      error(found.amplitudeRatio, ratio) < 0.1,
      found.warnings,
    ]).toEqual([true, true, true, []]);
  }
});

test.each(PIERS)(
  "a simulated impact test gives %f Hz and damping %f, from a file",
  async (frequency, damping, ratio) => {
    const random = new Random(4);
    const rows = Array.from({ length: 3000 }, (_, i) => {
      const phase = 2 * Math.PI * frequency * Math.max(0, i * 0.002 - 0.5);
      const value = Math.exp(-damping * phase) * Math.sin(phase * Math.sqrt(1 - damping ** 2));
      return [
        (i * 0.002).toFixed(3),
        ...[ratio * value, value + 0.2].map((each) => (each + 0.02 * random.normal()).toFixed(5)),
      ];
    });
    const cwd = scratch({ "test.csv": `time,S4,S1\n${rows.join("\n")}` });
    const found = await cliJson(["identify", "test.csv", "--top", "s1", "--base", 2, "--plot", "fit.svg"], { cwd });
    expect([
      found.method,
      error(found.frequency, frequency) < 0.01,
      error(found.damping, damping) < 0.05,
      error(found.amplitudeRatio, ratio) < 0.05,
    ]).toEqual(["impact", true, true, true]);
    expect(await cli(["identify", "test.csv"], { cwd })).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/--top; choose from S4, S1/),
    });
  },
);

test("noise alone, and swapped channels, give no answer", () => {
  const random = new Random(5);
  const [top, ground] = [0, 1].map(() => Float64Array.from({ length: 60_000 }, () => random.normal()));
  expect(() => identify({ dt: 0.01, top, ground })).toThrow(/no resonance/);
  expect(() => identify({ dt: 0.01, top })).toThrow(/no free decay/);
  const channels = microtremor(...PIERS[0], 1);
  expect(() => identify({ ...channels, top: channels.ground, ground: channels.top })).toThrow(/no resonance/);
});

/** Decaying sines, each [frequency, damping, amplitude, amplitude at the base], with some noise. */
function ringing(modes, level) {
  const random = new Random(6);
  const channel = (share) =>
    Float64Array.from({ length: 2000 }, (_, i) =>
      modes.reduce((total, mode) => {
        const phase = 2 * Math.PI * mode[0] * Math.max(0, i * 0.005 - 0.2);
        return total + mode[share] * Math.exp(-mode[1] * phase) * Math.sin(phase * Math.sqrt(1 - mode[1] ** 2));
      }, level * random.normal()),
    );
  return { dt: 0.005, top: channel(2), base: channel(3) };
}

const THREE_MODES = [
  [5, 0.05, 1, 0.2],
  [14, 0.02, 0.3, 0.15],
  [31, 0.01, 0.4, 0.04],
];

test.each([
  [{ minFrequency: 8, maxFrequency: 20 }, 1],
  [{ minFrequency: 20 }, 2],
  [{ maxFrequency: 10 }, 0],
])("within %j an impact gives that band's mode, beside stronger ones", (band, index) => {
  const [frequency, damping, top, base] = THREE_MODES[index];
  const found = identify(ringing(THREE_MODES, 0.003), band);
  expect(
    [
      error(found.frequency, frequency) < 0.002,
      error(found.damping, damping) < 0.03,
      error(found.amplitudeRatio, base / top) < 0.03,
    ],
    JSON.stringify({ ...found, curve: 0 }),
  ).toEqual([true, true, true]);
});

test("a band that holds no mode gives no answer", () => {
  for (const level of [0, 0.01])
    for (const band of [{ minFrequency: 6, maxFrequency: 12 }, { maxFrequency: 4.5 }, { minFrequency: 40 }])
      expect(() => identify(ringing(THREE_MODES, level), band), JSON.stringify(band)).toThrow(
        /no free decay within the band/,
      );
  expect(() => identify(microtremor(...PIERS[0], 1), { minFrequency: 7.95 })).toThrow(/no resonance/);
});

test.each([0, 0.3])("a well damped pier's amplitude ratio of %f is one of deformations", (ratio) => {
  expect(Math.abs(identify(microtremor(3, 0.15, ratio, 1)).amplitudeRatio - ratio)).toBeLessThan(0.02);
});

test("channels in two units of acceleration are converted, and in two others refused", async () => {
  const { top, base } = ringing([THREE_MODES[0]], 0);
  const rows = [...top].map((value, i) => `${(i * 0.005).toFixed(3)},${100 * value},${base[i]}`).join("\n");
  const cwd = scratch({ a: `time,top (gal),base (m/s2)\n${rows}`, b: `time,top (mm),base (m)\n${rows}` });
  expect((await cliJson(["identify", "a"], { cwd })).amplitudeRatio).toBeCloseTo(0.2, 3);
  await expect(cliJson(["identify", "b"], { cwd })).rejects.toThrow(/in mm and m/);
});

test("a clipped channel draws a warning", () => {
  const { dt, top } = ringing([THREE_MODES[0]], 0);
  expect(identify({ dt, top: top.map((value) => Math.min(0.5, Math.max(-0.5, value))) }).warnings.join()).toMatch(
    /clipped/,
  );
});
