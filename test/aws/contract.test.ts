import { afterAll, describe, expect, test, vi } from "vitest";
import { domainWith } from "../../src/analyses/domain.ts";
import { connect } from "../../src/aws/connect.ts";
import { startEmulator } from "../../src/aws/emulated.ts";
import { lambdaExecutor } from "../../src/aws/lambda-executor.ts";
import { bucketStorage } from "../../src/aws/s3-store.ts";
import { engineVersion } from "../../src/common/version.generated.ts";
import { WorkerPool } from "../../src/local/worker-pool.ts";
import { loadStudy } from "../../src/study/load/load.ts";
import { prepare } from "../../src/study/prepare.ts";
import { RecordBuffer } from "../../src/study/record-buffer.ts";
import { encodeJob } from "../../src/sweep/job/job.ts";
import { writePages } from "../../src/sweep/job/pages.ts";
import { Reducer } from "../../src/sweep/reduce/reducer.ts";
import { folderStorage, folderStore } from "../../src/sweep/store/folder-store.ts";
import { storeInputs } from "../../src/sweep/store/inputs.ts";
import { Listing } from "../../src/sweep/store/listing.ts";
import { readerOf } from "../../src/sweep/store/run.ts";
import { inFolder } from "../../src/sweep/store/store.ts";
import { useEmulator } from "../support/emulated.ts";
import { scratch } from "../support/scratch.ts";

const aws = useEmulator();

async function connection() {
  for (const [name, value] of Object.entries(aws.env)) if (name.startsWith("AWS_")) vi.stubEnv(name, value);
  return connect({});
}

let own = null;
function emulated() {
  own ??= startEmulator({ emulatorDir: scratch() }, []).then((emulator) => connect({ emulator }));
  return own;
}
afterAll(async () => (await own)?.emulator.close());

let stores = 0;
const text = (bytes) => bytes && Buffer.from(bytes).toString();

describe.each([
  ["folder", async () => folderStore(scratch())],
  ["S3", async () => inFolder((await connection()).bucket, `partial/test-${stores++}/shards/`)],
  ["emulated S3", async () => inFolder((await emulated()).bucket, `partial/test-${stores++}/shards/`)],
])("the %s store", (kind, open) => {
  test("gives back the bytes, and nothing for a missing key", async () => {
    const store = await open();
    const bytes = Uint8Array.from({ length: 70_000 }, (_, i) => i);
    await store.create("a/b", bytes);
    expect([Buffer.from(await store.get("a/b")).equals(bytes), await store.size("a/b")]).toEqual([true, 70_000]);
    expect([await store.get("a/c"), await store.size("a/c"), await store.list("none/")]).toEqual([
      undefined,
      undefined,
      [],
    ]);
  });

  test("keeps the first of several creates, and the last of several replaces", async () => {
    const store = await open();
    await store.create("k", Buffer.from("first"));
    await Promise.all(["second", "third"].map((value) => store.create("k", Buffer.from(value))));
    expect(text(await store.get("k"))).toBe("first");
    await store.replace("k", Buffer.from("new"));
    expect(text(await store.get("k"))).toBe("new");
  });

  test("lists a folder past a page of 1,000, with its subfolders", async () => {
    const store = await open();
    const names = Array.from({ length: 1005 }, (_, i) => `k${i}`);
    await Promise.all([...names, "sub/x", "sub/y"].map((name) => store.create(`f/${name}`, Buffer.from(name))));
    expect((await store.list("f/")).sort()).toEqual([...names, "sub/"].sort());
    const listing = new Listing(inFolder(store, "f/"), "k0");
    const parts = [await listing.before("k5"), await listing.before("k5"), await listing.before("l")];
    expect(parts).toEqual([
      names.filter((name) => name > "k0" && name < "k5").sort(),
      [],
      names.filter((name) => name >= "k5").sort(),
    ]);
  });

  test("removes a key, twice without complaint", async () => {
    const store = kind === "S3" ? inFolder((await connection()).bucket, "runs/removal/") : await open();
    await store.create("cancelled", Buffer.from("x"));
    await store.remove("cancelled");
    await store.remove("cancelled");
    expect(await store.list("")).toEqual([]);
  });
});

async function threads() {
  const folder = scratch();
  return { executor: new WorkerPool(folder, 2), storageOf: () => folderStorage(folder) };
}

async function functions() {
  const { deployment, bucket } = await connection();
  return { executor: lambdaExecutor(deployment, 2), storageOf: (id) => bucketStorage(bucket, id) };
}

describe.each([
  ["thread", threads],
  ["Lambda", functions],
])("the %s executor", (_, open) => {
  async function withRun(name, use) {
    const { executor, storageOf } = await open();
    const buffer = new RecordBuffer();
    const study = {
      name,
      records: [{ synthetic: "crustal", count: 1 }],
      analysis: "elastic-spectrum",
      parameters: { period: [0.5, 1, 2] },
    };
    const { id, plan } = await prepare(await loadStudy(study), domainWith(), { buffer });
    const run = { id, plan, storage: storageOf(id) };
    await run.storage.run.create("job.json", encodeJob(plan.job));
    await writePages(run, new Reducer(plan, domainWith().vocabulary), 0);
    await storeInputs(run, (hash) => buffer.get(hash));
    const invoke = (changes, signal = new AbortController().signal) =>
      executor.invoke(
        {
          kind: "shard",
          runId: id,
          engine: engineVersion,
          page: { level: 0, index: 0 },
          range: { start: 0, end: 3 },
          ...changes,
        },
        signal,
      );
    await use(run, invoke).finally(() => executor.close());
  }

  test("stores a shard and answers with a small receipt, however often it is invoked", () =>
    withRun("twice", async (run, invoke) => {
      expect(await Promise.all([invoke(), invoke()])).toEqual([
        { milliseconds: expect.any(Number) },
        { milliseconds: expect.any(Number) },
      ]);
      expect(await run.storage.shards.list("")).toEqual(["0000000000-0000000003"]);
      expect((await (await readerOf(run)).read({ start: 0, end: 3 })).columns[0].every((sd) => sd > 0)).toBe(true);
    }));

  test("tells a task's failure from a fault that every task would meet", () =>
    withRun("failing", async (run, invoke) => {
      await expect(invoke({ runId: "none-000000000000" })).rejects.toMatchObject({
        kind: "failed",
        message: expect.stringMatching(/job of none-0+ is missing/),
      });
      await expect(invoke({ engine: "0.0.1" })).rejects.toMatchObject({
        kind: "fatal",
        message: expect.stringMatching(/engine 0.0.1/),
      });
      expect(await run.storage.shards.list("")).toEqual([]);
    }));

  test("gives up waiting when told to", () =>
    withRun("aborted", async (_run, invoke) => {
      const controller = new AbortController();
      const pending = invoke({}, controller.signal);
      controller.abort();
      await expect(pending).rejects.toMatchObject({ name: "TaskError" });
    }));
});
