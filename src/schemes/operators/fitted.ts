/**
 * Wang's fitted finite volumes. Between two nodes u follows the exact steady solution, c₁ + c₂·S^(−v·S/a), so the
 * flux is v·uᵢ + G·B(−v/G)·(uᵢ₊₁ − uᵢ), with G = a/(S·ln(Sᵢ₊₁/Sᵢ)) at the face and B(p) = p/(eᵖ − 1).
 * Written so, no power of S can overflow, and v = 0 is no special case. It is monotone for any drift,
 * and of second order until the drift dominates a cell.
 */
import { SPOT } from "../../grid/coordinate";
import { finiteVolume } from "./finite-volume";

export const fitted = finiteVolume(({ x, coordinate }) => {
  // On a grid differenced in ln S the steady solution is an exponential, and G is a over the gap.
  const lengths = x.subarray(1).map((above, i) => {
    const below = x[i];
    return coordinate === SPOT && below > 0 ? ((below + above) / 2) * Math.log(above / below) : above - below;
  });
  const startsAtZero = coordinate === SPOT && x[0] === 0;
  return (i, diffusion, velocity) => {
    const conductance = (Math.sqrt(diffusion[i]) + Math.sqrt(diffusion[i + 1])) ** 2 / 4 / lengths[i];
    // The steady solution is singular at S = 0, so Wang takes u as linear in the first cell.
    if (i === 0 && startsAtZero) return conductance + velocity / 2;
    return velocity === 0 ? conductance : -velocity / Math.expm1(-velocity / conductance);
  };
});
