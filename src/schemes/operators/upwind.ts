/**
 * Central differences for a·u_xx, and for b·u_x a one-sided difference towards the node that the drift leads to.
 * No neighbour's weight is ever negative, at the price of first order.
 */
import type { Operator } from "../equation";
import { setRow } from "./central";

export const upwind: Operator = {
  reach: 1,
  massReach: 0,
  readPoints: 2,
  on:
    ({ x }) =>
    ({ diffusion, drift, decay }, { stiffness }) => {
      for (let i = 1; i < x.length - 1; i++) {
        const spread = (2 * diffusion[i]) / (x[i + 1] - x[i - 1]);
        const lower = (spread + Math.max(-drift[i], 0)) / (x[i] - x[i - 1]);
        const upper = (spread + Math.max(drift[i], 0)) / (x[i + 1] - x[i]);
        setRow(stiffness, i, lower, upper, -decay);
      }
    },
};
