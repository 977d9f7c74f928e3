// The ground motion at long steps.

export const BLOCK: i32 = 32;
/** Keeps a history off denormal numbers where the record is zero. */
const FLOOR: f64 = 1e-12;

/**
 * Writes `count` floats. Each is the mean, under a triangle, of the solver's steps within one long step either side,
 * which moves a free mass just as they do, times `scale`. The record is `samples` doubles, and then a zero.
 * Returns the share of their squares that it keeps.
 */
export function coarsen(
  record: usize,
  samples: i32,
  substeps: i32,
  stride: i32,
  scale: f64,
  ground: usize,
  count: i32,
): f64 {
  const perSubstep = 1 / <f64>substeps;
  const perStride = 1 / <f64>stride;
  let sample = 0;
  let substep = substeps;
  let value: f64 = 0;
  let rise: f64 = 0;
  // The first step counts half.
  let carried = -load<f64>(record) / 2;
  let whole: f64 = 0;
  let kept: f64 = 0;
  for (let i = 0; i < count; i++) {
    let sum: f64 = 0;
    let sums: f64 = 0;
    for (let k = 0; k < stride; k++, substep++) {
      if (substep === substeps) {
        const at = record + <usize>min(sample, samples) * 8;
        value = load<f64>(at);
        rise = sample++ < samples ? (load<f64>(at, 8) - value) * perSubstep : 0;
        substep = 0;
      }
      sum += value;
      sums += sum;
      whole += value * value;
      value += rise;
    }
    const mean = (carried + sums * perStride) * perStride;
    store<f32>(ground + <usize>i * 4, <f32>(mean * scale + (i & 8 ? FLOOR : -FLOOR)));
    kept += mean * mean;
    carried = sum - sums * perStride;
  }
  return kept / (whole * perStride);
}
