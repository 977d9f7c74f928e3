import { expect, test } from "vitest";
import { InputError as OfLibrary } from "../../dist/bundle/index.js";
import { InputError } from "../../src/common/errors.ts";

test("an InputError from a plugin's copy of the library is one here, and a kind of it stays that kind", () => {
  class Kind extends InputError {}
  const errors = [new OfLibrary("a"), new Kind("b"), new Error("c"), "d", null];
  expect(OfLibrary).not.toBe(InputError);
  expect(errors.map((error) => error instanceof InputError)).toEqual([true, true, false, false, false]);
  expect(errors.map((error) => error instanceof Kind)).toEqual([false, true, false, false, false]);
});
