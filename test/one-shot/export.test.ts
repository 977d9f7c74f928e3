import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { exportRecords, listRecords } from "../../src/index.ts";
import { cli } from "../support/cli.ts";
import { asCsv, contentsOf, noise, scratch } from "../support/scratch.ts";
import { describeShared, shared } from "../support/shared.ts";

async function expectSameBack({ records, files }, folder) {
  const back = (await listRecords([folder])).records;
  const essence = ({ id, origin, format, jmaIntensity, recording, ...rest }) => ({ vertical: false, ...rest });
  expect(records.length).toBeGreaterThan(0);
  expect(files.map((file) => essence(back.find(({ id }) => id === basename(file))))).toEqual(records.map(essence));
}

test("a processed record reads back the same, with the facts of a site table as text", async () => {
  const cwd = scratch({
    "in/a_UD.csv": asCsv(noise(1, 600, 1 / 300)),
    "in/=b.csv": asCsv(noise(2)),
    "sites.csv": 'record,event,avs30\n=b.csv,"=1+1, ""能登""",250\n',
  });
  const out = join(cwd, "out");
  const exported = await exportRecords(join(cwd, "in"), out, {
    filter: { highPass: 0.5 },
    scale: -2,
    sites: join(cwd, "sites.csv"),
  });
  expect(exported.records[0].event).toBe('=1+1, "能登"');
  await expectSameBack(exported, out);
  expect(readFileSync(exported.files[0], "utf8")).not.toMatch(/(?:^|,)"?=/m);
});

test("a synthetic record stays synthetic", async () => {
  const out = scratch();
  await expectSameBack(
    await exportRecords("synthetic:crustal", out, { trim: { to: 1 }, select: { pga: { min: 3.7 } } }),
    out,
  );
});

describeShared("real records", () => {
  test.each(["knet", "jma", "peer"])("of %s read back the same", async (format) => {
    const out = scratch();
    await expectSameBack(await exportRecords(shared("records/formats", format), out, { skipBad: true }), out);
  });
});

test("an export replaces an earlier one, but no input and no other file", async () => {
  const cwd = scratch({ "in/a.csv": asCsv(noise(1)), "in/b/a.txt": asCsv(noise(2)) });
  for (const _ of ["new", "again"]) expect((await cli(["records", "in", "--export", "out"], { cwd })).code).toBe(0);
  expect(readdirSync(join(cwd, "out"))).toHaveLength(2);
  const before = contentsOf(cwd);
  for (const folder of ["in", "out"])
    expect(await cli(["records", folder, "--scale", "2", "--export", folder], { cwd })).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/left alone/),
    });
  expect(contentsOf(cwd)).toEqual(before);
});

test("an exported file that was cut short, or given another step, is refused", async () => {
  const cwd = scratch({ "a.csv": asCsv(noise(1)) });
  const { files } = await exportRecords(join(cwd, "a.csv"), join(cwd, "out"));
  const text = readFileSync(files[0], "utf8");
  for (const damaged of [text.slice(0, text.length / 2), text.replace("# dt,0.01", "# dt,0.02")]) {
    writeFileSync(files[0], damaged);
    expect((await listRecords(files)).skipped).toMatchObject([
      { kind: "bad", reason: expect.stringMatching(/not the 600 samples/) },
    ]);
  }
});

test("an export keeps the recordings that folders told apart", async () => {
  const names = ["one", "two"].flatMap((folder) => ["NS", "EW", "UD"].map((axis) => `in/${folder}/${axis}.csv`));
  const cwd = scratch(Object.fromEntries(names.map((name, i) => [name, asCsv(noise(i))])));
  const intensitiesOf = ({ records }) =>
    Object.fromEntries(records.map(({ hash, jmaIntensity }) => [hash, jmaIntensity]));
  const before = intensitiesOf(await exportRecords(join(cwd, "in"), join(cwd, "out")));
  expect(new Set(Object.values(before)).size).toBe(2);
  expect(intensitiesOf(await listRecords([join(cwd, "out")]))).toEqual(before);
});
