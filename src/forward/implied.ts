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
import type { Output, Slice, Snapshot } from "./refine";

/** The grid is refined until the vols within this many deviations have the error aimed at. */
const ORDINARY_WING = 6.5;
/**
 * At fourth order, also until the vols within the first of these can be vouched for, and those within the second
 * if one more halving does it. Second order gets as far unasked.
 */
const FAR_WING = 7.5;
const FARTHEST_WING = 8.5;
/** Estimated errors, as a share of the vol. The aim eases in the wings. The second is a basis point of 20%. */
const ERROR_AIMED_AT = 5e-5;
const AIM_EASES_FROM = 3;
const ERROR_VOUCHED_FOR = 5e-4;
const ROUNDING = 1e-13;
/** Two extrapolations can agree by chance. Their error is not taken as less than this times the change squared. */
const LEAST_SECOND_TERM = { 2: 0.01, 4: 0.25 };
/** A coarsest level whose logarithm is further off than this vouches for nothing. */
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

/**
 * Where a compact scheme's mesh is too coarse for a tail, the tail ripples about 0, and ripples can match a finer
 * level by chance. Strikes that far out read the last sound node instead, which no finer level agrees with.
 */
function flattenRipples(wings: Float64Array, { smile, unit }: Snapshot, { logStrikes }: Slice): void {
  const { values, mesh } = smile;
  const logUnit = Math.log(unit);
  for (const direction of [-1, 1]) {
    let node = mesh.centre;
    while (values[node] >= 0) node += direction;
    if (!(values[node] < 0)) continue;
    const sound = Math.min(Math.max(node - 2 * direction, 0), mesh.size - 1);
    logStrikes.forEach((logStrike, i) => {
      if (direction * (logStrike - logUnit - mesh.offsets[sound]) > 0) wings[i] = unit * values[sound];
    });
  }
}

export const impliedOutput: Output = {
  resolutions: {
    2: { spacing: 0.08, core: 7, reach: 9, steps: 40 },
    4: { spacing: 0.3, core: 5.5, reach: 9, steps: 5 },
  },
  negligible: () => 1e-15,
  read(snapshot, slice, { vol }) {
    const wings = readWings(snapshot, slice);
    if (discretisationOf(vol).order === 4) flattenRipples(wings, snapshot, slice);
    for (let i = 0; i < slice.strikes.length; i++) wings[i] = Math.log(Math.abs(wings[i]));
    return wings;
  },
  judge(
    { unit, values, errors, changes, earlier, leak, isFirst },
    { expiry, strikes, logStrikes },
    { spot, rate, vol },
  ) {
    const { order } = discretisationOf(vol);
    const mean = values[strikes.length];
    const factor = discount(rate, expiry);
    const logUnit = Math.log(unit);
    const scaled = floats(strikes.length);
    const reach = order === 2 ? 0 : isFirst ? FARTHEST_WING : FAR_WING;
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
      const isWithinReach = distance > deviation / 2 && wing < reach && leak[side] * unit < allowed;
      unsettled ||= isRough || (isWithinReach && gridError > allowed);
      if (!(priceError <= allowed))
        return noVol(strike, expiry, isRough ? UNSETTLED : distance > deviation / 2 ? TOO_FAR : TOO_WIDE);
      scaled[i] = (factor * priceError) / Math.max(spot, strike);
      return deviation / Math.sqrt(expiry);
    });
    return { values: vols, errors: scaled, unsettled };
  },
};
