// Units as products of powers, such as m²/s². A symbol may be any word, so a plugin's own units combine too.

/** Each symbol's power. It is empty for a plain number. */
export type Unit = ReadonlyMap<string, number>;

export const NO_UNIT: Unit = new Map();

const FACTOR = /^([\p{L}%°]+)(?:\^?(-?\d(?:\.\d+)?))?$/u;
const RAISED: Readonly<Record<number, string>> = { 1: "", 2: "²", 3: "³", 4: "⁴" };

/** `a` times `b` to a power. */
export function timesPower(a: Unit, b: Unit, power: number): Unit {
  const product = new Map(a);
  for (const [symbol, each] of b) product.set(symbol, (product.get(symbol) ?? 0) + each * power);
  return new Map([...product].filter(([, each]) => each !== 0));
}

/** Text that is no product of symbols counts as one symbol. */
export function parseUnit(text: string): Unit {
  let unit = NO_UNIT;
  const plain = text.replace(/[²³⁴]/g, (digit) => digit.normalize("NFKC")).trim();
  for (const [i, part] of plain.split("/").entries()) {
    for (const factor of part.split(/[\s·・*⋅()]+/).filter((each) => each !== "" && each !== "1")) {
      const [, symbol, power = 1] = FACTOR.exec(factor) ?? [];
      if (!symbol) return new Map([[text, 1]]);
      unit = timesPower(unit, new Map([[symbol, Number(power)]]), i === 0 ? 1 : -1);
    }
  }
  return unit;
}

export function unitText(unit: Unit): string {
  const side = (sign: number): string[] =>
    [...unit].flatMap(([symbol, power]) =>
      sign * power > 0 ? symbol + (RAISED[sign * power] ?? `^${sign * power}`) : [],
    );
  const [above, below] = [side(1), side(-1)];
  if (below.length === 0) return above.join("·");
  return `${above.join("·") || "1"}/${below.length > 1 ? `(${below.join("·")})` : below[0]}`;
}

export const isSameUnit = (a: Unit, b: Unit): boolean => timesPower(a, b, -1).size === 0;
