/** Holds the finished quotes against what else the file and the caller say, and records where they differ. */
import { InputError, show } from "../../failure";
import { leastBy, median } from "../../math/statistics";
import { zeroRate } from "../implied-yield";
import { showPercent, type Findings } from "./findings";
import type { ChainMarket } from "./forwards";
import type { Chain, ChainQuote, ExpiryMarket, Series } from "./listed";
import { fitParity } from "./parity-markets";
import { FIRM_RATE, statedRates } from "./rates";
import { discountedForward, lacksSpot } from "./spot";
import { FORWARD_GAP } from "./stale-pairs";

/** How far a fresh spot lies from the nearest forward, discounted, and how much further a yield takes it in a year. */
const FRESH_SPOT = 0.0025;
const USUAL_YIELD = 0.05;
/** Differences that are worth a word: in a vol as a share, and in a rate. */
const VOL_GAP = 0.1;
const RATE_GAP = 0.01;
/** A stated vol that is off by more than this factor is a placeholder. */
const PLACEHOLDER = 5;
const NEAREST_QUOTES = 6;
/** Expiries agree on an error in today's date if each gives it to within this share, and it is over this many days. */
const SAME_ERROR = 0.25;
const LEAST_DAYS = 3.5;

export interface Reading {
  readonly series: Series;
  readonly market: ExpiryMarket;
  readonly quotes: readonly ChainQuote[];
}

export function doubtSpot(chain: Chain, spot: number, nearest: ExpiryMarket, findings: Findings): void {
  if (lacksSpot(chain, nearest)) {
    findings.doubt(
      "no spot",
      'With no spot and no near expiry, early exercise is valued with no yield. Give the spot, or "underlying=future".',
    );
  }
  const implied = discountedForward(chain, nearest);
  const differ = (a: number, b: number): boolean =>
    Math.abs(Math.log(a / b)) > FRESH_SPOT + USUAL_YIELD * nearest.expiry;
  const stated = chain.statedSpots.find(({ isNamed }) => isNamed)?.level;
  if (differ(spot, implied)) {
    findings.doubt(
      "stale spot",
      `The spot is ${show(spot)}, but the nearest forward, discounted, is ${show(implied)}. Unless that is a dividend or a future's basis, the spot is stale.`,
    );
  } else if (stated !== undefined && chain.statedSpots.every(({ level }) => differ(level, spot))) {
    findings.doubt(
      "stale spot",
      `The file seems to give a spot of ${show(stated)}, which the quotes don't bear out.`,
    );
  }
}

export function doubtForwards(readings: readonly Reading[], findings: Findings): void {
  for (const { series, market } of readings) {
    const stated = series.statedForward ?? market.forward;
    if (Math.abs(market.forward / stated - 1) <= FORWARD_GAP) continue;
    findings.doubt(
      "forward",
      `At ${findings.showExpiry(series.expiry)} the file states ${show(stated)}, but the quotes give ${show(market.forward)}, which was used.`,
    );
  }
}

/** A blank cell can arrive as a rate of 0, so the caller's rate is checked too, where that needs no solver. */
export function doubtRate(chain: Chain, readings: readonly Reading[], findings: Findings): void {
  const all = readings.map(({ series }) => series);
  const claimed = chain.rate ?? statedRates(all);
  if (claimed === null || chain.wasInCoins || (chain.rate !== null && chain.style === "american")) return;
  const fit = chain.rate === null ? null : fitParity({ ...chain, rate: null }, all);
  if (fit && fit.rateError > FIRM_RATE) return;
  const implied = (fit?.markets ?? readings.map(({ market }) => market)).at(-1);
  if (!implied || Math.abs(implied.rate - zeroRate(claimed, implied.expiry)) <= RATE_GAP) return;
  findings.doubt(
    "rate",
    `At ${findings.showExpiry(implied.expiry)} the quotes imply ${showPercent(implied.rate)}, but ${fit ? "the rate used is" : "the file states"} ${showPercent(zeroRate(claimed, implied.expiry))}.`,
  );
}

/** The vols found near the money, over the file's own for the same options; NaN where it has too few. */
function volRatio({ series, market, quotes }: Reading): number {
  const distance = ({ strike }: ChainQuote): number => Math.abs(strike - market.forward);
  const nearest = [...quotes].sort((a, b) => distance(a) - distance(b)).slice(0, NEAREST_QUOTES);
  const ratios = nearest.flatMap(({ strike, vol }) => {
    const side = strike < market.forward ? "put" : "call";
    const stated = series.options.find(
      (option) => option.strike === strike && option.side === side,
    )?.statedVol;
    return stated ? [vol / stated] : [];
  });
  return ratios.length > nearest.length / 2 ? median(ratios) : NaN;
}

/** A price fixes vol²·T, so the file's own vols say how long it thinks each expiry has to run. A wrong spot can look the same. */
export function doubtVols(
  chain: Chain,
  readings: readonly Reading[],
  { spot, restsOnSpot }: ChainMarket,
  findings: Findings,
): void {
  const compared = readings
    .map((reading) => ({ expiry: reading.market.expiry, ratio: volRatio(reading) }))
    .filter(({ ratio }) => ratio > 1 / PLACEHOLDER && ratio < PLACEHOLDER)
    .map(({ expiry, ratio }) => ({ expiry, ratio, extraDays: 365 * expiry * (ratio ** 2 - 1) }));
  const apart = compared.filter(({ ratio }) => Math.abs(ratio - 1) > VOL_GAP);
  if (apart.length === 0) return;
  const days = median(apart.map(({ extraDays }) => extraDays));
  const agreeing = compared
    .slice(0, NEAREST_QUOTES)
    .filter(({ extraDays }) => Math.abs(extraDays / days - 1) < SAME_ERROR);
  const isMisdated =
    Math.abs(days) > LEAST_DAYS &&
    agreeing.length > Math.max(1, Math.min(compared.length, NEAREST_QUOTES) / 2);
  const theSpot = `the spot, ${show(spot.level)}, which alone gives the forwards`;
  if (isMisdated && chain.isTodayInferred) {
    throw new InputError(
      `chain's own implied vols are those of a day about ${Math.round(Math.abs(days))} days ${days > 0 ? "before" : "after"} the date that was found in it. ${restsOnSpot ? `Check ${theSpot}. If it is right, add` : "Add"} "today=" to the terms.`,
    );
  }
  const { expiry, ratio, extraDays } = leastBy(apart, (each) => -Math.abs(Math.log(each.ratio)));
  // A wrong date would show most at the nearest expiries.
  const advice =
    compared.indexOf(apart[0]) > 1 && !restsOnSpot
      ? ". The nearest expiries agree, so the file's vols probably assume other forwards than its prices give."
      : `, as if ${show(365 * expiry + extraDays, 3)} days were left and not ${show(365 * expiry, 3)}. Check ${restsOnSpot ? `${theSpot}, and then ` : ""}today and the expiry.`;
  findings.doubt(
    "implied vols",
    `The file's own vols differ by over a tenth at ${apart.length} of ${compared.length} expiries. At ${findings.showExpiry(expiry)} they are ${show(1 / ratio, 3)} times these${advice}`,
  );
}
