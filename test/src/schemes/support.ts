import { expect } from "vitest";
import { BSPRICE, FDGRID, FDPRICE } from "../../../functions/node";
import { SCHEME_NAMES } from "../../../src/requests/method";

/** Every scheme, as the settings that select it. */
export const EVERY_SCHEME = SCHEME_NAMES.map((name) =>
  name === "theta" ? "scheme=theta; theta=0.6" : `scheme=${name}`,
);

/** A result's first cell. An error there is thrown with its message. */
export async function first(result) {
  const [[cell]] = await result;
  if (typeof cell !== "number") throw new Error(cell.message);
  return cell;
}

export const price = (...args) => first(FDPRICE(...args));

/** The error of a call that fails as a whole or in its first cell. */
export function refusal(result) {
  return result.then(
    ([[cell]]) => cell,
    ({ code, message }) => ({ code, message }),
  );
}

export const column = (values) => values.map((value) => [value]);

export function expectWithin(actual, expected, tolerance) {
  expect(Math.abs(actual - expected), `${actual} against ${expected}`).toBeLessThanOrEqual(tolerance);
}

/** Today's solution on the solver's own nodes. */
export async function nodesOf(...option) {
  const [, ...rows] = await FDGRID(0, ...option);
  return { spots: rows.map(([spot]) => spot), values: rows.map(([, value]) => value) };
}

/** The largest error over the nodes, against the closed form. */
export async function largestError(type, strike, expiry, rate, vol, dividendYield, settings) {
  const { spots, values } = await nodesOf(type, strike, strike, expiry, rate, vol, dividendYield, settings);
  const exact = await BSPRICE(
    type,
    column(spots.map((spot) => spot || 1e-20)),
    strike,
    expiry,
    rate,
    vol,
    dividendYield,
  );
  return Math.max(...values.map((value, i) => Math.abs(value - exact[i][0])));
}
