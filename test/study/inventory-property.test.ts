import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { inventoryIn } from "../support/inventories.ts";
import { workbook } from "../support/workbooks.ts";

const pick = fc.constantFrom;

/** A heading with the words that a message must have, if it cannot be read. A unit has its size in SI. */
const COLUMNS = {
  period: {
    headings: pick(["period"], ["Period"], ["ＰＥＲＩＯＤ"], ["固有周期"], ["T", /"T.*does not set period/]),
    units: pick(["s", 1], ["sec", 1], ["秒", 1], ["ms", 1e-3], ["Hz", 1, /Hz", and period is in s/]),
  },
  damping: {
    headings: pick(
      ["damping"],
      ["Damping"],
      ["減衰定数"],
      ["damping error", /does not set damping/],
      ["h", /does not set damping/],
    ),
    units: pick(["", 1], ["-", 1], ["%", 0.01]),
  },
  capacity: {
    headings: pick(["capacity"], ["Capacity"], ["CAPACITY"]),
    units: pick(["m", 1], ["cm", 0.01], ["mm", 1e-3], ["in", 0.0254], ["sun", 0.0303, /not in a known unit \(.*sun\)/]),
  },
};
const NAMES = [
  "P1",
  "2E1",
  "2D1",
  "1.1",
  "1.10",
  "007",
  "RC造",
  "A線",
  "橋脚 3",
  'the "old" one',
  "a,b",
  "a;b",
  "Ｐ１",
];

const pier = fc.record({
  period: fc.integer({ min: 20, max: 200 }).map((each) => each / 100),
  damping: fc.integer({ min: 2, max: 20 }).map((each) => each / 100),
  capacity: fc.integer({ min: 50, max: 400 }).map((each) => each / 1000),
});

const layout = fc.record({
  columns: fc.record(Object.fromEntries(Object.entries(COLUMNS).map(([name, each]) => [name, fc.record(each)]))),
  order: fc.shuffledSubarray(Object.keys(COLUMNS), { minLength: 3 }),
  unitsAs: pick("(U)", " [U]", "（U）", " (in U)", "row", "format"),
  form: pick("utf8", "utf8 with a mark", "utf16le", "cp932", "eucjp", "xlsx"),
  separator: pick(",", ";", "\t", "|"),
  decimalComma: fc.boolean(),
  lineEnd: pick("\n", "\r\n", "\r"),
  title: pick(undefined, "Piers of line 4", "橋脚一覧"),
  trailer: pick(undefined, "blank", "remark", "Total", "Average (all)", "平　均", "Max", "", "Summe"),
  names: fc.shuffledSubarray(NAMES, { minLength: 6, maxLength: 6 }),
  piers: fc.uniqueArray(pier, { minLength: 4, maxLength: 6, selector: ({ period }) => period }),
});

function trailerOf(label, columns) {
  if (label === "blank") return [[], ["", "", "", ""]];
  if (label === "remark") return [["※ from the survey"]];
  const total = (values) => values.reduce((a, b) => a + b);
  const statistic = (values) =>
    label === "Max" ? Math.max(...values) : total(values) / (["Total", "Summe"].includes(label) ? 1 : values.length);
  return label === undefined ? [] : [[label, ...columns.map((values) => Number(statistic(values).toPrecision(4)))]];
}

function rowsOf({ columns, order, unitsAs, form, title, trailer, names, piers }) {
  const units = order.map((name) => columns[name].units[0]);
  const isFormat = (unit) => unitsAs === "format" && form === "xlsx" && /[a-z]/i.test(unit);
  const inHeading = (unit) =>
    unit === "" || unitsAs === "row" || isFormat(unit)
      ? ""
      : (unitsAs === "format" ? " (U)" : unitsAs).replace("U", unit);
  const numbers = order.map((name) =>
    piers.map((each) => Number((each[name] / columns[name].units[1]).toPrecision(12))),
  );
  const cell = (value, k) => (isFormat(units[k]) ? { value, format: `0.00" ${units[k]}"` } : value);
  const body = [
    ...piers.map((_, i) => [names[i], ...numbers.map((values) => values[i])]),
    ...trailerOf(trailer, numbers),
  ];
  return [
    // One kanji of EUC-JP may be sound UTF-8 too, so such a file needs more Japanese than that.
    ...(title || form === "eucjp" ? [[form === "eucjp" ? "橋脚一覧" : title], []] : []),
    ["ID", ...order.map((name, k) => columns[name].headings[0] + inHeading(units[k]))],
    ...(unitsAs === "row" ? [["", ...units]] : []),
    ...body.map(([name, ...values]) => [name ?? "", ...values.map(cell)]),
  ];
}

function fileOf(drawn) {
  const { form, separator, decimalComma, lineEnd } = drawn;
  if (form === "xlsx") return workbook(rowsOf(drawn));
  const cellText = (cell) => {
    const text =
      typeof cell === "number" && decimalComma && separator !== "," ? String(cell).replace(".", ",") : String(cell);
    return text.includes(separator) || text.includes('"') ? `"${text.replaceAll('"', '""')}"` : text;
  };
  const text = rowsOf(drawn).map((row) => row.map(cellText).join(separator) + lineEnd);
  return iconv.encode(text.join(""), form.split(" ")[0], { addBOM: form.startsWith("utf16") || form.endsWith("mark") });
}

test("an inventory, however it is saved, gives the clean values or a message that names the cause", async () => {
  const outcomes = { clean: 0, told: 0 };
  const property = fc.asyncProperty(layout, async (drawn) => {
    const { columns, piers, names, trailer } = drawn;
    const causes = Object.values(columns).flatMap(({ headings, units }) => headings[1] ?? units[2] ?? []);
    if (trailer === "Summe") causes.push(/"Summe" is read like any other|:\d+: (?:period|damping) /);
    const { values, warnings } = await inventoryIn(fileOf(drawn)).catch((error) => {
      expect(error.name).toBe("InputError");
      return { warnings: [error.message] };
    });
    const messages = warnings.join("\n");
    outcomes[causes.length > 0 ? "told" : "clean"]++;
    // An error stops at its first cause.
    if (causes.length > 0)
      return void expect(
        causes[values ? "every" : "some"]((cause) => cause.test(messages)),
        messages,
      ).toBe(true);
    expect(values?.id.map(String), messages).toEqual(names.slice(0, piers.length));
    for (const name of Object.keys(COLUMNS))
      expect(values[name], messages).toEqual(piers.map((each) => expect.closeTo(each[name], 9)));
  });
  await fc.assert(property, { seed: 26, numRuns: 400 });
  expect(Math.min(outcomes.clean, outcomes.told)).toBeGreaterThan(80);
});
