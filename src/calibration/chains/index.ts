/** From listed options to one implied volatility for each expiry and strike. */
import { InputError, NoAnswerError } from "../../failure";
import { exerciseMarkets } from "./early-exercise";
import { chainMarket } from "./forwards";
import {
  byExpiry,
  isOutOfTheMoney,
  type Chain,
  type ChainQuotes,
  type ListedOption,
  type Series,
} from "./listed";
import { inCommonUnits } from "./units";
import { toQuotes } from "./vols";

/** A vol that is quoted for one side only serves whichever side that is. */
function keptOptions({ options, pairs }: Series, forward: number, { quotedAs }: Chain): ListedOption[] {
  const paired = new Set(pairs.map(({ strike }) => strike));
  return options.filter(
    (option) => isOutOfTheMoney(option, forward) || (quotedAs === "vol" && !paired.has(option.strike)),
  );
}

function refuseEmpty(): never {
  throw new NoAnswerError(
    "chain has no out-of-the-money quote that gives a volatility. Check the spot, the rate and the dates.",
  );
}

/** A chain with more than `mostQuotes` to keep is refused before they are converted. */
export function chainQuotes(given: Chain, mostQuotes: number): ChainQuotes {
  const chain = inCommonUnits(given);
  const all = byExpiry(chain.options);
  if (all.length === 0) refuseEmpty();
  const { spot, markets } = chainMarket(chain, all);
  const priced = all.filter((_, i) => markets[i] !== null);
  const kept = exerciseMarkets(
    markets.filter((market) => market !== null),
    spot,
    chain.dividends,
  ).flatMap((market, i) =>
    keptOptions(priced[i], market.forward, chain).map((option) => ({ option, market })),
  );
  if (kept.length > mostQuotes) {
    throw new InputError(
      `chain has ${kept.length} quotes to keep, and the limit for one result is ${mostQuotes}. Select the rows of fewer expiries.`,
    );
  }
  const quotes = toQuotes(kept, chain);
  if (quotes.length === 0) refuseEmpty();
  return { quotes, spot, style: chain.style };
}
