// Weighted means and centred cross products of some columns. Parts merge as in Chan, Golub and LeVeque (1979).

export interface CoMoments {
  count: number;
  weight: number;
  readonly means: number[];
  /** Σ w (x − x̄)(x − x̄)ᵀ, row by row. */
  readonly products: number[];
}

export const noCoMoments = (width: number): CoMoments => ({
  count: 0,
  weight: 0,
  means: new Array<number>(width).fill(0),
  products: new Array<number>(width * width).fill(0),
});

/** Of some `rows`, or of all. Their weights must be above zero. */
export function coMomentsOf(
  columns: readonly (readonly number[])[],
  weights: readonly number[] | undefined,
  rows: readonly number[] = [...columns[0].keys()],
): CoMoments {
  const width = columns.length;
  const moments = noCoMoments(width);
  const { means, products } = moments;
  const distances = new Array<number>(width).fill(0);
  for (const row of rows) {
    const weight = weights ? weights[row] : 1;
    moments.count++;
    moments.weight += weight;
    const share = weight / moments.weight;
    for (let i = 0; i < width; i++) {
      distances[i] = columns[i][row] - means[i];
      means[i] += share * distances[i];
    }
    addOuterProduct(products, distances, weight * (1 - share));
  }
  return moments;
}

/** Adds factor × v vᵀ. */
export function addOuterProduct(products: number[], vector: readonly number[], factor: number): void {
  const width = vector.length;
  for (let i = 0; i < width; i++) {
    const scaled = factor * vector[i];
    for (let j = 0; j < width; j++) products[i * width + j] += scaled * vector[j];
  }
}

export function addMultiple(into: number[], values: readonly number[], times: number): void {
  for (let i = 0; i < into.length; i++) into[i] += times * values[i];
}

/** Adds a part's rows `times` times. With −1 it takes them away. */
export function addCoMoments(into: CoMoments, part: CoMoments, times = 1): CoMoments {
  const [before, added] = [into.weight, times * part.weight];
  if (added === 0) return into;
  into.count += times * part.count;
  into.weight += added;
  const distances = part.means.map((mean, i) => mean - into.means[i]);
  addMultiple(into.products, part.products, times);
  addOuterProduct(into.products, distances, (before * added) / into.weight);
  addMultiple(into.means, distances, added / into.weight);
  return into;
}

export const mergedCoMoments = (parts: readonly CoMoments[], width: number = parts[0].means.length): CoMoments =>
  parts.reduce((total, part) => addCoMoments(total, part), noCoMoments(width));

/** Σ w x xᵀ. */
export function rawProducts({ weight, means, products }: CoMoments): number[] {
  const raw = products.slice();
  addOuterProduct(raw, means, weight);
  return raw;
}
