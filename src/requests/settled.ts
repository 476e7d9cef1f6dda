/** What is already decided today: a contract at expiry, or one whose barrier has been reached. */
import { isHit, payoffAt } from "../contracts/contract";
import { declareContract } from "../contracts/declare";
import type { OptionTerms } from "../contracts/terms";
import type { Measures } from "./requests";

export interface Settled {
  readonly settled: Required<Measures>;
}

function paidNow(price: number, delta: number): Settled {
  return {
    settled: { price, delta, gamma: 0, theta: 0, vega: 0, rho: 0, phi: 0, vanna: 0, volga: 0, error: 0 },
  };
}

/** On the strike, delta is the mean of its two sides. */
function atExpiry(terms: OptionTerms, spot: number): Settled {
  const { payoff } = declareContract(terms);
  const { strike, below, above } = payoff;
  const side = strike !== null && spot < strike ? below : above;
  return paidNow(payoffAt(payoff, spot), spot === strike ? (below.shares + above.shares) / 2 : side.shares);
}

/** The amount that is due now, or the terms that are left to solve. A barrier on dates is not checked today. */
export function settle(terms: OptionTerms, spot: number): Settled | OptionTerms {
  const { barrier, expiry } = terms;
  if (barrier && (barrier.monitoring === null || expiry === 0) && isHit(barrier, spot)) {
    if (barrier.knock === "out") return paidNow(barrier.rebate, 0);
    if (terms.payoff === "touch" && barrier.paidAtHit) return paidNow(terms.payout, 0);
    return settle({ ...terms, barrier: null }, spot);
  }
  return expiry === 0 ? atExpiry(terms, spot) : terms;
}
