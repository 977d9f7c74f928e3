import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { inventoryIn } from "../support/inventories.ts";
import { fileOf, runOwn } from "../support/own-studies.ts";
import { workbook } from "../support/workbooks.ts";

const PIERS = { id: ["P1", "P2", "P3"], period: [0.45, 0.8, 1.2], yieldCoefficient: [0.42, 0.3, 0.22] };
const CLEAN = { ...PIERS, capacity: [0.11, 0.19, 0.1] };
const HEAD = ["id", "period (s)", "yieldCoefficient", "capacity (mm)"];
const ROWS = [
  ["P1", 0.45, 0.42, 110],
  ["P2", 0.8, 0.3, 190],
  ["P3", 1.2, 0.22, 100],
];
const csv = (...rows) => rows.map((row) => row.join(",")).join("\n");
const sjis = (text) => iconv.encode(text, "cp932");
const under = (heading) => [[...HEAD.slice(0, 3), heading], ...ROWS];
const formatted = (heading, formatOf, scale = 1) =>
  workbook([
    under(heading)[0],
    ...ROWS.map((row, i) => [...row.slice(0, 3), { value: scale * row[3], format: formatOf(i) }]),
  ]);
const WITH_YIELD = ROWS.map((row) => row.toSpliced(3, 0, 20));
const TWO_ROWS = [[...HEAD.slice(0, 3), "Displacement (mm)"], ["", "", "", "yield", "capacity"], ...WITH_YIELD];

const MERGED_UNIT = [[...HEAD.slice(0, 3), "yield", "capacity"], ["", "", "", "mm"], ...WITH_YIELD];

describe("units", () => {
  test.each([
    ...["capacity (in mm)", "capacity [unit: mm]", "capacity（単位：ｍｍ）", "capacity_mm", "Capacity in mm"].map(
      (heading) => [heading, csv(...under(heading))],
    ),
    ["period_s", csv(["id", "period_s", ...HEAD.slice(2)], ...ROWS)],
    ["a format", formatted("capacity", () => '0" mm"')],
    ["an escaped format", formatted("capacity", () => "#,##0.0\\ \\m\\m;[Red]\\-0")],
    ["a format that repeats the heading", formatted("capacity (mm)", (i) => (i ? 'General"mm"' : undefined))],
    ["a format in thousands", formatted("capacity", () => '0,"mm"', 1000)],
    ["a merged heading above", workbook(TWO_ROWS, { merges: ["A1:A2", "B1:B2", "C1:C2", "D1:E1"] })],
    ["a row of symbols", csv(["id", "固有周期", "降伏震度", "capacity"], ["", "T (s)", "khy", "δa (mm)"], ...ROWS)],
    ["symbols beside a bare unit", csv(["id", "period", "降伏震度", "capacity"], ["", "T (s)", "khy", "mm"], ...ROWS)],
    ["a merged unit", workbook(MERGED_UNIT, { merges: ["D2:E2"] })],
    ["a group above", csv(["", "", "", "Limit (mm)"], ...under("capacity"))],
    [
      "an unknown unit in its row",
      csv([...under("capacity")[0], "built"], ["", "s", "-", "mm", "year"], ...ROWS.map((row) => [...row, 1975])),
    ],
    ["Japanese dashes", sjis(csv(["id", "period", "yieldCoefficient", "capacity"], ["―", "sec", "―", "mm"], ...ROWS))],
  ])("%s gives the clean values", async (_, content) => {
    expect(await inventoryIn(content)).toMatchObject({ values: CLEAN, units: { capacity: "m" }, warnings: [] });
  });

  test.each(["Displacement (mm)", "変位　単位：mm"])(
    "in a CSV file, the reach of the group %s is told",
    async (group) => {
      const { values, warnings } = await inventoryIn(csv(TWO_ROWS[0].with(3, group), ...TWO_ROWS.slice(1)));
      expect(values).toMatchObject(CLEAN);
      expect(warnings).toEqual([expect.stringMatching(/is applied to "capacity" too/)]);
    },
  );

  test("a stiffness in kN/m is converted", async () => {
    const parameters = { period: "= 2 * pi * sqrt(mass / k)" };
    const { values } = await inventoryIn("mass (t),k (in kN/m)\n400,25000", { parameters });
    expect(values).toEqual({ mass: [4e5], k: [2.5e7] });
  });

  test.each([
    [formatted("capacity (m)", () => '0" mm"'), /line 2 is formatted to show "mm", and its heading says "m"/],
    [formatted("capacity", (i) => (i ? '0" mm"' : '0" cm"')), /line 3 is formatted to show "mm", and that of line 2/],
    [formatted("capacity", (i) => (i ? '0" mm"' : undefined)), /line 2 is formatted to show no unit/],
    [workbook([["period"], [{ value: 2, format: '0.0" Hz"' }]]), /"Hz", and period is in s/],
    ["period (shaku)\n1", /"shaku", which is not a known unit, and period is in s/],
  ])("a unit that does not fit is an error: %#", (content, message) =>
    expect(inventoryIn(content)).rejects.toThrow(message),
  );

  test.each([
    [formatted("capacity", () => '0"寸"'), /not in a known unit \(寸\)/],
    [csv(...under("capacity (cm mm)")), /not in a known unit/],
    [csv(...under("capacity (×10 mm)")), /not in a known unit/],
    [csv(["", "", "", "(単位:mm)"], ...under("capacity")), /the unit in "\(単位:mm\)" is not applied/],
    [csv(...under("capacity"), ["※ 単位は mm"]), /any unit in it is not applied/],
    [
      csv(["", "", "", "Displacement (mm)"], [...HEAD.slice(0, 3), "yield", "capacity"], ...WITH_YIELD),
      /not applied to "capacity"/,
    ],
    [
      workbook([["", "", "", "Displacement (mm)"], [...HEAD.slice(0, 3), "yield", "capacity"], ...WITH_YIELD]),
      /not applied to "capacity"/,
    ],
    [
      csv([...under("capacity")[0], "u"], ...ROWS.map((row) => [...row, "mm"])),
      /units in its column "u" are not applied/,
    ],
    [
      csv([...under("capacity")[0], "備考"], [...ROWS[0], "単位: mm"], ROWS[1]),
      /units in its column "備考" are not applied/,
    ],
    [csv(...MERGED_UNIT), /"capacity" has no unit, and the mm beside it is not applied/],
    [csv(HEAD, ["", "s", "-", "cm"], ...ROWS), /read in mm, and not in the cm/],
  ])("a unit that is not applied is named: %#", async (content, message) => {
    expect((await inventoryIn(content)).warnings.join("\n")).toMatch(message);
  });

  test("a formula that reads capacity_mm gets millimetres, with a warning unless it has a factor", async () => {
    const read = (summarize) => inventoryIn(csv(...under("capacity_mm")), { tables: { t: { summarize } } });
    expect(await read("peakDisplacement * 1000 / capacity_mm")).toMatchObject({
      values: { capacity_mm: [110, 190, 100] },
      warnings: [],
    });
    expect((await read("peakDisplacement / capacity_mm")).warnings).toEqual([
      expect.stringMatching(/not converted from mm/),
    ]);
  });
});

describe("headings", () => {
  const JAPANESE = "橋脚名,固有周期(s),降伏震度,減衰定数(%)\nP1,0.8,0.5,5\nP2,0.6,0.4,2";

  test("the manual's Japanese terms set their parameters, and formulas read them by either name", async () => {
    const tables = { t: { summarize: "固有周期 / period + 減衰定数", by: ["橋脚名"] } };
    const { rows, said, tables: made } = await runOwn({ inventory: fileOf(sjis(JAPANESE)), tables });
    expect(rows[1]).toMatchObject({ period: 0.6, yieldCoefficient: 0.4, damping: 0.02 });
    expect(made.t.rows.map(({ mean }) => mean)).toEqual([expect.closeTo(1.05, 12), expect.closeTo(1.02, 12)]);
    expect(said).not.toMatch(/Warning: .*piers/);
  });

  test("a study that gives a parameter by a formula of its Japanese column keeps that formula", async () => {
    const { rows, said } = await runOwn({ inventory: fileOf(JAPANESE), parameters: { period: "= 2 * 固有周期" } });
    expect([rows[0].period, said]).toEqual([1.6, expect.not.stringMatching(/Warning: .*piers/)]);
  });

  test("a mapping picks among competing headings, and keeps the unit", async () => {
    const content = "No.,T_ms,period,khy (L1),khy (L2),δa (mm)\nP1,450,9,0.2,0.42,110";
    const columns = { id: "No.", period: "T_ms", yieldCoefficient: "khy (L2)", capacity: "δa" };
    const { values } = await inventoryIn(content, { columns });
    expect(values).toMatchObject({
      id: ["P1"],
      period: [0.45],
      yieldCoefficient: [0.42],
      capacity: [0.11],
      period_3: [9],
    });
    await expect(inventoryIn(content, { columns: { yieldCoefficient: "khy" } })).rejects.toThrow(
      /fits "khy \(L1\)" and "khy \(L2\)"/,
    );
    await expect(inventoryIn(content, { columns: { damping: "h" } })).rejects.toThrow(/no column is headed so/);
  });

  test("competing headings are an error, and a near miss is named", async () => {
    await expect(inventoryIn("降伏震度,所要降伏震度\n0.2,0.3")).rejects.toThrow(/both give yieldCoefficient/);
    expect((await inventoryIn("period,減衰定数の誤差\n1,0.01")).warnings).toEqual([
      expect.stringMatching(/does not set damping/),
    ]);
  });

  test("a heading may differ in case from a table's name for it", async () => {
    expect((await inventoryIn(csv(["ID", "Period", "YieldCoefficient", "Capacity (mm)"], ...ROWS))).values).toEqual(
      CLEAN,
    );
  });
});

describe("names", () => {
  const namesIn = async (names, tables, heading = "structure") => {
    const content = csv(["route", heading, "period"], ...names.map((name) => ["A", name, 1]));
    return inventoryIn(content, { tables });
  };
  const by = (...names) => ({ t: { summarize: "peakDisplacement", by: names } });

  test.each([[["2E1", "2D1", "3E1"]], [["1.1", "1.10", "1.2"]], [["+1", "1", "1.0"]]])(
    "%j stay as typed",
    async (names) => {
      for (const tables of [by("structure"), {}])
        expect((await namesIn(names, tables)).values.structure).toEqual(names);
      expect((await namesIn([...names, ...names], by("structure"))).values.structure).toEqual([...names, ...names]);
    },
  );

  test("a column that a formula calculates with stays numbers", async () => {
    const tables = { t: { summarize: "peakDisplacement / height", by: ["height"] } };
    expect((await namesIn(["7.50", "10.00"], tables, "height")).values.height).toEqual([7.5, 10]);
  });

  test("measurements that a table groups by stay numbers, and two spellings of one draw a warning", async () => {
    expect(await namesIn(["30.0", "9.5"], by("span"), "span")).toMatchObject({
      values: { span: [30, 9.5] },
      warnings: [],
    });
    const spans = ["7.50", "7.5"];
    expect((await namesIn(spans, by("span"), "span")).warnings).toEqual([
      expect.stringMatching(/"7.50" and "7.5" are different names/),
    ]);
    expect(await namesIn(spans, by("span"), "span (-)")).toMatchObject({ values: { span: [7.5, 7.5] }, warnings: [] });
  });

  test("a ditto mark is the cell above", async () => {
    const { values } = await inventoryIn("route,period\n東名,1\n〃,2\n名神,〃\n同上,3");
    expect(values).toEqual({ route: ["東名", "東名", "名神", "名神"], period: [1, 2, 2, 3] });
  });

  test("quotes come off once", async () => {
    const { values } = await namesIn(['"""A"" and ""B"""', '"""Q"""', "Q"], {});
    expect(values.structure).toEqual(['"A" and "B"', '"Q"', "Q"]);
    expect(
      (
        await inventoryIn(
          workbook([
            ["id", "period"],
            ['"Q"', 1],
          ]),
        )
      ).values.id,
    ).toEqual(['"Q"']);
  });

  test("dotted names do not affect the decimal mark", async () => {
    const rows = ROWS.map(([, ...rest], i) => `1.${i + 1};2.1;12.${i};${rest.join(";").replaceAll(".", ",")}`);
    const { values } = await inventoryIn(
      ["id;line;section;period (s);yieldCoefficient;capacity (mm)", ...rows].join("\n"),
    );
    expect(values).toMatchObject({ ...CLEAN, id: ["1.1", "1.2", "1.3"] });
  });

  test("a repeated name is warned of where a table would pool its rows", async () => {
    expect((await namesIn(["P1", "P1", "P2"], by("pier_id"), "pier_id")).warnings).toEqual([
      expect.stringMatching(/:3: pier_id "P1" is that of line 2/),
    ]);
    const bridges = "bridge,pier,period\nA,P1,1\nA,P2,1\nB,P1,1";
    for (const tables of [by("bridge"), by("bridge", "pier")])
      expect((await inventoryIn(bridges, { tables })).warnings).toEqual([]);
    expect((await inventoryIn(bridges, { tables: by("pier") })).warnings).toEqual([expect.stringMatching(/pools/)]);
  });

  test("a workbook's names and dates are as it shows them", async () => {
    const row = (n, prefix) => [
      { value: n, format: `"${prefix}"0` },
      { value: 0.5, format: '"T="0.0' },
      { value: 34716, format: '[$-411]ggge"年"' },
      { value: 34716, format: "[$-411]ge.m.d" },
    ];
    const { values } = await inventoryIn(workbook([["id", "period", "built", "checked"], row(1, "P"), row(1, "A")]));
    expect(values).toMatchObject({
      id: ["P1", "A1"],
      period: [0.5, 0.5],
      built: ["1995-01-17", "1995-01-17"],
      checked: ["1995-01-17", "1995-01-17"],
    });
  });
});

describe("rows that sum up others", () => {
  const average = (column, value) => ({ value, formula: `AVERAGE(${column}2:${column}4)` });

  test.each([
    ["a total", csv(HEAD, ...ROWS, ["Total (3 piers)", 2.45, 0.94, 400]), 1],
    ["extremes", csv(HEAD, ...ROWS, ["Max", 1.2, 0.42, 190], ["Min", 0.45, 0.22, 100]), 2],
    ["a spaced label", sjis(csv(HEAD, ...ROWS, ["平　均", 0.82, 0.31, 133])), 1],
    ["a bridge's own mean", csv(HEAD, ...ROWS, ["A橋平均", 0.82, 0.31, 133]), 1],
    ["no label", csv(HEAD, ...ROWS, ["", 0.82, 0.31, 133]), 1],
    ["a subtotal", csv(HEAD, ROWS[0], ROWS[1], ["小計", "", "", 300], ROWS[2], ["合計", "", "", 400]), 2],
    ["formulas", workbook([HEAD, ...ROWS, [], [null, average("B", 9), average("C", 9), average("D", 9)]]), 1],
  ])("%s is left out, with a warning", async (_, content, count) => {
    const { values, warnings } = await inventoryIn(content);
    expect(values).toEqual(CLEAN);
    expect(warnings).toEqual(Array(count).fill(expect.stringMatching(/sums up the rows above it, and is left out/)));
  });

  test.each([
    ["an unknown label", csv(HEAD, ...ROWS, ["Mittelwert", 0.82, 0.31, 133])],
    ["a name unlike the others", csv(HEAD, ...ROWS, ["S.D.", 0.38, 0.1, 49])],
    ["a label alone", csv(HEAD, ...ROWS, ["Max", 0.7, 0.25, 150])],
    [
      "a named row of formulas",
      workbook([HEAD, ...ROWS, ["P4", average("B", 0.7), average("C", 0.3), average("D", 9)]]),
    ],
  ])("with %s it is kept, with a warning", async (_, content) => {
    const { values, warnings } = await inventoryIn(content);
    expect([values.id.length, warnings]).toEqual([4, [expect.stringMatching(/is read like any other/)]]);
  });

  test("a grid of values, and piers named like words, draw no warning", async () => {
    const grid = [0.5, 1, 1.5].flatMap((period) =>
      [0.1, 0.2, 0.3].map((strength) => [`Minami-${period}-${strength}`, period, strength, 100]),
    );
    expect((await inventoryIn(csv(HEAD, ...grid))).warnings).toEqual([]);
  });

  test.each(["橋脚高が最大", "P1とP2の平均", "Max", "合計"])(
    "the remark %s makes no pier a summary",
    async (remark) => {
      const rows = [...ROWS.slice(0, 2), ["P3", 0.8, 0.3, 190]];
      const last = csv([...HEAD, "備考"], ...rows.slice(0, 2), [...rows[2], remark]);
      const second = csv(
        ["id", "備考", ...HEAD.slice(1)],
        ...rows.map((row, i) => row.toSpliced(1, 0, i === 2 ? remark : "")),
      );
      for (const content of [last, second])
        expect(await inventoryIn(content)).toMatchObject({ values: { id: PIERS.id }, warnings: [] });
    },
  );

  test("a row's number does not hide its label, and a first pier is no row of units", async () => {
    const numbered = csv(["No", ...HEAD], ...[...ROWS, ["平均", 0.82, 0.31, 133]].map((row, i) => [i + 1, ...row]));
    expect((await inventoryIn(numbered)).values).toMatchObject(CLEAN);
    expect((await inventoryIn(csv(HEAD, ["S", "-", "-", "-"], ...ROWS))).values.id).toEqual(["S", ...PIERS.id]);
  });

  test("hidden rows are read, with a warning", async () => {
    const { values, warnings } = await inventoryIn(workbook([HEAD, ...ROWS], { hidden: [3] }));
    expect([values, warnings]).toEqual([CLEAN, [expect.stringMatching(/:3: hidden rows are read/)]]);
  });
});

test("a workbook that is formatted to its last row has only its filled rows", async () => {
  const empty = (row) => `<row r="${row}"><c r="A${row}" s="0"/><c r="XFD${row}" s="0"></c></row>`;
  const tail = Array.from({ length: 20_000 }, (_, i) => empty(1_028_577 + i)).join("");
  expect((await inventoryIn(workbook([HEAD, ...ROWS], { tail }))).values).toEqual(CLEAN);
});
