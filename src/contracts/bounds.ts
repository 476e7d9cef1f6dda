/** What a contract is worth at the least and at the most, whatever the volatility. */
import { isPath, type OptionTerms } from "./terms";
import { accrued, curveBreaks, discount, type Curve } from "../market/curve";
import { dividendsUpTo, forward, type Carry } from "../market/market";

export interface Bounds {
  readonly least: number;
  readonly most: number;
}

/** The most that one unit paid at any time up to expiry is worth today. It is over 1 only under negative rates. */
function greatestDiscount(curve: Curve, expiry: number): number {
  let least = Math.min(accrued(curve, expiry), 0);
  for (const time of curveBreaks(curve)) if (time < expiry) least = Math.min(least, accrued(curve, time));
  return least === 0 ? 1 : Math.exp(-least);
}

function ceiling(terms: OptionTerms, carry: Carry): number {
  if (isPath(terms))
    return terms.payoff === "autocall" && terms.bet
      ? terms.payout * discount(carry.rate, terms.expiry)
      : Infinity;
  const { payoff, side, strike, payout, expiry, exercise, barrier } = terms;
  const early = exercise !== "european" || barrier?.paidAtHit === true;
  const worth = (curve: Curve): number => (early ? greatestDiscount(curve, expiry) : discount(curve, expiry));
  const rebate = barrier ? barrier.rebate * greatestDiscount(carry.rate, expiry) : 0;
  if (terms.paysAsset) return payout * carry.spot * worth(carry.yield);
  if (payoff === "cash-or-nothing" || payoff === "touch") return Math.max(payout * worth(carry.rate), rebate);
  if (payoff === "vanilla" && side === "put") return Math.max(strike * worth(carry.rate), rebate);
  return carry.spot * worth(carry.yield) + rebate;
}

function floor({ payoff, side, strike, expiry, exercise, barrier }: OptionTerms, carry: Carry): number {
  if (payoff !== "vanilla" || barrier?.knock === "in") return 0;
  const sign = side === "call" ? 1 : -1;
  const now = exercise === "american" ? Math.max(sign * (carry.spot - strike), 0) : 0;
  // A cash dividend is paid in full only if the spot can bear it, which raises the forward by an unknown amount.
  const unsure = side === "put" && dividendsUpTo(carry.dividends, expiry).some(({ cash }) => cash > 0);
  if (barrier || unsure) return now;
  return Math.max(now, sign * (forward(carry, expiry) - strike) * discount(carry.rate, expiry));
}

export function priceBounds(terms: OptionTerms, carry: Carry): Bounds {
  return { least: floor(terms, carry), most: ceiling(terms, carry) };
}
