/**
 * The two-point flux approximation. Each cell has one a, its average there. The half cells on either side of a
 * face conduct in series, so a enters as its harmonic mean, and v·u takes u from the upwind node.
 * Monotone, and of first order.
 */
import { cellAround, SPOT } from "../../grid/coordinate";
import { finiteVolume } from "./finite-volume";

export const tpfa = finiteVolume(({ x, spots, coordinate }) => {
  // In S, a = ½σ²S². Its average over a cell is its value at the node times that of (S/Sᵢ)².
  const averaging = spots.map((spot, i) => {
    const [from, to] = cellAround(spots, i);
    const isWhole = i > 0 && i < spots.length - 1;
    return coordinate === SPOT && isWhole ? (from * from + from * to + to * to) / (3 * spot * spot) : 1;
  });
  return (i, diffusion, velocity) => {
    const resistance = 1 / (averaging[i] * diffusion[i]) + 1 / (averaging[i + 1] * diffusion[i + 1]);
    return 2 / (resistance * (x[i + 1] - x[i])) + Math.max(velocity, 0);
  };
});
