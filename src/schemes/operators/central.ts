/**
 * Three-point differences, exact for parabolas on any spacing: second order on a smoothly varying grid.
 * With the gaps h₋ and h₊ to the neighbours, a·u_xx + b·u_x weighs them by
 * (2a − b·h₊)/(h₋(h₋ + h₊)) and (2a + b·h₋)/(h₊(h₋ + h₊)).
 */
import type { Band } from "../../math/band";
import type { Operator } from "../equation";

/** Writes the row of a·u_xx + b·u_x + c·u at node i. */
export function setCentralRow(band: Band, x: Float64Array, i: number, a: number, b: number, c: number): void {
  const before = x[i] - x[i - 1];
  const after = x[i + 1] - x[i];
  const span = before + after;
  setRow(band, i, (2 * a - b * after) / (before * span), (2 * a + b * before) / (after * span), c);
}

/** Writes a three-point row from its two outer entries and its sum. */
export function setRow({ diagonals }: Band, i: number, lower: number, upper: number, sum: number): void {
  diagonals[0][i] = lower;
  diagonals[1][i] = sum - lower - upper;
  diagonals[2][i] = upper;
}

export const central: Operator = {
  reach: 1,
  massReach: 0,
  readPoints: 4,
  on:
    ({ x }) =>
    ({ diffusion, drift, decay }, { stiffness }) => {
      for (let i = 1; i < x.length - 1; i++) setCentralRow(stiffness, x, i, diffusion[i], drift[i], -decay);
    },
};
