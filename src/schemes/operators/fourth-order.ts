/**
 * Five-point differences, of fourth order. On even steps they are (1, −8, 0, 8, −1)/12h and (−1, 16, −30, 16, −1)/12h².
 * The rows beside the edges are one-sided, with five points for u_x and six for u_xx, which keeps the order.
 */
import { Band } from "../../math/band";
import { lagrangeWeights } from "../../math/lagrange";
import type { Operator } from "../equation";

const REACH = 4;

/** The matrix of one derivative, with `edgePoints` points in each one-sided row. */
function differences(x: Float64Array, derivative: "slope" | "curvature", edgePoints: number): Band {
  const band = new Band(x.length, REACH);
  for (let i = 1; i < x.length - 1; i++) {
    const points = i === 1 || i === x.length - 2 ? edgePoints : 5;
    const first = Math.max(0, Math.min(i - 2, x.length - points));
    lagrangeWeights(x, first, points, x[i]).forEach((weights, j) => {
      band.diagonal(first + j - i)[i] = weights[derivative];
    });
  }
  return band;
}

export const fourthOrder: Operator = {
  reach: REACH,
  massReach: 0,
  readPoints: 6,
  on({ x }) {
    const slopes = differences(x, "slope", 5);
    const curvatures = differences(x, "curvature", 6);
    return ({ diffusion, drift, decay }, { stiffness }) => {
      for (let offset = -REACH; offset <= REACH; offset++) {
        const [row, slope, curvature] = [stiffness, slopes, curvatures].map((band) => band.diagonal(offset));
        const constant = offset === 0 ? -decay : 0;
        for (let i = 1; i < x.length - 1; i++)
          row[i] = diffusion[i] * curvature[i] + drift[i] * slope[i] + constant;
      }
    };
  },
};
