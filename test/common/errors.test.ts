import { expect, test } from "vitest";
import { InputError as OfLibrary } from "../../dist/bundle/index.js";
import { InputError, messageOf } from "../../src/common/errors.ts";

test("an InputError from a plugin's copy of the library is one here, and a kind of it stays that kind", () => {
  class Kind extends InputError {}
  const errors = [new OfLibrary("a"), new Kind("b"), new Error("c"), "d", null];
  expect(OfLibrary).not.toBe(InputError);
  expect(errors.map((error) => error instanceof InputError)).toEqual([true, true, false, false, false]);
  expect(errors.map((error) => error instanceof Kind)).toEqual([false, true, false, false, false]);
});

test("whatever a plugin throws has a readable message", () => {
  const thrown = [new Error("a"), "b", 3, { message: "c" }, { code: 7 }, Object.create(null)];
  expect(thrown.map(messageOf)).toEqual(["a", "b", "3", "c", "{ code: 7 }", "[Object: null prototype] {}"]);
});
