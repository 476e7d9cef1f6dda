/**
 * Black vols on the forward, from the forward solve.
 *
 * In the wings a grid's error is a factor on the price, so the logarithm is what is extrapolated.
 * A price within the tolerance can still say nothing of its vol, so each vol is judged by its own error too.
 */
import { blackVega, logDistance } from "../analytic/black";
import { impliedDeviation } from "../analytic/implied-vol";
import { show, type Failure, type Outcome } from "../failure";
import { discount } from "../market/curve";
import { floats } from "../math/slab";
import { discretisationOf } from "./discretisation";
import { readWings, wingSide } from "./prices";
import type { Output } from "./refine";

/** The grid is refined until the vols within this many deviations have the error aimed at. */
const ORDINARY_WING = 6.5;
/** And, by order, until those within this many can be vouched for. Second order gets as far unasked. */
const FAR_WING = { 2: 0, 4: 8.5 };
/** Estimated errors, as a share of the vol. The aim eases in the wings. The second is a basis point of 20%. */
const ERROR_AIMED_AT = 5e-5;
const AIM_EASES_FROM = 3;
const ERROR_VOUCHED_FOR = 5e-4;
const ROUNDING = 1e-13;
/** Two extrapolations can agree by chance. Their error is not taken as less than this times the change squared. */
const LEAST_SECOND_TERM = { 2: 0.01, 4: 0.25 };
/** Where a compact scheme's mesh is too coarse for a tail, it leaves ripples that can pass for convergence. */
const MOST_EARLIER_CHANGE = { 2: Infinity, 4: 3 };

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

const UNSETTLED = "the solve ran out of work before it could fix one to a basis point. Smooth the vol.";

export const impliedOutput: Output = {
  resolutions: {
    2: { spacing: 0.08, core: 7, reach: 9, steps: 40 },
    4: { spacing: 0.3, core: 5.5, reach: 9, steps: 5 },
  },
  negligible: () => 1e-15,
  read(snapshot, slice) {
    const wings = readWings(snapshot, slice);
    for (let i = 0; i < slice.strikes.length; i++) wings[i] = Math.log(Math.abs(wings[i]));
    return wings;
  },
  judge(
    { unit, values, errors, changes, earlier, leak },
    { expiry, strikes, logStrikes },
    { spot, rate, vol },
  ) {
    const { order } = discretisationOf(vol);
    const mean = values[strikes.length];
    const factor = discount(rate, expiry);
    const logUnit = Math.log(unit);
    const scaled = floats(strikes.length);
    let unsettled = false;
    const vols = strikes.map((strike, i): Outcome<number> => {
      if (!(mean > ROUNDING * spot)) return noVol(strike, expiry, NO_SPOT);
      const side = wingSide(logStrikes[i], logUnit);
      const price = Math.exp(values[i]);
      const deviation = price > 0 ? impliedDeviation(side, mean, strike, price) : 0;
      if (deviation === 0) return noVol(strike, expiry, TOO_FAR);
      if (deviation === Infinity) return noVol(strike, expiry, TOO_WIDE);

      const share =
        Math.abs(earlier[i]) > MOST_EARLIER_CHANGE[order]
          ? Infinity
          : Math.max(errors[i], LEAST_SECOND_TERM[order] * changes[i] ** 2, ROUNDING);
      const gridError = price * share + errors[strikes.length] * Math.min(price / mean, 1);
      const priceError = gridError + leak[side] * unit;
      const valueOfVol = blackVega(mean, strike, deviation) * deviation;
      const distance = logDistance(mean, strike) / deviation;
      const wing = Math.hypot(distance, deviation / 2);
      const aim = ERROR_AIMED_AT * Math.max((distance / AIM_EASES_FROM) ** 2, 1);
      const isRough = wing < ORDINARY_WING && gridError > aim * valueOfVol;
      const allowed = ERROR_VOUCHED_FOR * valueOfVol;
      const isWithinReach = distance > deviation / 2 && wing < FAR_WING[order] && leak[side] * unit < allowed;
      unsettled ||= isRough || (isWithinReach && gridError > allowed);
      if (!(priceError <= allowed))
        return noVol(strike, expiry, isRough ? UNSETTLED : distance > deviation / 2 ? TOO_FAR : TOO_WIDE);
      scaled[i] = (factor * priceError) / Math.max(spot, strike);
      return deviation / Math.sqrt(expiry);
    });
    return { values: vols, errors: scaled, unsettled };
  },
};
