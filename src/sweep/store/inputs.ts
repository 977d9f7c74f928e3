// Inputs are stored under their SHA-256.

import pLimit from "p-limit";
import { sha256 } from "../../common/hash.ts";
import { yieldToEventLoop } from "../../common/interrupts.ts";
import type { Input } from "../job/job.ts";
import { readChecked } from "./checksum.ts";
import type { Run } from "./run.ts";
import { putVerified, type Store } from "./store.ts";

/** Undefined if it is missing or damaged. */
export const readInputBytes = (store: Store, hash: string): Promise<Uint8Array | undefined> =>
  readChecked(store, hash, (read) => (sha256(read) === hash ? read : undefined));

export class LostInput extends Error {
  readonly input: Pick<Input, "id" | "hash">;

  constructor(input: Pick<Input, "id" | "hash">) {
    super(`The stored record ${input.id} is missing or damaged. Run the study again, which stores it anew.`);
    this.input = input;
  }
}

/** Whether an input is stored already, and undamaged. */
export type IsIntact = (hash: string, size: number) => Promise<boolean>;

/** Stores each input that is missing or damaged. By default the stored ones are read to find that out. */
export async function storeInputs(
  { plan, storage }: Run,
  bytesOf: (hash: string) => Promise<Uint8Array | undefined> | Uint8Array,
  isIntact: IsIntact = async (hash) => (await readInputBytes(storage.inputs, hash)) !== undefined,
): Promise<void> {
  const inputs = new Map(plan.job.inputs.filter(({ hash }) => hash !== "").map((input) => [input.hash, input]));
  await pLimit(16).map(inputs.values(), async ({ id, hash, samples }) => {
    await yieldToEventLoop(undefined);
    if (await isIntact(hash, 16 + 8 * samples)) return;
    const bytes = await bytesOf(hash);
    if (!bytes) throw new LostInput({ id, hash });
    await putVerified(storage.inputs, hash, bytes);
  });
}

export const copyInputs = (from: Run, to: Run, isIntact?: IsIntact): Promise<void> =>
  storeInputs(to, (hash) => readInputBytes(from.storage.inputs, hash), isIntact);
