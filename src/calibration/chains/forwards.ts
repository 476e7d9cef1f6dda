/** Each expiry's forward and rate, from put–call parity or from what the file states, and the spot that goes with them. */
import { InputError } from "../../failure";
import { median } from "../../math/statistics";
import { isPlausibleSpot, zeroRate } from "../implied-yield";
import { showPercent } from "./findings";
import { forwardWithNoYield, type Chain, type ExpiryMarket, type Series, type Spot } from "./listed";
import { fitParity, type ParityFit } from "./parity-markets";
import { askForRate, FIRM_RATE, rateFault, statedRates } from "./rates";
import { seamMarkets } from "./seam";
import { spotOf } from "./spot";

interface SourcedMarket extends ExpiryMarket {
  /** How the forward was found, as the end of a sentence. */
  readonly source: string;
}

interface Markets {
  readonly spot: Spot;
  /** For each series; null where nothing gives its forward. */
  readonly markets: readonly (SourcedMarket | null)[];
  /** Set where nothing but the spot gives the forwards, so that no quote checks it. */
  readonly restsOnSpot?: boolean;
}

export interface ChainMarket extends Markets {
  readonly rateSource: string;
}

const STATED = "as the file states";

/** With a flat yield and a flat forward rate between two markets. `netOfDividends` is the spot less those paid by a time. */
function between(
  before: ExpiryMarket,
  after: ExpiryMarket,
  expiry: number,
  netOfDividends: (time: number) => number,
): ExpiryMarket {
  const share = (expiry - before.expiry) / (after.expiry - before.expiry);
  const interest = (1 - share) * before.rate * before.expiry + share * after.rate * after.expiry;
  const [from, to] = [before, after].map((market) => market.forward / netOfDividends(market.expiry));
  return { expiry, rate: interest / expiry, forward: netOfDividends(expiry) * from * (to / from) ** share };
}

/** With no parity at all, forwards are those that the file states, or else the spot's with no yield. */
function withoutParity(chain: Chain, all: readonly Series[], fit: ParityFit): Markets {
  const { rate: curve, options } = chain;
  const middle = { expiry: 1, forward: median(options.map(({ strike }) => strike)) };
  const spot =
    chain.spot ??
    chain.statedSpots.find(({ level, isNamed }) => isNamed && isPlausibleSpot(level, middle))?.level;
  const states = all.some(({ statedForward }) => statedForward !== null);
  if (spot === undefined && !states) {
    throw new InputError(
      "spot is missing, and the chain has no strike with both a call and a put price to imply it. Give the spot and the rate.",
    );
  }
  if (curve === null) askForRate(rateFault(fit, chain, all) ?? "", chain, fit);
  if (spot !== undefined && !states && !isPlausibleSpot(spot, middle)) {
    throw new InputError("spot is nowhere near the strikes of the chain. Check the spot.");
  }
  const source = states ? STATED : "from the spot, with no yield";
  const markets = all.map(({ expiry, statedForward }) => {
    const forward = states
      ? statedForward
      : forwardWithNoYield({ ...chain, spot: spot ?? NaN, rate: chain.isFuture ? 0 : curve }, expiry);
    return forward === null ? null : { expiry, forward, rate: zeroRate(curve, expiry), source };
  });
  return {
    spot: spotOf(chain, markets.filter((market) => market !== null)[0]),
    markets,
    restsOnSpot: !states,
  };
}

function fittedMarkets(chain: Chain, all: readonly Series[], { markets }: ParityFit): SourcedMarket[] {
  if (markets.length === 0)
    return seamMarkets(chain, all).map((market) => ({
      ...market,
      source: "at which the puts' vols meet the calls'",
    }));
  const seriesAt = new Map(all.map((series) => [series.expiry, series]));
  return markets.map((market) => {
    const series = seriesAt.get(market.expiry);
    return series?.keepsStatedForward && series.statedForward
      ? { ...market, forward: series.statedForward, source: STATED }
      : { ...market, source: "by put–call parity" };
  });
}

/** An expiry with no pair takes the forward that the file states, or one between its neighbours. */
function allMarkets(chain: Chain, all: readonly Series[], fit: ParityFit): Markets {
  const fitted = fittedMarkets(chain, all, fit);
  if (fitted.length === 0) return withoutParity(chain, all, fit);
  const spot = spotOf(chain, fitted[0]);
  const netOfDividends = (time: number): number =>
    forwardWithNoYield({ ...chain, spot: spot.level, rate: 0 }, time);
  let next = 0;
  const markets = all.map(({ expiry, statedForward }) => {
    if (fitted[next]?.expiry === expiry) return fitted[next++];
    const before = fitted[next - 1] ?? { expiry: 0, forward: spot.level, rate: 0 };
    const inside = next < fitted.length ? between(before, fitted[next], expiry, netOfDividends) : null;
    const forward = statedForward ?? inside?.forward;
    const rate = chain.rate === null ? (inside ?? before).rate : zeroRate(chain.rate, expiry);
    const source = statedForward === null ? "between its neighbours'" : STATED;
    return forward === undefined ? null : { expiry, forward, rate, source };
  });
  return { spot, markets };
}

/** The rate is the caller's, or parity's if that is firm, or the file's, or parity's if it is sound. */
export function chainMarket(chain: Chain, all: readonly Series[]): ChainMarket {
  const fit = fitParity(chain, all);
  if (chain.rate !== null) {
    const rateSource = chain.wasInCoins
      ? "The rate argument, or else 0, since prices in coins imply none"
      : "The rate argument";
    return { ...allMarkets(chain, all, fit), rateSource };
  }
  const [fault, stated] = [rateFault(fit, chain, all), statedRates(all)];
  // What is left of an expiry of stale pairs is too little to overrule the file, however straight it lies.
  const isThin = all.some(({ keepsStatedForward }) => keepsStatedForward);
  if (stated && (fault || isThin || fit.rateError > FIRM_RATE))
    return { ...chainMarket({ ...chain, rate: stated }, all), rateSource: "As the file states" };
  if (fault && fit.markets.length > 0) askForRate(fault, chain, fit);
  return {
    ...allMarkets(chain, all, fit),
    rateSource: `Put–call parity, to within ${showPercent(2 * fit.rateError)}`,
  };
}
