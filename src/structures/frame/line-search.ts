// A step's equilibrium is the minimum of an energy. A full Newton correction overshoots it where a tangent changes.

const MAX_BISECTIONS = 60;
/** The first iterations of a step may pass the minimum along their line. Later ones may not, so they cannot cycle. */
const OVERSHOOT_ITERATIONS = 3;

/**
 * The fraction of a correction to take, by bisection (Crisfield 1991). `descentAt` gives how steeply the energy falls
 * at a fraction, over how it falls at the start. Its last call is with the fraction that is returned.
 */
export function lineSearch(descentAt: (fraction: number) => number, iteration: number): number {
  const overshoot = iteration < OVERSHOOT_ITERATIONS ? 0.5 : 1e-3;
  let low = 0;
  let high = 1;
  for (let fraction = 1, tries = 0; ; fraction = (low + high) / 2, tries++) {
    const descent = descentAt(fraction);
    const isShort = descent > 0.5 && fraction < 1;
    if (!(isShort || descent < -overshoot) || tries === MAX_BISECTIONS) return fraction;
    if (isShort) low = fraction;
    else high = fraction;
  }
}
