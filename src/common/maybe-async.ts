// For work that a plugin may do at once or asynchronously. Synchronous work stays synchronous, so that Node's watchdog
// can still break it off.

export type MaybeAsync<T> = T | Promise<T>;

export const after = <T, R>(value: MaybeAsync<T>, next: (value: T) => MaybeAsync<R>): MaybeAsync<R> =>
  value instanceof Promise ? value.then(next) : next(value);

/** Maps the items one after another. */
export function mapInTurn<T, R>(items: readonly T[], work: (item: T) => MaybeAsync<R>): MaybeAsync<R[]> {
  const results: R[] = [];
  const finish = async (pending: Promise<R>): Promise<R[]> => {
    results.push(await pending);
    while (results.length < items.length) results.push(await work(items[results.length]));
    return results;
  };
  for (const item of items) {
    const result = work(item);
    if (result instanceof Promise) return finish(result);
    results.push(result);
  }
  return results;
}

/** Calls `recover` if the work throws or rejects. */
export function recovering<T>(work: () => MaybeAsync<T>, recover: (error: unknown) => MaybeAsync<T>): MaybeAsync<T> {
  try {
    const result = work();
    return result instanceof Promise ? result.catch(recover) : result;
  } catch (error) {
    return recover(error);
  }
}
