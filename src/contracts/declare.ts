/** Turns a desk's terms into what a solver needs to know. A new contract is added here or in layers/, not in a solver. */
import { InputError } from "../failure";
import { SAME_TIME } from "../market/market";
import { NOTHING, type Contract, type Linear, type Payoff } from "./contract";
import { isPath, layeredName, type BarrierTerms, type OptionTerms, type PlainTerms } from "./terms";

const NO_DATES: readonly number[] = [];

function everywhere(amount: Linear): Payoff {
  return { strike: null, below: amount, above: amount };
}

function oneSided({ side, strike }: OptionTerms, paid: Linear): Payoff {
  return side === "call" ? { strike, below: NOTHING, above: paid } : { strike, below: paid, above: NOTHING };
}

/** `weight` options at this strike. */
export function vanillaPayoff(terms: OptionTerms, weight = 1): Payoff {
  const shares = terms.side === "call" ? weight : -weight;
  return oneSided(terms, { cash: -shares * terms.strike, shares });
}

function touchAmount({ payout, paysAsset }: PlainTerms): Linear {
  return paysAsset ? { cash: 0, shares: payout } : { cash: payout, shares: 0 };
}

const PAYOFFS: Record<PlainTerms["payoff"], (terms: PlainTerms) => Payoff> = {
  vanilla: vanillaPayoff,
  "cash-or-nothing": (terms) => oneSided(terms, { cash: terms.payout, shares: 0 }),
  "asset-or-nothing": (terms) => oneSided(terms, { cash: 0, shares: 1 }),
  touch: (terms) => everywhere(touchAmount(terms)),
};

/** What a hit pays at once, ending the contract; null where the contract goes on without its barrier. */
export function paidAtHit(terms: OptionTerms, barrier: BarrierTerms): Linear | null {
  if (barrier.knock === "out") return { cash: barrier.rebate, shares: 0 };
  return terms.payoff === "touch" && barrier.paidAtHit ? touchAmount(terms) : null;
}

/** A contract in layers is refused, so that nothing can take it for the plain option that it resembles. */
export function declareContract(terms: OptionTerms): Contract {
  if (isPath(terms) || terms.barrier?.window) {
    throw new InputError(
      `type is ${layeredName(terms)}, which this function does not take. Use FDPRICE or FDGREEKS.`,
    );
  }
  const { expiry, exercise, barrier } = terms;
  const plain: Contract = {
    expiry,
    payoff: PAYOFFS[terms.payoff](terms),
    american: exercise === "american",
    exerciseDates: typeof exercise === "string" ? NO_DATES : exercise.filter((t) => t < expiry - SAME_TIME),
    barrier: null,
  };
  if (!barrier) return plain;

  const { lower, upper, monitoring: dates } = barrier;
  const paid = paidAtHit(terms, barrier);
  const watch = { lower, upper, dates, onHit: paid?.cash ?? plain, sharesOnHit: paid?.shares ?? 0 };
  if (barrier.knock === "out") return { ...plain, barrier: watch };
  return {
    expiry,
    payoff: everywhere({ cash: barrier.rebate, shares: 0 }),
    american: false,
    exerciseDates: NO_DATES,
    barrier: watch,
  };
}

/** The amount of which `tolerance` is a fraction. */
export function priceScale(terms: OptionTerms, spot: number): number {
  if (terms.payoff === "touch" && terms.paysAsset) return terms.payout * spot;
  const paysCash =
    terms.payoff === "cash-or-nothing" || terms.payoff === "touch" || terms.payoff === "autocall";
  return paysCash ? Math.max(terms.payout, terms.barrier?.rebate ?? 0) : Math.max(spot, terms.strike);
}
