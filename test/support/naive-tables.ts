// The table language as docs/reference/tables.md states it, on plain lists of rows, and sharing no code with the engine.
// A formula is a function of a row, and gives null for a blank. Each row keeps the sets of cases that stand behind it.

const total = (values) => values.reduce((a, b) => a + b, 0);
const numberOf = (value) => (value === null || value === undefined ? Number.NaN : Number(value));
const union = (sets) => new Set(sets.flatMap((set) => [...set]));

function groupsOf(rows, keys) {
  const groups = new Map();
  for (const row of rows) {
    const key = JSON.stringify(keys.map((name) => row[name]));
    groups.set(key, [...(groups.get(key) ?? []), row]);
  }
  return [...groups.values()];
}

export const caseRow = (values, id) => ({
  ...values,
  ...(values.status === "collapsed" && { achievedDuctility: Infinity }),
  isExcluded: values.status === "failed",
  hidesOutcome: ["failed", "collapsed"].includes(values.status),
  entered: new Set([id]),
  lost: new Set(),
});

/** A row with its statistics as they would be with every case counted in. */
export const ofAllCases = (row) => row && { ...row, ...row.all };

function percentileOf(sorted, percent) {
  const rank = (percent / 100) * (sorted.length - 1);
  const [low, high] = [sorted[Math.floor(rank + 1e-9)], sorted[Math.ceil(rank - 1e-9)]];
  return Number.isFinite(low + high) ? low + (high - low) * (rank - Math.floor(rank + 1e-9)) : low + high;
}

function summarize(rows, formula) {
  const ranked = rows
    .map((row) => (row.isExcluded ? Number.NaN : numberOf(formula(row))))
    .filter((value) => !Number.isNaN(value));
  ranked.sort((a, b) => (a < b ? -1 : Number(a > b)));
  const finite = ranked.filter(Number.isFinite);
  const mean = finite.length > 0 ? total(finite) / finite.length : ranked[0] + ranked.at(-1);
  const sd =
    finite.length > 1 ? Math.sqrt(total(finite.map((value) => (value - mean) ** 2)) / (finite.length - 1)) : null;
  return { mean, sd, min: ranked[0], max: ranked.at(-1), p50: percentileOf(ranked, 50), p84: percentileOf(ranked, 84) };
}

/** Through the origin, on x. */
function fit(rows, formula) {
  const slope = total(rows.map((row) => row.x * formula(row))) / total(rows.map((row) => row.x * row.x));
  return { slope };
}

function ratioRows(rows, keys, formula) {
  const read = (row) => (!row || row.isExcluded ? Number.NaN : numberOf(formula(row)));
  return groupsOf(
    rows,
    keys.filter((key) => key !== "x"),
  ).flatMap((group) => {
    const base = group.find((row) => row.x === 1);
    const ratioOf = (row, to) => (Number.isFinite(read(to)) && read(to) !== 0 ? read(row) / read(to) : null);
    const isCase = (row) => row.all === undefined;
    return group.map((row) => ({
      ...row,
      ratio: ratioOf(row, base),
      all: isCase(row) ? undefined : { ...row.all, ratio: ratioOf(ofAllCases(row), ofAllCases(base)) },
      hidesOutcome:
        row.hidesOutcome ||
        Boolean(isCase(row) ? base?.status === "collapsed" && !Number.isFinite(read(base)) : base?.hidesOutcome),
      lost: union([row.lost, base?.lost ?? []]),
    }));
  });
}

export function naiveStep({ rows: all, keys }, { kind, formula, where, by, needsMagnitude }) {
  const rows = all.flatMap((row) => {
    const truth = where ? where(row) : true;
    const lacks = needsMagnitude && row.magnitude === null;
    return truth === false ? [] : { ...row, isExcluded: row.isExcluded || lacks || truth === null };
  });
  if (kind === "ratio") return { keys, rows: ratioRows(rows, keys, formula) };
  const enters = (row) => !row.isExcluded && Number.isFinite(numberOf(formula(row)));
  const summaries = groupsOf(rows, by).map((group) => {
    const [used, unused] = [group.filter(enters), group.filter((row) => !enters(row))];
    const lost = union([...group.map((row) => row.lost), ...unused.map((row) => row.entered)]);
    const values = kind === "fit" ? fit(used, formula) : summarize(group, formula);
    const wholeOf = (row) => numberOf(formula(ofAllCases(row)));
    const ranked = group.filter(
      (row) => kind === "summarize" && !row.isExcluded && Math.abs(wholeOf(row)) === Infinity,
    );
    const isUnknown =
      used.some((row) => numberOf(formula(row)) !== wholeOf(row)) ||
      unused.some((row) => row.hidesOutcome && !(ranked.includes(row) && formula(row) === wholeOf(row)));
    const infinite = ranked.map(wholeOf);
    return {
      all: {
        ...(isUnknown && Object.fromEntries(Object.keys(values).map((name) => [name, null]))),
        ...(infinite.length > 0 && { mean: total(infinite), sd: Infinity }),
        ...(infinite.includes(Infinity) && { max: Infinity }),
        count: used.length + Math.min(unused.length, infinite.length),
      },
      hidesOutcome: group.some((row) => row.all && row.hidesOutcome) || unused.some((row) => row.hidesOutcome),
      ...Object.fromEntries(
        [...by, ...(by.includes("record") ? ["magnitude"] : [])].map((key) => [key, group[0][key]]),
      ),
      ...values,
      count: used.length,
      excluded: lost.size,
      entered: union(used.map((row) => row.entered)),
      lost,
    };
  });
  return { keys: by, rows: summaries };
}
