/** What is already decided today: a contract at expiry, or one whose barrier or extreme has been reached. */
import { isHit, linearAt, NOTHING, payoffAt, type Linear } from "../contracts/contract";
import { declareContract, paidAtHit } from "../contracts/declare";
import { dueNow } from "../contracts/layers";
import { extremeWith } from "../contracts/layers/lookback";
import { isPath, isWatchedNow, type OptionTerms } from "../contracts/terms";
import type { Greeks } from "./requests";

export interface Settled {
  readonly settled: Greeks & { readonly error: number };
}

function paidNow(price: number, delta: number): Settled {
  return {
    settled: { price, delta, gamma: 0, theta: 0, vega: 0, rho: 0, phi: 0, vanna: 0, volga: 0, error: 0 },
  };
}

function paidIn(amount: Linear, spot: number): Settled {
  return paidNow(linearAt(amount, spot), amount.shares);
}

/** On the strike, delta is the mean of its two sides. */
function atExpiry(terms: OptionTerms, spot: number): Settled {
  if (isPath(terms)) return paidIn(dueNow(terms, spot), spot);
  const { payoff } = declareContract(terms);
  const { strike, below, above } = payoff;
  const side = strike !== null && spot < strike ? below : above;
  return paidNow(payoffAt(payoff, spot), spot === strike ? (below.shares + above.shares) / 2 : side.shares);
}

/** The amount that is due now, or the terms that are left to solve. What is watched on dates is not checked today. */
export function settle(terms: OptionTerms, spot: number): Settled | OptionTerms {
  const { barrier, expiry } = terms;
  if (barrier && isWatchedNow(barrier, expiry) && isHit(barrier, spot)) {
    const paid = paidAtHit(terms, barrier);
    return paid ? paidIn(paid, spot) : settle({ ...terms, barrier: null }, spot);
  }
  if (expiry === 0) return atExpiry(terms, spot);
  if (terms.payoff === "touch" && terms.payout === 0) return paidIn(NOTHING, spot);
  return "extreme" in terms && terms.monitoring === null
    ? { ...terms, extreme: extremeWith(terms, spot) }
    : terms;
}
