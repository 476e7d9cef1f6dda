/**
 * The parity fit sees through a minority of stale pairs, but follows a majority. Deep options are the last to be
 * requoted, so each expiry's pairs are first held against the forward that the file states, or that those at the money give.
 */
import { show } from "../../failure";
import { discount } from "../../market/curve";
import { median } from "../../math/statistics";
import type { Findings } from "./findings";
import { midOf, type Chain, type Pair, type Series } from "./listed";
import {
  callLessPut,
  FEW_PAIRS,
  nearTheMoney,
  parityForward,
  paritySlope,
  spreadOf,
  timeValue,
} from "./parity-line";

/** Within about half a standard deviation of the forward, call less put is under this many times the cheaper of them. */
const AT_THE_MONEY = 1.5;
/** What a fresh pair may miss by, as a share of the price at the money. Last trades are not made at one moment. */
const SLACK = { quoted: 0.02, traded: 0.1 };
/** Until they are fitted, the rate is taken as the first of these, and neither it nor the yield as over the second. */
const USUAL_RATE = 0.03;
const HIGH_RATE = 0.07;
/** Short of its exercise value, an option's premium is within this share of the interest on its strike. */
const PREMIUM_SHARE = 0.3;

/** The most that early exercise can add to the option of a pair that is in the money. */
function largestPremium(pair: Pair, forward: number, expiry: number, parity: number): number {
  const growth = Math.exp(HIGH_RATE * expiry);
  const exercised = parity > 0 ? forward * growth - pair.strike : pair.strike - forward / growth;
  const european = Math.abs(parity) + midOf(parity > 0 ? pair.put : pair.call);
  return Math.max(exercised - european, 0) + PREMIUM_SHARE * (growth - 1) * pair.strike;
}

const slackOf = (pair: Pair): number => timeValue(pair) * (spreadOf(pair) > 0 ? SLACK.quoted : SLACK.traded);

/** null unless most of the pairs, and at least two, give the same one. */
function forwardAtTheMoney(pairs: readonly Pair[]): number | null {
  const forwardOf = (pair: Pair): number => pair.strike + callLessPut(pair);
  const forward = median(pairs.map(forwardOf));
  const same = pairs.filter(
    (pair) => Math.abs(forwardOf(pair) - forward) <= (spreadOf(pair) / 2 + slackOf(pair)) / 2,
  );
  return same.length > Math.max(1, pairs.length / 2) ? forward : null;
}

/** The pairs that agree with a forward; null where the fit would come to that forward anyway. */
function agreeing({ expiry, pairs }: Series, forward: number, chain: Chain): Pair[] | null {
  const near = nearTheMoney(pairs);
  const factor = discount(chain.rate ?? USUAL_RATE, expiry);
  const slack = slackOf(near[0]);
  const agrees = (pair: Pair): boolean => {
    const parity = factor * (forward - pair.strike);
    const dearer = (callLessPut(pair) - parity) * (parity > 0 ? 1 : -1);
    const doubt = spreadOf(pair) / 2 + slack + (HIGH_RATE - USUAL_RATE) * expiry * Math.abs(parity);
    const premium = chain.style === "american" ? largestPremium(pair, forward, expiry, parity) : 0;
    return dearer > -doubt && dearer < doubt + premium;
  };
  const slope = near.length > 1 ? paritySlope(near) : factor;
  const isOnLine = [slope, factor].every(
    (each) => Math.abs(parityForward(near, each) - forward) <= spreadOf(near[0]) / 2 + slack,
  );
  return isOnLine || near.filter(agrees).length > near.length / 2 ? null : pairs.filter(agrees);
}

function withFreshPairs(series: Series, chain: Chain, findings: Findings): Series {
  const { expiry, pairs, statedForward } = series;
  if (pairs.length === 0) return series;
  const atTheMoney = pairs.filter((pair) => Math.abs(callLessPut(pair)) <= AT_THE_MONEY * timeValue(pair));
  const own = forwardAtTheMoney(atTheMoney);
  const isStated = statedForward !== null && atTheMoney.length < FEW_PAIRS;
  const forward = isStated ? statedForward : own;
  const fresh = forward === null ? null : agreeing(series, forward, chain);
  if (forward === null || fresh === null || (!isStated && fresh.length < 2)) return series;
  findings.doubt(
    "stale quotes",
    `At ${findings.showExpiry(expiry)}, ${pairs.length - fresh.length} of the ${pairs.length} strikes with a call and a put disagree with ` +
      `${isStated ? "the stated forward" : "those at the money, whose forward is"} ${show(forward)}, and were left out of parity.`,
  );
  return { ...series, pairs: fresh, keepsStatedForward: isStated };
}

export function withoutStalePairs(all: readonly Series[], chain: Chain, findings: Findings): Series[] {
  return all.map((series) => (chain.quotedAs === "price" ? withFreshPairs(series, chain, findings) : series));
}
