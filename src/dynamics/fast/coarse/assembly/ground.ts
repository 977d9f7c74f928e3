// Downsamples the ground motion for the coarse steps.

export const BLOCK: i32 = 32;
/** Keeps a history off denormal numbers where the record is zero. */
const DITHER: f64 = 1e-12;

/**
 * Writes `count` floats, times `scale`. Each is a mean of the exact solver's steps under a triangular window, one
 * coarse step wide on each side. That window moves a free mass exactly as the fine steps do. The record is `samples`
 * doubles and then a zero. Returns the share of the mean square that is kept.
 */
export function downsample(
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
    store<f32>(ground + <usize>i * 4, <f32>(mean * scale + (i & 8 ? DITHER : -DITHER)));
    kept += mean * mean;
    carried = sum - sums * perStride;
  }
  return kept / (whole * perStride);
}
