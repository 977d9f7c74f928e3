// A run is named by its folder, or by its id: under runs/, or with the AWS runner in the stack's bucket.

import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { Connection } from "../aws/connect.ts";
import { shellWord } from "../common/display.ts";
import { InputError } from "../common/errors.ts";
import { counted, grouped } from "../common/words.ts";
import { conclude } from "../results/conclude.ts";
import { DEFAULT_PARENT, findFolder, readManifest } from "../results/folder.ts";
import { MANIFEST_KEY } from "../results/manifest.ts";
import type { RunResult } from "../results/result.ts";
import { type RunStatus, solvedIn, statusOf } from "../results/status.ts";
import { requestCancel } from "../sweep/cancellation.ts";
import { folderStorage } from "../sweep/folder-store.ts";
import type { ExecutionOptions } from "./options.ts";

type Where = Pick<ExecutionOptions, "runner" | "stack" | "region">;
type Found =
  | { readonly id: string; readonly folder: string | undefined; readonly connection: Connection }
  | { readonly folder: string; readonly connection?: undefined };

// The AWS SDK loads only for a run that is on AWS.
const remoteRuns = (): Promise<typeof import("../aws/remote-runs.ts")> => import("../aws/remote-runs.ts");
const connect = async (where: Where): Promise<Connection> => (await import("../aws/connect.ts")).connect(where);

async function find(name: string, where: Where, remoteByDefault = false): Promise<Found> {
  const folder = findFolder(name);
  if (!folder) {
    if (where.runner === "aws" || (remoteByDefault && !where.runner))
      return { id: name, folder, connection: await connect(where) };
    throw new InputError(
      `${name}: there is no such run here; quakesweep runs lists them, and --runner aws looks on AWS`,
    );
  }
  const { id, aws, runner, status } = await readManifest(folderStorage(folder).run, folder);
  const remote = (where.runner ?? (status === "complete" && !remoteByDefault ? "local" : runner)) === "aws";
  return remote
    ? {
        id,
        folder,
        connection: await connect({ stack: where.stack ?? aws?.stack, region: where.region ?? aws?.region }),
      }
    : { folder };
}

async function folderStatus(folder: string): Promise<RunStatus> {
  const storage = folderStorage(folder);
  const manifest = await readManifest(storage.run, folder);
  return { ...statusOf(manifest, await solvedIn(storage, manifest.cases)), folder };
}

export async function runStatus(name: string, where: Where = {}): Promise<RunStatus> {
  const found = await find(name, where);
  return found.connection
    ? { ...(await (await remoteRuns()).remoteStatus(found.connection, found.id)), folder: found.folder }
    : folderStatus(found.folder);
}

export async function listRuns(parent: string = DEFAULT_PARENT, where: Where = {}): Promise<RunStatus[]> {
  if (where.runner === "aws") return (await remoteRuns()).remoteRuns(await connect(where));
  const folders = existsSync(parent)
    ? [
        parent,
        ...readdirSync(parent)
          .sort()
          .map((name) => join(parent, name)),
      ]
    : [];
  return Promise.all(folders.filter((folder) => existsSync(join(folder, MANIFEST_KEY))).map(folderStatus));
}

/** Stops whatever is working on a run. What is solved is kept. */
export async function cancelRun(name: string, where: Where = {}): Promise<RunStatus> {
  const found = await find(name, where);
  if (found.connection) await (await remoteRuns()).cancelRemote(found.connection, found.id);
  else await requestCancel(folderStorage(found.folder).run);
  return runStatus(name, where);
}

/** The folder of a run, made from the bucket if there is none here. */
export async function folderFor(name: string, options: Where & { readonly out?: string }): Promise<string> {
  if (findFolder(name) || options.runner !== "aws") return name;
  return (await (await remoteRuns()).checkOut(await connect(options), name, options.out)).local.folder;
}

/** Brings a finished run from AWS into a folder, with all its outputs. */
export async function fetchRun(
  name: string,
  options: ExecutionOptions & { readonly out?: string } = {},
): Promise<RunResult> {
  const began = performance.now();
  const found = await find(name, options, true);
  if (!found.connection) throw new InputError(`${name}: this run was made here, so there is nothing to fetch`);
  const { checkOut, remoteStatus } = await remoteRuns();
  const { status, solved, cases, failures, cost } = await remoteStatus(found.connection, found.id);
  if (status === "detached" || status === "running") {
    throw new Error(
      `${found.id} has ${grouped(solved)} of ${counted(cases, "case")} so far. Fetch it later, or take it over with: quakesweep resume ${shellWord(name)} --runner aws`,
    );
  }
  const { remote, local } = await checkOut(found.connection, found.id, options.out ?? found.folder);
  const reduction =
    status === "complete" ? await (await import("../aws/transfer.ts")).download(remote, local) : undefined;
  return conclude(local, { status, reduction, failures, cost, solved: 0 }, began, options);
}
