/**
 * Keller's box scheme. The value u and its slope p are both unknown at every node, and the system u_x = p,
 * u_τ = a·p_x + b·p − r·u is centred in each cell, where a bar is the mean of the cell's two ends:
 *
 *   Δu/h = p̄,   Δp = (h/a)·(ū_τ − b·p̄ + r·ū)
 *
 * It is of second order on any spacing. The change in p̄ from one cell to the next is half the sum of their Δp,
 * which eliminates p exactly, so the coupled system is solved as one three-point row for each node.
 */
import type { Operator } from "../equation";
import { setRow } from "./central";

/** Keeps h/a finite where the volatility vanishes. */
const LEAST_DIFFUSION = 1e-150;

export const kellerBox: Operator = {
  reach: 1,
  massReach: 1,
  readPoints: 4,
  on:
    ({ x }) =>
    ({ diffusion, drift, decay }, { mass, stiffness }) => {
      const resistance = (cell: number): number =>
        (x[cell + 1] - x[cell]) / Math.max((diffusion[cell] + diffusion[cell + 1]) / 2, LEAST_DIFFUSION);
      for (let i = 1; i < x.length - 1; i++) {
        const total = resistance(i - 1) + resistance(i);
        const below = resistance(i - 1) / total / 2;
        const above = resistance(i) / total / 2;
        const lower = (2 / total - below * (drift[i - 1] + drift[i])) / (x[i] - x[i - 1]);
        const upper = (2 / total + above * (drift[i] + drift[i + 1])) / (x[i + 1] - x[i]);
        setRow(mass, i, below, above, 1);
        setRow(stiffness, i, lower - decay * below, upper - decay * above, -decay);
      }
    },
};
