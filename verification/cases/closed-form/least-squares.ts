import { type Case, percent, single } from "../../support/case.ts";
import { tableOf } from "../../support/study.ts";

const POINTS = [2.3, 2.9, 4.4, 4.6, 6.1, 6.4, 8.2, 8.5].map((y, i) => ({ x: i + 1, y }));

const sumOf = (term: (x: number, y: number) => number): number => POINTS.reduce((sum, { x, y }) => sum + term(x, y), 0);

export const leastSquares: Case = {
  name: "least-squares",
  model: `The table steps summarize and fit, on made-up points: x is 1 to 8, and y is ${POINTS.map(({ y }) => y).join(", ")}.`,
  source: "Closed form: the sample mean and standard deviation, and the normal equations of a straight line.",
  async run() {
    const n = POINTS.length;
    const [meanX, meanY] = [sumOf((x) => x) / n, sumOf((_, y) => y) / n];
    const squaresX = sumOf((x) => (x - meanX) ** 2);
    const slope = sumOf((x, y) => (x - meanX) * (y - meanY)) / squaresX;
    const intercept = meanY - slope * meanX;
    const slopeError = Math.sqrt(sumOf((x, y) => (y - intercept - slope * x) ** 2) / (n - 2) / squaresX);
    const summary = await tableOf(POINTS, { summarize: "y" });
    const line = await tableOf(POINTS, { fit: "y", terms: { a: 1, b: "x" } });
    const tolerance = percent(0.0001);
    return [
      single("Mean", meanY, summary.mean, tolerance),
      single("Standard deviation", Math.sqrt(sumOf((_, y) => (y - meanY) ** 2) / (n - 1)), summary.sd, tolerance),
      single("Intercept", intercept, line.a, tolerance),
      single("Slope", slope, line.b, tolerance),
      single("Standard error of the slope", slopeError, line.bSe, tolerance),
    ];
  },
};
