import { join } from "node:path";
import { expect, test } from "vitest";
import { designCapacity } from "../../src/design/capacity.ts";
import { idealise } from "../../src/design/idealise.ts";
import { cli, cliJson } from "../support/cli.ts";
import { asCsv, noise, scratch } from "../support/scratch.ts";
import { ROOT } from "../support/shared.ts";

test("design residual says that it is not the highway specification's check", async () => {
  const args = ["design", "residual", "--ductility", 4, "--yield-displacement", 0.05];
  const expected = /statistical estimate.*not the residual displacement check of the Specifications for Highway/s;
  expect(await cli(args)).toMatchObject({ stdout: expect.stringMatching(expected), stderr: "" });
  const { mean, notes, diagnostics } = await cliJson(args);
  expect([mean, notes.join()]).toEqual([expect.closeTo(0.018, 3), expect.stringMatching(expected)]);
  expect(diagnostics.map(({ code }) => code)).toEqual(["residual-is-statistical", "residual-is-no-code-check"]);
});

test("a result of idealise is an input of designCapacity, with or without its diagnostics", () => {
  const curve = [0.01, 0.05].map((displacement) => ({ displacement, coefficient: 2 }));
  const ideal = idealise(curve);
  for (const input of [ideal, { ...ideal, diagnostics: undefined, warnings: ["my own"] }])
    expect(designCapacity(noise(1), input).warnings.join()).not.toContain("no effect");
});

test("capacity and response on one frame each give their own damping and the other's", async () => {
  const cwd = scratch({ "w.csv": asCsv(noise(1)) });
  const design = (name, ...more) =>
    cliJson(["design", name, "--frame", join(ROOT, "examples/viaduct.yaml"), "--record", "w.csv", ...more], { cwd });
  const [capacity, response] = [await design("capacity"), await design("response")];
  const [damping, strength] = [response.damping, response.yieldCoefficient].map((value) => value.toPrecision(4));
  expect(capacity.notes.join()).toMatch(
    new RegExp(`0.05 \\(the default\\).*design response.*damping of ${damping}.*${strength} g`),
  );
  expect(response.notes.join()).toMatch(new RegExp(`${damping}.*design capacity.*damping of ${capacity.damping},`));
  expect((await design("capacity", "--damping", 0.2)).notes.join()).toContain("0.2 (from --damping)");
});

// At this strength the demand curve is met at 0.0317, 0.0398 and 0.110 m.
test.each([
  [0.01, []],
  [0.02, [/crosses the capacity curve 2 times/, /comes back to the pier's strength at 0\.11 m, beyond the ultimate/]],
])("with yield at %s m, the warnings count only the crossings on the capacity curve", (yieldDisplacement, expected) => {
  const pier = { yieldDisplacement, yieldCoefficient: 0.2, ultimateDisplacement: 2 * yieldDisplacement };
  const { crossing, crossings, warnings } = designCapacity(noise(1), pier);
  expect([crossings.length, crossing === null]).toEqual([3, expected.length === 0]);
  expect(warnings.filter((text) => text.startsWith("The demand curve"))).toEqual(
    expected.map((pattern) => expect.stringMatching(pattern)),
  );
});

test("with no crossing, the command says where the demand curve comes down to the pier's strength", async () => {
  const pier = "--yield-displacement 0.01 --yield-coefficient 0.2 --ultimate-displacement 0.02".split(" ");
  const cwd = scratch({ "w.csv": asCsv(noise(1)) });
  const { stdout, stderr } = await cli(["design", "capacity", "--record", "w.csv", ...pier], { cwd });
  expect(stdout).toMatch(/no crossing.*does not cross the capacity curve.* at 0\.031\d+ m, beyond/s);
  expect(stderr).not.toContain("crosses");
});

test("a design command marks a record's warning as one", async () => {
  const cwd = scratch({ "w.csv": asCsv(noise(1)) });
  const { stderr } = await cli(["design", "linearization", "--record", "w.csv", "--dt", 0.02], { cwd });
  expect(stderr).toMatch(/^Warning: .*own step of 0\.01 s is used/m);
});
