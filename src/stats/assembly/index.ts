// The bootstrap's inner product: each resample's weights times each cluster's totals. See weighted-sums.ts.

export const heapStart: usize = __heap_base;

function addWeighted(total: v128, weights: usize, value: v128): v128 {
  return f64x2.add(total, f64x2.mul(v128.load(weights), value));
}

/**
 * `entries` has `stride` doubles for each cluster: its number, then its totals. `weights` has a row for each cluster
 * and `sums` gets one for each total, both of `count` resamples, which is a multiple of eight.
 */
export function weigh(entries: usize, length: i32, stride: i32, weights: usize, count: i32, sums: usize): void {
  const end = entries + <usize>length * 8;
  const rowBytes = <usize>count * 8;
  // Each number is replaced by the address of its row of weights.
  for (let entry = entries; entry < end; entry += <usize>stride * 8)
    store<usize>(entry, weights + <usize>load<f64>(entry) * rowBytes);
  for (let total: usize = 1; total < <usize>stride; total++) {
    for (let column: usize = 0; column < rowBytes; column += 64) {
      let a = f64x2.splat(0);
      let b = a;
      let c = a;
      let d = a;
      for (let entry = entries; entry < end; entry += <usize>stride * 8) {
        const row = load<usize>(entry) + column;
        const value = v128.load64_splat(entry + total * 8);
        a = addWeighted(a, row, value);
        b = addWeighted(b, row + 16, value);
        c = addWeighted(c, row + 32, value);
        d = addWeighted(d, row + 48, value);
      }
      const out = sums + (total - 1) * rowBytes + column;
      v128.store(out, a);
      v128.store(out, b, 16);
      v128.store(out, c, 32);
      v128.store(out, d, 48);
    }
  }
}
