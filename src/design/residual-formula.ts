import { neverYields } from "../dynamics/hysteresis/properties.ts";
import { createSpring, type Hysteresis } from "../dynamics/hysteresis/rules.ts";

/**
 * δr,max / δy, the displacement left on unloading from the peak. For the peak-oriented rule this is Hoshikuma,
 * Nagaya and Unjoh's equation 2, μ + (r − 1) μ^β − r μ^(β+1), taken here from the spring itself.
 */
export function largestResidual(hysteresis: Hysteresis, ductility: number): number {
  const r = hysteresis.postYieldRatio;
  if (ductility <= 1 || neverYields(hysteresis.model)) return 0;
  // A bilinear spring that is pushed far enough yields again before its force is zero.
  if (hysteresis.model === "bilinear" && r * (ductility - 1) >= 1) return (1 - r) / r;
  const spring = createSpring(hysteresis, 1, 1);
  const force = spring.move(ductility);
  const left = ductility - force / spring.unloadingStiffness;
  // Unloading along the secant leaves only rounding.
  return left > 1e-9 * ductility ? left : 0;
}
