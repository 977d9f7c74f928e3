import { existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { unzipSync, zipSync } from "fflate";
import { parquetReadObjects } from "hyparquet";
import readExcelFile from "read-excel-file/node";
import { expect, test } from "vitest";
import writeExcelFile from "write-excel-file/node";
import { domainWith } from "../../src/analyses/domain.ts";
import { planStudy } from "../../src/api/plan-study.ts";
import { inspectCase } from "../../src/results/inspect/inspect.ts";
import { openFolder } from "../../src/run-folder/folder.ts";
import { prepareAgain } from "../../src/runs/migrate.ts";
import { cli } from "../support/cli.ts";
import { fileOf, records, runOwn, textRows } from "../support/own-studies.ts";
import { fingerprint, scratch } from "../support/scratch.ts";

const PIERS =
  "id,period,yieldCoefficient,model,capacity\nA,0.5,0.1,takeda,0.12\nB,0.8,0.05,bilinear,0.2\nC,0.25,0.2,clough,0.03\n";
const planOf = (content, study = {}, name = undefined) =>
  planStudy({ records, analysis: "constant-strength", inventory: fileOf(content, name), ...study });
const outputsOf = ({ record, peakDisplacement, residualDisplacement, inputEnergy }) => [
  record,
  peakDisplacement,
  residualDisplacement,
  inputEnergy,
];

test("each row gives what a study of that pier alone does, and its other columns reach the tables", async () => {
  const damping = [0.02, 0.1];
  const tables = { check: { summarize: "peakDisplacement / capacity", by: ["id", "damping"] } };
  const all = await runOwn({ inventory: fileOf(PIERS), parameters: { damping }, tables });
  expect(all.cases).toBe(18);
  for (const [id, period, yieldCoefficient, model, capacity] of [
    ["A", 0.5, 0.1, "takeda", 0.12],
    ["B", 0.8, 0.05, "bilinear", 0.2],
    ["C", 0.25, 0.2, "clough", 0.03],
  ]) {
    const { rows } = await runOwn({ parameters: { period, yieldCoefficient, model, damping } });
    const own = all.rows.filter((row) => row.id === id);
    expect(own.map(outputsOf)).toEqual(rows.map(outputsOf));
    expect(own[0].unloadingExponent).toBe(rows[0].unloadingExponent ?? null);
    const peaks = rows.filter((row) => row.damping === 0.1).map((row) => row.peakDisplacement);
    expect(all.tables.check.rows.find((row) => row.id === id && row.damping === 0.1).max).toBeCloseTo(
      Math.max(...peaks) / capacity,
      10,
    );
  }
  const inspected = await inspectCase(all.folder, { record: "r1.csv", set: ["id=B", "damping=0.1"] });
  expect(inspected.case).toMatchObject({ inventoryRow: 2, period: 0.8, damping: 0.1 });
});

const PLAIN = "id,period,damping,yieldCoefficient,capacity\nP1,0.5,0.02,0.1,0.12\nP2,1.25,0.05,0.3,0.2\n";
const workbookOf = (...sheets) => writeExcelFile(sheets.map(([sheet, data]) => ({ sheet, data }))).toBuffer();
const CELLS = PLAIN.trim()
  .split("\n")
  .map((line) => line.split(",").map((cell) => Number(cell) || cell));

test.each([
  ["units", "id,Period (ms),damping [%],Yield coefficient (g),capacity (mm)\nP1,500,2,0.1,120\nP2,1250,5%,0.3,200"],
  ["a row of units", "id,period,damping,yield_coefficient,capacity\n-,s,%,-,cm\nP1,0.5,2,0.1,12\nP2,1.25,5,0.3,20"],
  [
    "semicolons",
    "Piers, 2026\n\nid;period;damping;yieldCoefficient;capacity\nP1;0,5;2 %;0,1;0,12\n;;;;\nP2;1,25;0,05;0,3;0,2",
  ],
  [
    "full-width digits",
    "id,ｐｅｒｉｏｄ（秒）,damping,yieldCoefficient,capacity\nP1,０．５,0.02,0.1,0.12\nP2,1.25,0.05,0.3,0.2",
  ],
  ["tabs in UTF-16", Buffer.from(`\ufeff${PLAIN.replaceAll(",", "\t")}`, "utf16le")],
  ["a workbook", await workbookOf(["Notes", [["From the survey"]]], ["Piers", [["Line 4"], ...CELLS]])],
])("an inventory with %s is read the same", async (_, content) => {
  const [{ rows }, plain] = [await runOwn({ inventory: fileOf(content) }), await runOwn({ inventory: fileOf(PLAIN) })];
  expect(rows).toEqual(plain.rows);
});

const building = (storey) => ({
  analysis: "shear-building",
  parameters: { loading: "earthquake" },
  structure: { storeys: [{ mass: 1e5, stiffness: 2e7, yieldForce: 1e5, ...storey }] },
});

/** The workbook with an error in place of the number 777. */
function withError(bytes) {
  const parts = unzipSync(bytes);
  const sheet = "xl/worksheets/sheet1.xml";
  parts[sheet] = Buffer.from(String(Buffer.from(parts[sheet])).replace(/( t="n")?><v>777</, ' t="e"><v>#REF!<'));
  return zipSync(parts);
}

test("a workbook's cells are what it shows: percentages, codes, and merged cells under a heading of two rows", async () => {
  const [percent, code, merged] = [
    (value) => ({ value, format: "0.0%" }),
    (value) => ({ value, format: "000" }),
    (value) => ({ value, rowSpan: 2 }),
  ];
  const content = await workbookOf([
    "Piers",
    [
      [],
      [null, merged("id"), merged("route"), "period", merged("yieldCoefficient"), "damping", "left"],
      [null, null, null, "(s)", null, "(%)", "(%)"],
      [null, code(7), merged("North"), 0.5, merged(0.2), percent(0.07), percent(1)],
      [null, code(12), null, 1, null, 5, percent(0.85)],
    ],
  ]);
  const { folder } = await runOwn({ inventory: fileOf(content) });
  expect(textRows(join(folder, "cases.csv")).slice(0, 2)).toMatchObject([
    { id: "007", route: "North", yieldCoefficient: "0.2", damping: "0.07", left: "1" },
    { id: "012", route: "North", yieldCoefficient: "0.2", damping: "0.05", left: "0.85" },
  ]);
});

const tableOf = (summarize) => ({ tables: { t: { summarize } } });

test.each([
  [PLAIN.replace("1.25", "1.2S"), {}, /piers.csv:3: period "1.2S" is not a number/],
  [PLAIN.replace("0.05", "5"), {}, /piers.csv:3: damping 5 is a ratio; for 5% write 0.05/],
  [PLAIN.replace("1.25", ""), {}, /piers.csv:3: period is blank; fill it in/],
  [PLAIN.replace("0.05", "-"), {}, /piers.csv:3: damping is blank/],
  [PLAIN.replace("0.05", "0,05"), {}, /piers.csv:3: this row has 6 cells/],
  [PIERS.replace("clough", "clugh"), {}, /piers.csv:4: model "clugh" is not known; did you mean clough/],
  [PLAIN.replace("period", "period (Hz)"), {}, /"Hz", and period is in s/],
  [PLAIN.replace("yieldCoefficient", "yieldCoefficient (gal)"), {}, /"gal", and yieldCoefficient has no unit/],
  [PLAIN.replace("capacity", "Period"), {}, /piers.csv:1: .* both give period/],
  [PLAIN.replace("capacity", "status"), {}, /makes a column status of its own/],
  [PLAIN.replace("period", "T"), {}, /period is missing; .*it has id, T, /],
  [
    PLAIN.replace(",0.2\n", ",TBD\n"),
    tableOf("achievedDuctility > capacity"),
    /piers.csv:3: capacity "TBD" is not a number/,
  ],
  [
    PLAIN.replace(",0.2\n", ",\n"),
    { parameters: { postYieldRatio: "= capacity" } },
    /piers.csv:3: postYieldRatio has no value.*capacity is blank/,
  ],
  [PLAIN, { parameters: { postYieldRatio: "= 6 * capacity" } }, /piers.csv:3: postYieldRatio 1.2 .*capacity is 0.2/],
  [PLAIN, { tables: { t: { ratio: "inputEnergy", baseline: { id: "P1" } } } }, /goes with inventoryRow/],
  ["id,period,yieldCoefficient\n", {}, /no row under this heading/],
  ["a,b\n1,2\n", {}, /no heading was found/],
  [await workbookOf(["East", CELLS], ["West", CELLS]), {}, /sheets East, West could each be meant/],
  [
    await workbookOf(["Piers", [CELLS[0], ["P1", 1, { type: "Formula", value: "0.1*2" }, 0.2]]]),
    { parameters: { damping: 0.02 } },
    /piers.csv:2: damping "#UNCALCULATED" is not a number; mend its formula/,
  ],
  [
    withError(
      await workbookOf([
        "Piers",
        [
          [...CELLS[0], "unloadingExponent"],
          [...CELLS[1], 777],
        ],
      ]),
    ),
    {},
    /piers.csv:2: unloadingExponent "#REF!"/,
  ],
  [
    "period,Py (kN),W (t)\n1,1000,500",
    { parameters: { yieldCoefficient: "= Py / W" } },
    /has no unit, and its formula gives N\/kg/,
  ],
  ["W (kN)\n4903", building({ mass: "= W" }), /mass is in kg, and its formula gives N.*9.80665/],
  ["beta,id\n0.3,a\n,b", building({ unloadingExponent: "= beta" }), /piers.csv:3: .*unloadingExponent is empty/],
])("a bad inventory is refused: %#", async (content, study, message) => {
  await expect(planOf(content, study)).rejects.toMatchObject({
    name: "InputError",
    message: expect.stringMatching(message),
  });
});

test("one bad row among thousands exits 2, and no folder is made", async () => {
  const rows = Array.from({ length: 5000 }, (_, i) => `${i === 3456 ? -1 : 1e5},2e7`);
  const storeys = [{ mass: "= mass", stiffness: "= stiffness", yieldForce: 1e5 }];
  const study = { records, analysis: "shear-building", structure: { storeys }, parameters: { loading: "earthquake" } };
  const cwd = scratch({ "s.json": JSON.stringify(study), "b.csv": `mass,stiffness\n${rows.join("\n")}` });
  const { code, stderr } = await cli(["run", "s.json", "--inventory", "b.csv", "--out", "o"], { cwd });
  expect([code, stderr, existsSync(join(cwd, "o"))]).toEqual([2, expect.stringMatching(/b.csv:3458: .*mass/), false]);
});

test.each([
  [PLAIN.replace("damping", "dampng"), {}, /"dampng" is only carried along, and does not set damping/],
  [PLAIN.replace("damping", "減衰比"), {}, /does not set damping/],
  [PLAIN.replace("P2", "P1"), {}, /piers.csv:3: id "P1" is that of line 2 too/],
  [PLAIN.replace("P2", "Average"), {}, /the row "Average" is read like any other/],
  [PLAIN, { parameters: { damping: [0.1, 0.2] } }, /damping has no effect: the inventory has a column/],
  [PLAIN.replace("capacity", "distance"), tableOf("distance"), /hides the records' own distance/],
  [PLAIN.replace("capacity", "capacity (shaku)"), tableOf("capacity"), /not in a known unit/],
  [PLAIN.replace("damping", "damping (%)"), {}, /its 0.02 is read as 0.02%/],
  [
    "period;yieldCoefficient;capacity\n0,5;0,3;1.125",
    tableOf("capacity"),
    /piers.csv:2: capacity 1.125 is read as 1125/,
  ],
  [PLAIN.replace(",0.2\n", ",\n"), tableOf("capacity"), /piers.csv:3: capacity is blank here/],
  [
    "m (t),model\n100,takeda",
    building({ mass: "= m" }),
    /"model" is only carried along, and sets nothing in the structure/,
  ],
  [PLAIN.replace("P1", "1.1").replace("P2", "1.10"), tableOf("id == 1.10"), /equals the texts 1.1 and 1.10/],
  [`damping,0.3\n${PLAIN}`, {}, /piers.csv:2: this is taken for the heading/],
])("a likely mistake is reported: %#", async (content, study, message) => {
  expect((await planOf(content, study)).notices.join("\n")).toMatch(message);
});

test("the study fills a column's blanks, and a variant or --set replaces it, each with a warning", async () => {
  const inventory = fileOf(PLAIN.replace("0.05", ""));
  const variants = [{ case: "now" }, { case: "damped", parameters: { damping: 0.3 } }];
  const filled = await runOwn({ inventory, parameters: { damping: "= 0.1 / period" }, variants });
  expect(filled.rows.slice(0, 4).map(({ damping }) => damping)).toEqual([0.02, 0.08, 0.3, 0.3]);
  expect(filled.said).toMatch(/blank in 1 row.*\n.*replaces the inventory's column/);
  const set = await runOwn({ inventory }, { set: ["damping==min(0.07, period / 10)"] });
  expect([set.rows[0].damping, set.rows[1].damping, set.said]).toEqual([
    0.05,
    0.07,
    expect.stringMatching(/--set damping replaces/),
  ]);
  const rules = await runOwn({
    inventory: fileOf(
      "model,period,yieldCoefficient,unloadingExponent\ntakeda,1,0.1,\nclough,1,0.1,0.3\nbilinear,1,0.1,-",
    ),
  });
  expect(rules.rows.slice(0, 3).map((row) => row.unloadingExponent)).toEqual([0.4, 0.3, null]);

  // A later release makes the job again with no file.
  rmSync(inventory);
  for (const { folder, id } of [filled, set])
    expect((await prepareAgain(await openFolder(folder), domainWith())).id).toBe(id);
});

test("text stays text, as it was typed, in every output", async () => {
  const ids = [
    "007",
    "1.10",
    "1E3",
    "=SUM(A1)",
    "<script>x</script>",
    "Ｐ－１ ①",
    "a; b | c",
    "__proto__",
    "constructor",
    "_x0041_",
    "-2+3",
  ];
  const inventory = fileOf(`id,period,yieldCoefficient\n${ids.map((id) => `${id},1,0.1`).join("\n")}`);
  const tables = { t: { summarize: "peakDisplacement", by: ["id"], pivot: { rows: [], columns: ["id"] } } };
  const { folder, tables: made } = await runOwn({ inventory, tables }, { report: true, xlsx: true, parquet: true });
  const read = (name) => readFileSync(join(folder, name));
  const guarded = ids.map((id) => (/^[=-]/.test(id) ? `'${id}` : id));
  const idsIn = (rows) => rows.slice(0, ids.length).map(({ id }) => id);
  expect(idsIn(textRows(join(folder, "cases.csv")))).toEqual(guarded);
  expect(idsIn(await parquetReadObjects({ file: new Uint8Array(read("cases.parquet")).buffer }))).toEqual(ids);
  expect(idsIn(made.t.rows).sort()).toEqual(ids.toSorted());
  expect(idsIn(textRows(join(folder, "tables/t.csv"))).sort()).toEqual(guarded.toSorted());
  const { data } = (await readExcelFile(read("tables.xlsx"))).find(({ sheet }) => sheet === "t");
  expect(
    data
      .slice(2)
      .map(([id]) => id.replace("_x005F", ""))
      .sort(),
  ).toEqual(ids.toSorted());
  for (const page of ["report.html", "tables/t.md", "tables/t-wide.md"])
    expect(String(read(page))).not.toContain("<script>x");
  const numerals = await runOwn({
    inventory: fileOf("pier no,period,yieldCoefficient\n1.1,1,0.1\n1.10,1,0.1"),
    tables: { t: { summarize: "period", by: ["pier_no"] } },
  });
  expect(numerals.tables.t.rows.map((row) => row.pier_no)).toEqual(["1.1", "1.10"]);
});

test("--reuse solves only the rows that are new or changed, wherever they stand", async () => {
  const study = {
    parameters: { damping: "= 0.02 / period", postYieldRatio: [0, 0.1] },
    tables: { t: { summarize: "peakDisplacement / capacity", by: ["id"] } },
  };
  const first = await runOwn({ ...study, inventory: fileOf(PIERS) });
  const inventory = fileOf(
    "id,period,yieldCoefficient,model,capacity,route\nN,0.5,0.1,clough,1,x\nC2,0.25,0.2,clough,0.04,x\nB,0.8,0.06,bilinear,0.2,y\nA,0.5,0.1,takeda,0.12,y\n",
  );
  const [again, fresh] = [
    await runOwn({ ...study, inventory }, { reuse: first.folder }),
    await runOwn({ ...study, inventory }),
  ];
  expect(again.work).toEqual({ reused: 12, solved: 12, resumed: 0 });
  expect(fingerprint(again.folder)).toEqual(fingerprint(fresh.folder));
  const other = await runOwn(
    { inventory, parameters: { ...study.parameters, damping: "= 0.01 / period" } },
    { reuse: first.folder },
  );
  expect(other.work.reused).toBe(0);
});
