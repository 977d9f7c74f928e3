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

async function fetchRemote(connection: Connection, { name, id, folder }: NamedRun, options: FetchOptions) {
  const { status, solved, cases, failures, cost } = await remoteStatus(connection, id);
  if (status === "detached" || status === "running")
    throw new Error(
      `${id} has ${grouped(solved)} of ${counted(cases, "case")} so far. Fetch it later, or take it over with: quakesweep resume ${shellWord(name)} --runner ${runnerOf(connection)}`,
    );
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
