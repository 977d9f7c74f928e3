// Finds a case of one grid in another. Two cases are the same if the analysis is given the same values.

import { unique } from "../../common/collections.ts";
import type { Scalar, Value } from "../../common/values.ts";
import type { Analysis } from "./analysis.ts";
import { defaultsOf, solvedColumns } from "./cases.ts";
import type { Column, Dimension, Grid } from "./grid.ts";

type Reader = Column["at"];

/** Reads a parameter from a grid. If the grid lacks the parameter, it gives the default. */
function readerOf(grid: Grid, name: string, analysis: Analysis<never>): Reader {
  const column = grid.column(name);
  if (column) return column.at;
  const rule = Object.hasOwn(analysis.parameters, name) ? analysis.defaults?.[name] : undefined;
  if (rule) {
    const leader = readerOf(grid, rule.follows, analysis);
    return (offset) => rule.value(leader(offset) as Scalar) ?? null;
  }
  const value: Value = Object.hasOwn(analysis.parameters, name) ? (defaultsOf(analysis)[name] ?? null) : null;
  return () => value;
}

/** The columns of the old grid that identify a position along one dimension. A sample is identified by its number. */
function keysOf(dimension: Dimension, used: readonly Column[]): string[] {
  const own = used.filter(
    ({ axis }) => ("follows" in axis && axis.follows ? axis.follows : axis.name) === dimension.name,
  );
  const isNamedByItself = own.some(({ name, axis }) => name === dimension.name || "drawn" in axis);
  return isNamedByItself ? [dimension.name] : own.map(({ name }) => name);
}

/** Gives one dimension's term of the old offset, or NaN if the old grid has no such position. */
function positionFinder(dimension: Dimension, keys: readonly string[], read: (name: string) => Reader, old: Grid) {
  const { name, length, stride } = dimension;
  if (keys[0] === name && "count" in (old.column(name) as Column).axis) {
    const numberAt = read(name);
    return (offset: number): number => {
      const number = Number(numberAt(offset));
      return number >= 1 && number <= length ? (number - 1) * stride : Number.NaN;
    };
  }
  const keyAt = (readers: readonly Reader[], offset: number): Value =>
    readers.length === 1 ? readers[0](offset) : JSON.stringify(readers.map((at) => at(offset)));
  const [own, others] = [keys.map(read), keys.map((key) => (old.column(key) as Column).at)];
  const positions = new Map<Value, number>();
  for (let i = length - 1; i >= 0; i--) positions.set(keyAt(others, i * stride), i * stride);
  return (offset: number): number => positions.get(keyAt(own, offset)) ?? Number.NaN;
}

/** Maps an offset in one grid to that of the same case in another, or to NaN. */
export function sameCaseFinder(grid: Grid, old: Grid, analysis: Analysis<never>): (offset: number) => number {
  if (JSON.stringify(grid.variant.structure) !== JSON.stringify(old.variant.structure)) return () => Number.NaN;
  const read = (name: string): Reader => readerOf(grid, name, analysis);
  const solved = solvedColumns(analysis, old);
  const used = unique(solved.flatMap((column) => [column, ...column.reads]));
  const finders = old.dimensions
    .filter(({ length }) => length > 1)
    .map((dimension) => positionFinder(dimension, keysOf(dimension, used), read, old));
  const names = unique([...solved, ...solvedColumns(analysis, grid)].map(({ name }) => name));
  const pairs = names.map((name) => [read(name), readerOf(old, name, analysis)]);
  return (offset) => {
    const found = finders.reduce((total, finder) => total + finder(offset), 0);
    return found >= 0 && pairs.every(([own, other]) => own(offset) === other(found)) ? found : Number.NaN;
  };
}
