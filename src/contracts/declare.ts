/** Turns a desk's terms into what a solver needs to know. A new contract is added here, not in a solver. */
import { SAME_TIME } from "../market/market";
import type { Contract, Linear, Payoff } from "./contract";
import type { OptionTerms } from "./terms";

const NOTHING: Linear = { cash: 0, shares: 0 };
const NO_DATES: readonly number[] = [];

export function fixedPayoff(cash: number): Payoff {
  const amount = { cash, shares: 0 };
  return { strike: null, below: amount, above: amount };
}

function oneSided({ side, strike }: OptionTerms, paid: Linear): Payoff {
  return side === "call" ? { strike, below: NOTHING, above: paid } : { strike, below: paid, above: NOTHING };
}

const PAYOFFS: Record<OptionTerms["payoff"], (terms: OptionTerms) => Payoff> = {
  vanilla: (terms) => {
    const shares = terms.side === "call" ? 1 : -1;
    return oneSided(terms, { cash: -shares * terms.strike, shares });
  },
  "cash-or-nothing": (terms) => oneSided(terms, { cash: terms.payout, shares: 0 }),
  "asset-or-nothing": (terms) => oneSided(terms, { cash: 0, shares: 1 }),
  touch: (terms) => fixedPayoff(terms.payout),
};

export function declareContract(terms: OptionTerms): Contract {
  const { expiry, exercise, barrier } = terms;
  const plain: Contract = {
    expiry,
    payoff: PAYOFFS[terms.payoff](terms),
    american: exercise === "american",
    exerciseDates: typeof exercise === "string" ? NO_DATES : exercise.filter((t) => t < expiry - SAME_TIME),
    barrier: null,
  };
  if (!barrier) return plain;

  const watch = { lower: barrier.lower, upper: barrier.upper, dates: barrier.monitoring };
  if (barrier.knock === "out") return { ...plain, barrier: { ...watch, onHit: barrier.rebate } };
  return {
    expiry,
    payoff: fixedPayoff(barrier.rebate),
    american: false,
    exerciseDates: NO_DATES,
    barrier: { ...watch, onHit: terms.payoff === "touch" && barrier.paidAtHit ? terms.payout : plain },
  };
}

/** The amount of which `tolerance` is a fraction. */
export function priceScale(terms: OptionTerms, spot: number): number {
  const paysCash = terms.payoff === "cash-or-nothing" || terms.payoff === "touch";
  return paysCash ? Math.max(terms.payout, terms.barrier?.rebate ?? 0) : Math.max(spot, terms.strike);
}
