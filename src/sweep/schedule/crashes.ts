// A case that hangs, exits or runs out of memory kills its worker. The shard is then split, again and again, until that
// case is alone, and only it fails.

import { duration } from "../../common/display.ts";
import { sum } from "../../common/numbers.ts";
import { hasCode, message } from "../../diagnostics/diagnostic.ts";
import { reasonsIn, reasonText } from "../../diagnostics/stored.ts";
import { chunksOf, sizeOf } from "../store/ranges.ts";
import type { Receipt } from "./executor.ts";
import { type ShardTask, TaskError, type WorkItem } from "./executor.ts";
import type { FailedAttempt } from "./hedging.ts";

/** Seconds for one case. With "auto" the limit follows from the times of the cases solved so far. */
export type TimeLimit = number | "auto";

/** Whether a case with this stored reason was given up, since it hung or crashed. */
export const wasStopped = (reason: string | undefined): boolean =>
  reason !== undefined && hasCode(reasonsIn(reason)[0], "stopped");

/** Three splits bring the largest shard down to a dozen cases. */
const PARTS = 16;
/**
 * A time limit is `factor` times the expected time, and at least `least` seconds. A case gets far more than a shard,
 * since a needless split costs little, but a needless failure loses a result.
 */
const LIMITS = { shard: { least: 10, factor: 5 }, case: { least: 60, unknown: 600, factor: 100 } };
/** A worker can also die by chance, so a crash must repeat `attempts` times, or waste `lost` milliseconds, to count. */
const CONFIRMED = { split: { attempts: 2, lost: 5000 }, failWith: { attempts: 10, lost: 20_000, lostAtOnce: 200_000 } };
/** Beyond these losses the fault is not in a few cases, and the run stops. */
const TOLERATED = { cases: 20, shareOfSolved: 0.01, milliseconds: 20 * 60_000 };

export class CrashIsolator {
  readonly #timeLimit: TimeLimit | undefined;
  readonly #solved = { cases: 0, milliseconds: 0 };
  readonly #lost = { cases: 0, milliseconds: 0 };
  /** Seconds for each case, in the slowest shard so far. */
  #slowest = 0;

  constructor(timeLimit: TimeLimit | undefined) {
    this.#timeLimit = timeLimit;
  }

  succeeded({ task }: WorkItem, { milliseconds, stoppedAt, lostInput }: Receipt): void {
    if (task.kind !== "shard" || task.failWith || lostInput) return;
    const cases = (stoppedAt ?? task.range.end) - task.range.start;
    this.#solved.cases += cases;
    this.#solved.milliseconds += milliseconds;
    this.#slowest = Math.max(this.#slowest, milliseconds / 1000 / cases);
  }

  /** The time limit in seconds, for a shard that should take `expected` seconds. */
  limitFor({ range }: ShardTask, expected: number): number | undefined {
    if (this.#timeLimit === undefined) return undefined;
    const { least, unknown, factor } = LIMITS.case;
    const usual = Math.max(this.#solved.cases > 0 ? least : unknown, factor * Math.max(this.#slowest, expected));
    const each = this.#timeLimit === "auto" ? Math.ceil(usual) : this.#timeLimit;
    if (sizeOf(range) === 1) return each;
    return Math.min(each * sizeOf(range), Math.ceil(Math.max(LIMITS.shard.least, LIMITS.shard.factor * expected)));
  }

  /** The tasks that replace a shard after these crashes, or undefined if the shard is to be retried as it is. */
  replacementsFor(item: WorkItem, task: ShardTask, crashes: readonly FailedAttempt[]): WorkItem[] | undefined {
    const last = crashes[crashes.length - 1];
    const [size, lost] = [sizeOf(task.range), sum(crashes.map(({ milliseconds }) => milliseconds))];
    this.#lost.milliseconds += last.milliseconds;
    this.#checkTolerable(last);
    if (size > 1) {
      if (!last.exceededLimit && crashes.length < CONFIRMED.split.attempts && lost < CONFIRMED.split.lost)
        return undefined;
      return [...chunksOf(task.range, Math.ceil(size / PARTS))].map((range) => ({
        ...item,
        task: { ...task, range, repeat: true },
        seconds: (item.seconds * sizeOf(range)) / size,
        isFromCrash: true,
      }));
    }
    const isSlow = lost >= (crashes.length > 1 ? CONFIRMED.failWith.lost : CONFIRMED.failWith.lostAtOnce);
    if (!last.exceededLimit && !isSlow && crashes.length < CONFIRMED.failWith.attempts) return undefined;
    this.#lost.cases++;
    const failWith = reasonText(message("stopped", { cause: last.message, timedOut: Boolean(last.exceededLimit) }));
    return [{ ...item, isFromCrash: true, task: { ...task, repeat: true, failWith } }];
  }

  #checkTolerable(last: FailedAttempt): void {
    const { cases, milliseconds } = this.#lost;
    if (
      cases > Math.max(TOLERATED.cases, TOLERATED.shareOfSolved * this.#solved.cases) ||
      milliseconds > Math.max(TOLERATED.milliseconds, this.#solved.milliseconds)
    )
      throw new TaskError(
        "fatal",
        `Too many cases hang or crash, so the run stops here, with ${duration(milliseconds / 1000)} lost to them. The last: ${last.message}. Mend the analysis, or resume to go on.`,
      );
  }
}
