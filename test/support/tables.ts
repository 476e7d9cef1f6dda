import { isErrorCell } from "../../functions/cells/values";

export const SKEW = "(1+t/30)*(0.1+0.4*EXP(-S/50))";
export const RATES = [
  [0.5, 0.02],
  [2, 0.05],
  [10, 0.03],
];
export const KINKED = [
  ["local", 0.5, 2],
  [80, 0.4, 0.3],
  [100, 0.2, 0.22],
  [120, 0.15, 0.3],
];

export const steps = (from, to, count) =>
  Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));

/** Each cell of a labelled table, with its labels. */
export const cellsOf = ([header, ...rows]) =>
  rows.flatMap(([strike, ...values]) => values.map((value, j) => ({ strike, expiry: header[j + 1], value })));

export const columnOf = (table, index) => table.slice(1).map((cells) => cells[index]);

export const errorsIn = (table) => table.flat().filter(isErrorCell);

/** NaN if any of the values is no number. */
export const worstOf = (values) => values.reduce((worst, value) => Math.max(worst, Math.abs(value)), 0);

/** A quote at each expiry and strike. */
export const quotesOf = (expiries, strikes, volAt) =>
  expiries.flatMap((expiry) => strikes.map((strike) => [expiry, strike, volAt(strike, expiry)]));
