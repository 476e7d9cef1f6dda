/**
 * The parity fit sees through a minority of stale pairs, but follows a majority. Deep options are the last to be
 * requoted, so each expiry's pairs are first held against the forward that the file states, or that those at the money give.
 */
import { show } from "../../failure";
import { type Curve, discount } from "../../market/curve";
import { median } from "../../math/statistics";
import type { Findings } from "./findings";
import { midOf, type Chain, type Pair, type Series } from "./listed";
import { fitParity } from "./parity-markets";
import { statedRates } from "./rates";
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
/** A fitted forward has strayed if it is this share from the stated one, and the money is this many times nearer that. */
export const FORWARD_GAP = 0.002;
const NEARER = 3;
/** How far a rate that is known or fitted may be out. */
const RATE_DOUBT = 0.01;

/** The most that early exercise can add to the option of a pair that is in the money. */
function largestPremium(pair: Pair, forward: number, expiry: number, parity: number): number {
  const growth = Math.exp(HIGH_RATE * expiry);
  const exercised = parity > 0 ? forward * growth - pair.strike : pair.strike - forward / growth;
  const european = Math.abs(parity) + midOf(parity > 0 ? pair.put : pair.call);
  return Math.max(exercised - european, 0) + PREMIUM_SHARE * (growth - 1) * pair.strike;
}

const slackOf = (pair: Pair): number => timeValue(pair) * (spreadOf(pair) > 0 ? SLACK.quoted : SLACK.traded);

const isAtTheMoney = (pair: Pair): boolean => Math.abs(callLessPut(pair)) <= AT_THE_MONEY * timeValue(pair);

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

function withOnly(
  series: Series,
  fresh: Pair[],
  forward: number,
  isStated: boolean,
  findings: Findings,
): Series {
  const { expiry, pairs } = series;
  findings.doubt(
    "stale quotes",
    `At ${findings.showExpiry(expiry)}, ${pairs.length - fresh.length} of the ${pairs.length} strikes with a call and a put disagree with ` +
      `${isStated ? "the stated forward" : "those at the money, whose forward is"} ${show(forward)}, and were left out of parity.`,
  );
  return { ...series, pairs: fresh, keepsStatedForward: isStated };
}

function withFreshPairs(series: Series, chain: Chain, findings: Findings): Series {
  const { pairs, statedForward } = series;
  if (pairs.length === 0) return series;
  const atTheMoney = pairs.filter(isAtTheMoney);
  const own = forwardAtTheMoney(atTheMoney);
  const isStated = statedForward !== null && atTheMoney.length < FEW_PAIRS;
  const forward = isStated ? statedForward : own;
  const fresh = forward === null ? null : agreeing(series, forward, chain);
  if (forward === null || fresh === null || (!isStated && fresh.length < 2)) return series;
  return withOnly(series, fresh, forward, isStated, findings);
}

/** The forward by the pairs at the money, with no early exercise; NaN where there are none. */
const moneyOf = ({ pairs }: Series, factor: number): number =>
  parityForward(pairs.filter(isAtTheMoney), factor);

/** The pairs that lie on the line of a stated forward, unless those at the money contradict it or all of them do lie on it. */
function onStatedLine(series: Series, rate: Curve): Pair[] | null {
  const { expiry, pairs, statedForward, keepsStatedForward } = series;
  const factor = discount(rate, expiry);
  if (statedForward === null || keepsStatedForward || pairs.length === 0) return null;
  if (Math.abs(moneyOf(series, factor) / statedForward - 1) > FORWARD_GAP) return null;
  const fresh = pairs.filter((pair) => {
    const parity = factor * (statedForward - pair.strike);
    const doubt =
      spreadOf(pair) / 2 + (FORWARD_GAP * statedForward) / NEARER + RATE_DOUBT * expiry * Math.abs(parity);
    return Math.abs(callLessPut(pair) - parity) < doubt;
  });
  return fresh.length < pairs.length ? fresh : null;
}

/**
 * The first look allows for any rate and any premium, and over a long life stale pairs can hide in that. They have done
 * so if the fit leaves a stated forward that the pairs at the money bear out.
 */
function withStatedForwards(all: readonly Series[], chain: Chain, findings: Findings): readonly Series[] {
  const rate = chain.rate ?? statedRates(all);
  const fresh = all.map((series) => onStatedLine(series, rate ?? USUAL_RATE));
  if (fresh.every((pairs) => pairs === null)) return all;
  const { markets } = fitParity({ ...chain, rate }, all);
  return all.map((series, i) => {
    const [pairs, stated] = [fresh[i], Number(series.statedForward)];
    const market = markets.find(({ expiry }) => expiry === series.expiry);
    if (!pairs || !market || Math.abs(market.forward / stated - 1) <= FORWARD_GAP) return series;
    const money = moneyOf(series, discount(market.rate, market.expiry));
    const sidesWithFit = NEARER * Math.abs(money - stated) > Math.abs(money - market.forward);
    return sidesWithFit ? series : withOnly(series, pairs, stated, true, findings);
  });
}

export function withoutStalePairs(
  all: readonly Series[],
  chain: Chain,
  findings: Findings,
): readonly Series[] {
  if (chain.quotedAs === "vol") return all;
  return withStatedForwards(
    all.map((series) => withFreshPairs(series, chain, findings)),
    chain,
    findings,
  );
}
