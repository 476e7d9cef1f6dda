/** Tells an option that is quoted twice from the options of two expiries that were given one date. */
import { InputError, show } from "../../failure";
import { groupBy } from "../../math/statistics";
import type { Findings } from "./findings";
import type { ListedOption } from "./listed";

/** Two quotes are of different options if one's bid is this many times the other's ask. */
const APART = 1.02;
/** A spread this many times another is not wider by rounding alone. */
const CLEARLY_WIDER = 1.5;
const FEWEST_STRIKES = 2;
/** With a single expiry this many strikes suffice, since a far expiry may share few with a near one. */
const ENOUGH_STRIKES = 4;

const repeatsIn = (atStrike: readonly ListedOption[]): ListedOption[][] =>
  [...groupBy(atStrike, ({ side }) => side).values()].filter(({ length }) => length > 1);

function areApart(quotes: readonly ListedOption[]): boolean {
  const lowestAsk = quotes.reduce((least, { ask }) => Math.min(least, ask), Infinity);
  return quotes.some(({ bid }) => bid > APART * lowestAsk);
}

function hasOneTightest(quotes: readonly ListedOption[]): boolean {
  const [least, next] = quotes.map(({ bid, ask }) => ask - bid).sort((a, b) => a - b);
  return next > CLEARLY_WIDER * least;
}

/** `areDated` is whether each row states its expiry. Its repeats are then of one option, and the tightest can stand. */
export function refuseRepeats(options: readonly ListedOption[], areDated: boolean, findings: Findings): void {
  const expiries = groupBy(options, ({ expiry }) => expiry);
  for (const [expiry, own] of expiries) {
    const strikes = [...groupBy(own, ({ strike }) => strike).values()];
    const repeated = strikes.map(repeatsIn).filter(({ length }) => length > 0);
    const apart = repeated.filter((sides) => sides.some(areApart));
    const among = expiries.size === 1 && apart.length >= ENOUGH_STRIKES ? repeated : strikes;
    if (apart.length < FEWEST_STRIKES || apart.length <= among.length / 2) continue;
    if (areDated && apart.flat().every(hasOneTightest)) continue;
    const mend = areDated
      ? "They seem to be quoted at several times, or to be of several series or underlyings. Select the rows of one."
      : 'Its rows seem to be of several expiries. Name their column with "expiry column=" in the terms, or select the rows of one expiry, quoted at one time.';
    throw new InputError(
      `chain repeats ${apart.length} of its ${strikes.length} strikes at different prices under one expiry, ${findings.showExpiry(expiry)}, such as ${show(apart[0][0][0].strike)}. ${mend}`,
    );
  }
}
