// The tuned constants of early termination, which ../fast/coarse/README.md derives.
// AssemblyScript compiles this file too, so it holds only plain numbers.

/** A history is near its peak while it reaches this share of it. Nearby strengths may peak at such times. */
export const NEAR_PEAK = 0.85;
/** The lowest frequency band over the elastic frequency. Yielding lengthens the period about this much. */
export const LOWEST_BAND = 0.3;
/** The damping ratio of each band's filter, which is wide enough for four bands to cover the range. */
export const BAND_DAMPING = 0.2;
/** The largest amplitude of a random vibration over its root mean square. */
export const PEAK_FACTOR = 3;
/** After yield, tangent damping may be as low as this share of the initial damping. */
export const TANGENT_DAMPING_SHARE = 0.25;
/** A smooth spring counts as elastic until it has lost this share of its slope. */
export const NEARLY_LINEAR = 0.01;
