import { heapOf, memoryOf, type Wasm, wasmLoader } from "../common/wasm.ts";
import { binary } from "./binary.generated.ts";

interface Weigher extends Wasm {
  weigh(entries: number, length: number, stride: number, weights: number, count: number, sums: number): void;
}

const loadWeigher = wasmLoader<Weigher>(binary);

/** Totals by cluster: for each cluster its number, then `stride` − 1 totals. */
interface ClusterTotals {
  readonly clusters: readonly number[];
  readonly stride: number;
}

/**
 * Calls `visit` with each group's totals in each resample: the sum over clusters of weight times total.
 * A group without clusters is skipped. The order of addition is that of a plain loop, and so are the bits.
 */
export function forEachResampledTotal(
  groups: readonly ClusterTotals[],
  resamples: readonly Float64Array[],
  visit: (totals: Float64Array, group: number, resample: number) => void,
): void {
  const weigher = loadWeigher();
  const stride = groups.find((group) => group.stride > 0)?.stride;
  if (!stride) return;
  const clusterCount = resamples[0].length;
  const count = Math.ceil(resamples.length / 8) * 8;
  const weights = heapOf(weigher) / 8;
  const sums = weights + clusterCount * count;
  const entries = sums + stride * count;
  const memory = memoryOf(weigher, 8 * (entries + clusterCount * stride)).fill(0, weights, sums);
  for (let i = 0; i < resamples.length; i++)
    for (let cluster = 0; cluster < clusterCount; cluster++)
      memory[weights + cluster * count + i] = resamples[i][cluster];

  const totals = new Float64Array(stride - 1);
  for (let group = 0; group < groups.length; group++) {
    const { clusters } = groups[group];
    if (clusters.length === 0) continue;
    memory.set(clusters, entries);
    weigher.weigh(8 * entries, clusters.length, stride, 8 * weights, count, 8 * sums);
    for (let i = 0; i < resamples.length; i++) {
      for (let k = 0; k < totals.length; k++) totals[k] = memory[sums + k * count + i];
      visit(totals, group, i);
    }
  }
}
