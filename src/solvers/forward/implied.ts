/**
 * Black vols on the forward, from the forward solve.
 *
 * In the wings a grid's error is a factor on the price, so the logarithm is what is extrapolated.
 * A price within the tolerance can still say nothing of its vol, so each vol is judged by its own error too.
 */
import { blackVega, logDistance } from "../../analytic/black";
import { impliedDeviation } from "../../analytic/implied-vol";
import { show, type Failure, type Outcome } from "../../failure";
import { discount } from "../../market/curve";
import { floats } from "../../math/slab";
import { readWings, wingSide } from "./prices";
import type { Output } from "./refine";

/** The grid is refined until the vols within this many deviations have the error aimed at. */
const ORDINARY_WING = 6.5;
/** Errors as a share of the vol. The second is one basis point of a 20% vol. */
const ERROR_AIMED_AT = 5e-5;
const ERROR_VOUCHED_FOR = 5e-4;
const ROUNDING = 1e-13;
/** Two extrapolations can agree by chance. Their error is not taken as less than this times the change squared. */
const LEAST_SECOND_TERM = 0.01;

function noVol(strike: number, expiry: number, reason: string): Failure {
  return {
    failure: "no-answer",
    message: `No implied vol can be given at strike ${show(strike)} and expiry ${show(expiry)}: ${reason}`,
  };
}

const TOO_FAR =
  "it is so far from the forward that the option's price is too small to fix one. Use a nearer strike.";
const TOO_WIDE =
  "the option is worth so nearly its upper bound that any higher vol fits. Use a shorter expiry.";
const NO_SPOT = "the dividends leave nothing of the spot. Check the dividends.";

export const impliedOutput: Output = {
  resolution: { spacing: 0.1, core: 5, reach: 9.5, steps: 24 },
  negligible: () => 1e-16,
  read(snapshot, slice) {
    const wings = readWings(snapshot, slice);
    for (let i = 0; i < slice.strikes.length; i++) wings[i] = Math.log(wings[i]);
    return wings;
  },
  judge({ unit, values, errors, changes, leak }, { expiry, strikes, logStrikes }, { spot, rate }) {
    const mean = values[strikes.length];
    const factor = discount(rate, expiry);
    const logUnit = Math.log(unit);
    const scaled = floats(strikes.length);
    let unsettled = false;
    const vols = strikes.map((strike, i): Outcome<number> => {
      if (!(mean > ROUNDING * spot)) return noVol(strike, expiry, NO_SPOT);
      const price = Math.exp(values[i]);
      const deviation =
        price > 0 ? impliedDeviation(wingSide(logStrikes[i], logUnit), mean, strike, price) : 0;
      if (deviation === 0) return noVol(strike, expiry, TOO_FAR);
      if (deviation === Infinity) return noVol(strike, expiry, TOO_WIDE);

      const share = Math.max(errors[i], LEAST_SECOND_TERM * changes[i] ** 2, ROUNDING);
      const priceError = price * share + errors[strikes.length] * Math.min(price / mean, 1) + leak * unit;
      const volError = priceError / (blackVega(mean, strike, deviation) * deviation);
      const distance = logDistance(mean, strike) / deviation;
      if (Math.hypot(distance, deviation / 2) < ORDINARY_WING && volError > ERROR_AIMED_AT) unsettled = true;
      if (!(volError <= ERROR_VOUCHED_FOR))
        return noVol(strike, expiry, distance > deviation / 2 ? TOO_FAR : TOO_WIDE);
      scaled[i] = (factor * priceError) / Math.max(spot, strike);
      return deviation / Math.sqrt(expiry);
    });
    return { values: vols, errors: scaled, unsettled };
  },
};
