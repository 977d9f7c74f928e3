import { inspect } from "node:util";

/**
 * A plugin imports the library, which is a second copy of this code. The symbol lets `instanceof` work across the
 * copies.
 */
const INPUT_ERROR = Symbol.for("quakesweep.InputError");

/** A fault in what the user gave. The command prints its message alone and exits with 2. */
export class InputError extends Error {
  override readonly name: string = "InputError";

  static {
    Object.defineProperty(InputError.prototype, INPUT_ERROR, { value: true });
    Object.defineProperty(InputError, Symbol.hasInstance, {
      value(this: typeof InputError, value: unknown): boolean {
        return this === InputError
          ? INPUT_ERROR in Object(value)
          : Object.prototype.isPrototypeOf.call(this.prototype, Object(value));
      },
    });
  }
}

export function messageOf(error: unknown): string {
  if (typeof error !== "object" || error === null) return String(error);
  return "message" in error && typeof error.message === "string"
    ? error.message
    : inspect(error, { breakLength: Infinity });
}

/** Runs `work`, putting `place` in front of the message of any InputError. */
export function within<T>(place: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) error.message = `${place}: ${error.message}`;
    throw error;
  }
}
