/** The prices for which a vanilla has an implied volatility, and the reasons for those outside. */
import type { OptionTerms } from "../contracts/terms";
import { NoAnswerError, show } from "../failure";
import { curveBreaks, discount, forwardRate } from "../market/curve";
import { dividendsUpTo, forward, SAME_TIME, type Carry } from "../market/market";
import type { ImpliedVolRequest } from "../requests/requests";

/** A time value under this share of the price's parts is lost in their rounding. */
const ROUNDING = 4e-15;

export function contractName({ payoff, side, barrier }: OptionTerms): string {
  if (payoff === "autocall") return payoff;
  if (payoff === "asian") return `Asian ${side}`;
  if (payoff === "lookback" || payoff === "floating lookback") return `${payoff} ${side}`;
  if (payoff === "touch") return barrier?.knock === "out" ? "no-touch" : "one-touch";
  return barrier ? `barrier ${side}` : payoff === "vanilla" ? side : `digital ${side}`;
}

/** A bound with enough digits to differ from the price that broke it. */
export function showBound(bound: number, price: number): string {
  let digits = 5;
  while (digits < 16 && show(bound, digits) === show(price, digits)) digits += 2;
  return show(bound, digits);
}

/** With no volatility, the times at which exercise can be best: the ends of each smooth stretch, and its peak. */
function candidateTimes({ strike, expiry }: OptionTerms, carry: Carry): number[] {
  const exDates = dividendsUpTo(carry.dividends, expiry).map(({ time }) => time);
  const breaks = [...curveBreaks(carry.rate), ...curveBreaks(carry.yield)].filter((time) => time < expiry);
  const times = [...exDates.map((time) => Math.max(time - 2 * SAME_TIME, 0)), expiry];
  for (const start of [0, ...exDates, ...breaks]) {
    const rate = forwardRate(carry.rate, start + SAME_TIME);
    const earned = forwardRate(carry.yield, start + SAME_TIME);
    const peak = start + Math.log((rate * strike) / (earned * forward(carry, start))) / (rate - earned);
    times.push(start, peak > start && peak < expiry ? peak : start);
  }
  return times;
}

/** A vanilla's value as the volatility goes to zero. */
export function zeroVolValue(terms: OptionTerms, carry: Carry): number {
  const { side, strike, expiry, exercise } = terms;
  const times =
    exercise === "american" ? candidateTimes(terms, carry) : exercise === "european" ? [expiry] : exercise;
  const sign = side === "call" ? 1 : -1;
  return times.reduce(
    (best, time) => Math.max(best, sign * (forward(carry, time) - strike) * discount(carry.rate, time)),
    0,
  );
}

/** Throws unless the price is strictly between what a vanilla is worth with no volatility and with no limit to it. */
export function checkVanillaPrice(
  { terms, carry, price }: ImpliedVolRequest,
  least: number,
  most: number,
): void {
  const rounding = least > 0 ? ROUNDING * Math.max(carry.spot, terms.strike, least) : 0;
  if (price > least + rounding && price < most) return;

  const { side, strike, exercise } = terms;
  const quoted = `price ${show(price, 12)}`;
  if (price >= most) {
    const relation = price > most ? `above ${showBound(most, price)},` : `${show(most, 12)},`;
    throw new NoAnswerError(
      `${quoted} is ${relation} the most this ${side} can be worth at any vol. Check the price and its units.`,
    );
  }
  if (price < least - rounding) {
    throw new NoAnswerError(
      `${quoted} is below ${showBound(least, price)}, the least this ${side} can be worth. Check the rate and the yield.`,
    );
  }
  const isExerciseValue =
    exercise === "american" && Math.abs(Math.abs(carry.spot - strike) - price) <= rounding;
  throw new NoAnswerError(
    `${quoted} is just ${isExerciseValue ? `the exercise value of this American ${side}` : `what this ${side} is worth with no volatility`}, ` +
      `so any low vol fits. Use a quote with time value, such as the out-of-the-money one.`,
  );
}
