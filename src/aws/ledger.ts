import type { Manifest } from "../run-folder/manifest.ts";
import { noUsage, type Usage } from "../sweep/schedule/dispatcher.ts";
import { readChecked, seal, unseal } from "../sweep/store/checksum.ts";
import type { Store } from "../sweep/store/store.ts";

export type Spending = Usage & { readonly dollars: number };

const FOLDER = "ledger/";
const SAVE_EVERY = 5000;

/** An orchestrator's entry, which the passes of a detached run share. */
export async function entryOf(store: Store, account: string): Promise<Spending> {
  const body = await readChecked(store, FOLDER + account, (bytes) => unseal(FOLDER, bytes));
  return { ...noUsage(), dollars: 0, ...(body && JSON.parse(Buffer.from(body).toString())) };
}

/** All that a run's orchestrators have recorded, past and present. */
export async function spendingOf(store: Store): Promise<Spending> {
  const total = { ...noUsage(), dollars: 0 };
  for (const account of await store.list(FOLDER)) {
    const entry = await entryOf(store, account);
    for (const key of Object.keys(total) as (keyof Spending)[]) total[key] += entry[key];
  }
  return total;
}

/** Keeps an entry up to date while `work` runs, so that a killed orchestrator leaves nearly all its cost on record. */
export async function recording<T>(
  store: Store,
  account: string,
  spending: () => Spending,
  work: () => Promise<T>,
): Promise<T> {
  const key = FOLDER + account;
  const save = (): Promise<void> => store.replace(key, seal(FOLDER, Buffer.from(JSON.stringify(spending()))));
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

/** The emulator sets QUAKESWEEP_EMULATED, so that its costs are never taken for real ones. */
export async function costOf(store: Store): Promise<Manifest["cost"]> {
  return { ...(await spendingOf(store)), ...(process.env.QUAKESWEEP_EMULATED ? { emulated: true } : {}) };
}
