import * as z from "zod";
import type { Manifest } from "../run-folder/manifest.ts";
import { noUsage, usageSchema } from "../sweep/schedule/dispatcher.ts";
import { checksummedJson, readChecksummedJson } from "../sweep/store/checksum.ts";
import type { Store } from "../sweep/store/store.ts";
import type { Access } from "./client-config.ts";

const spendingSchema = usageSchema.extend({ dollars: z.number() });
type Spending = z.infer<typeof spendingSchema>;

const FOLDER = "ledger/";
const SAVE_EVERY = 5000;

/** One orchestrator's entry in the run's cost ledger. The passes of a detached run share one. */
export async function entryOf(store: Store, ledgerKey: string): Promise<Spending> {
  return {
    ...noUsage(),
    dollars: 0,
    ...(await readChecksummedJson(store, FOLDER + ledgerKey, FOLDER, spendingSchema)),
  };
}

/** All that a run's orchestrators have recorded, past and present. */
export async function spendingOf(store: Store): Promise<Spending> {
  const total = { ...noUsage(), dollars: 0 };
  for (const ledgerKey of await store.list(FOLDER)) {
    const entry = await entryOf(store, ledgerKey);
    for (const key of spendingSchema.keyof().options) total[key] += entry[key];
  }
  return total;
}

/** Keeps an entry up to date while `work` runs, so that a killed orchestrator leaves nearly all its cost on record. */
export async function withLedger<T>(
  store: Store,
  ledgerKey: string,
  spending: () => Spending,
  work: () => Promise<T>,
): Promise<T> {
  const key = FOLDER + ledgerKey;
  const save = (): Promise<void> => store.replace(key, checksummedJson(FOLDER, spending()));
  let saving = Promise.resolve();
  const timer = setInterval(() => {
    saving = saving.then(save).catch(() => {});
  }, SAVE_EVERY);
  try {
    return await work();
  } finally {
    clearInterval(timer);
    await saving.then(save);
  }
}

/** An emulated cost must never be taken for a real one. The stand-ins of the tests set QUAKESWEEP_EMULATED. */
export async function costOf(store: Store, { emulator }: Access): Promise<Manifest["cost"]> {
  return { ...(await spendingOf(store)), ...(emulator || process.env.QUAKESWEEP_EMULATED ? { emulated: true } : {}) };
}
