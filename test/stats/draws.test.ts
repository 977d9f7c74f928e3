import { expect, test } from "vitest";
import { quantileFunction } from "../../src/stats/distributions.ts";
import { latinHypercubeCoordinate } from "../../src/stats/latin-hypercube.ts";
import { normalCdf, normalQuantile } from "../../src/stats/normal.ts";
import { error, worst } from "../support/shared.ts";

const pointsOf = (count, key) => {
  const at = latinHypercubeCoordinate(count, key);
  return Array.from({ length: count }, (_, i) => at(i));
};
const mean = (values) => values.reduce((a, b) => a + b) / values.length;
const covariance = (a, b) => mean(a.map((x, i) => x * b[i])) - mean(a) * mean(b);
const correlation = (a, b) => covariance(a, b) / Math.sqrt(covariance(a, a) * covariance(b, b));

/** The fraction of a density below each of some sorted values, by the trapezoidal rule from `low` to `high`. */
function sharesBelow(density, low, high, values) {
  const steps = 200_000;
  const areas = [0];
  const xAt = (i) => low + ((high - low) * i) / steps;
  for (let i = 1; i <= steps; i++) areas.push(areas[i - 1] + density(xAt(i - 1)) + density(xAt(i)));
  return values.map((value) => areas[Math.round(((value - low) / (high - low)) * steps)] / areas[steps]);
}

test("the normal distribution has its tabulated values, far into the tails", () => {
  const known = [
    [-8, 6.220960574271785e-16],
    [-5, 2.866515718791939e-7],
    [-2, 0.02275013194817921],
    [-1.959963984540054, 0.025],
    [1, 0.8413447460685429],
    [3, 0.9986501019683699],
  ];
  expect(worst(known.map(([z, share]) => error(normalCdf(z), share)))).toBeLessThan(1e-12);
  expect(worst(known.map(([z, share]) => error(normalQuantile(share), z)))).toBeLessThan(2e-9);
});

test.each([1, 2, 3, 17, 64, 65, 1000, 4097, 100_000])("each of %i strata holds one point", (count) => {
  const strata = pointsOf(count, "1 period").map((share) => Math.floor(share * count));
  expect(strata.sort((a, b) => a - b)).toEqual([...strata.keys()]);
});

test("coordinates are independent of each other, of the seed and of their order", () => {
  const count = 2000;
  const keys = ["1 period", "1 damping", "2 period", "1 period2", "11 period"];
  const columns = [[...Array(count).keys()], ...keys.map((key) => pointsOf(count, key))];
  columns.push([...columns[1].slice(1), columns[1][0]]);
  for (const [i, a] of columns.entries())
    for (const b of columns.slice(i + 1)) expect(Math.abs(correlation(a, b))).toBeLessThan(3.5 / Math.sqrt(count));

  const cells = new Array(100).fill(0);
  for (const [i, share] of columns[1].entries()) cells[10 * Math.floor(10 * share) + Math.floor(10 * columns[2][i])]++;
  // Chi-square with 81 degrees of freedom lies between these but for one time in a thousand.
  const chiSquare = cells.reduce((total, each) => total + (each - 20) ** 2 / 20, 0);
  expect([chiSquare > 45, chiSquare < 130]).toEqual([true, true]);
});

test("over many seeds, every order of a few strata is as likely, and a point is anywhere in its own", () => {
  const orders = new Map();
  const places = [];
  for (let seed = 0; seed < 2400; seed++) {
    const points = pointsOf(4, `${seed} x`).map((share) => 4 * share);
    const order = points.map(Math.floor).join();
    orders.set(order, (orders.get(order) ?? 0) + 1);
    places.push(points[0] % 1);
  }
  expect(orders.size).toBe(24);
  expect([...orders.values()].reduce((total, each) => total + (each - 100) ** 2 / 100, 0)).toBeLessThan(50);
  expect([mean(places), covariance(places, places)]).toEqual([expect.closeTo(0.5, 1.5), expect.closeTo(1 / 12, 2)]);
});

const bell = (z) => Math.exp((-z * z) / 2);
const skewed = (x) => (x > 0 ? bell(Math.log(x / 0.8) / 0.3) / x : 0);

test.each([
  [{ distribution: "uniform", min: 0.3, max: 0.6 }, () => 1, 0.3, 0.6],
  [{ distribution: "normal", mean: 5, sd: 2 }, (x) => bell((x - 5) / 2), -9, 19],
  [{ distribution: "normal", mean: 0.05, sd: 0.04, min: 0 }, (x) => bell((x - 0.05) / 0.04), 0, 0.4],
  [{ distribution: "normal", mean: 0, sd: 1, min: 7, max: 8 }, bell, 7, 8],
  [{ distribution: "lognormal", median: 0.8, dispersion: 0.3 }, skewed, 0, 6],
  [{ distribution: "lognormal", median: 0.8, dispersion: 0.3, min: 0.7, max: 1.5 }, skewed, 0.7, 1.5],
])("draws of %j follow its density, one to a stratum", (distribution, density, low, high) => {
  const values = pointsOf(1000, "7 x").map(quantileFunction(distribution));
  values.sort((a, b) => a - b);
  expect([values[0] > low, values.at(-1) < high]).toEqual([true, true]);
  const distances = sharesBelow(density, low, high, values).map((share, i) => Math.abs(1000 * share - i - 0.5));
  expect(worst(distances)).toBeLessThan(0.55);
});
