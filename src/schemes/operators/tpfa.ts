/**
 * The two-point flux approximation. The half cells on either side of a face conduct in series, so a enters
 * as its harmonic mean, and v·u takes u from the upwind node. Monotone, and of first order.
 */
import { finiteVolume } from "./finite-volume";

export const tpfa = finiteVolume(({ x }) => (i, diffusion, velocity) => {
  const transmissibility = 2 / (1 / diffusion[i] + 1 / diffusion[i + 1]) / (x[i + 1] - x[i]);
  return transmissibility + Math.max(velocity, 0);
});
