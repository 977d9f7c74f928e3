import { setTimeout } from "node:timers/promises";
import { shellWord } from "../common/display.ts";
import { counted, grouped } from "../common/words.ts";
import { diskBytes, forecast } from "../results/forecast.ts";
import type { FetchOptions } from "../runs/options.ts";
import type { NamedRun, Runner } from "../runs/runner.ts";
import { REDUCTION_KEY } from "../sweep/reduce/reduce-node.ts";
import { copyArchives } from "../sweep/store/case-files.ts";
import { copyInputs } from "../sweep/store/inputs.ts";
import { type Connection, checkVersions, runnerOf } from "./connect.ts";
import { readNotices } from "./driver-log.ts";
import { launch } from "./launch.ts";
import { cancelRemote, checkOut, remoteRuns, remoteStatus } from "./remote-runs.ts";
import { bucketStorage } from "./s3-store.ts";
import { download, gatherCases } from "./transfer.ts";

/** Each look at a run is paid for, so the pause between them grows. */
const PAUSE_MILLISECONDS = { first: 500, longest: 30_000 };

/** With `wait`, it returns once the state machine has stopped driving the run, for whatever reason. */
async function statusAfterWait(connection: Connection, id: string, { wait, signal }: FetchOptions) {
  for (let pause = PAUSE_MILLISECONDS.first; ; pause = Math.min(1.5 * pause, PAUSE_MILLISECONDS.longest)) {
    const status = await remoteStatus(connection, id);
    if (!wait || status.status !== "detached") return status;
    await setTimeout(pause, undefined, { signal });
  }
}

async function fetchRemote(connection: Connection, { name, id, folder }: NamedRun, options: FetchOptions) {
  const { status, solved, cases, failures, cost } = await statusAfterWait(connection, id, options);
  if (status === "detached" || status === "running") {
    const stage = solved < cases ? "" : ", and is making its tables";
    const later = status === "detached" ? "Fetch it later, add --wait," : "Fetch it later,";
    throw new Error(
      `${id} has ${grouped(solved)} of ${counted(cases, "case")} so far${stage}. ${later} or take it over with: quakesweep resume ${shellWord(name)} --runner ${runnerOf(connection)}`,
    );
  }
  const { remote, local } = await checkOut(connection, id, options.out ?? folder);
  for (const notice of await readNotices(remote.storage.run)) options.onNotice?.(notice);
  if (status !== "complete" && !options.tablesOnly)
    await Promise.all([copyInputs(remote, local), copyArchives(remote.storage, local.storage)]);
  if (status === "complete" && !options.tablesOnly)
    forecast(local, { bytes: diskBytes(local.plan, cases, options) }, options);
  const reduction = status === "complete" ? await download(remote, local, options) : undefined;
  return { run: local, outcome: { status, reduction, failures, cost, solved: 0 } };
}

/** It connects when it is first needed, so that a fault in a study is met before one in the account. */
export function awsRunner(connect: () => Promise<Connection>): Runner {
  let connecting: Promise<Connection> | undefined;
  const connected = (): Promise<Connection> => {
    connecting ??= connect();
    return connecting;
  };
  return {
    async accept(job, analysis) {
      const connection = await connected();
      checkVersions(connection, job.analysis, analysis?.externalProgram?.solver);
      const { stack, region, emulator } = connection;
      return { runner: runnerOf(connection), aws: { stack, region }, emulatorDir: emulator?.folder };
    },
    run: async (request) => launch(await connected(), request),
    async gather(run, what) {
      if (!run.manifest?.aws) return;
      const remote = { ...run, storage: bucketStorage((await connected()).bucket, run.id) };
      await (what === "cases" ? gatherCases : copyInputs)(remote, run);
    },
    async status({ id, folder }) {
      const connection = await connected();
      const status = await remoteStatus(connection, id);
      return { ...status, folder, notices: await readNotices(bucketStorage(connection.bucket, id).run) };
    },
    cancel: async ({ id }) => cancelRemote(await connected(), id),
    async open({ id }) {
      const { remote, local } = await checkOut(await connected(), id);
      // A finished run's records are copied later, by `download`.
      if ((await remote.storage.run.size(REDUCTION_KEY)) === undefined) await copyInputs(remote, local);
      return local;
    },
    fetch: async (run, given) => fetchRemote(await connected(), run, given),
    list: async () => remoteRuns(await connected()),
  };
}
