/** From listed options to one implied volatility for each expiry and strike. */
import { NoAnswerError } from "../../failure";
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

export function chainQuotes(given: Chain): ChainQuotes {
  const chain = inCommonUnits(given);
  const all = byExpiry(chain.options);
  if (all.length === 0) refuseEmpty();
  const { spot, markets } = chainMarket(chain, all);
  const priced = all.filter((_, i) => markets[i] !== null);
  const quotes = exerciseMarkets(
    markets.filter((market) => market !== null),
    spot,
  ).flatMap((market, i) =>
    toQuotes(
      keptOptions(priced[i], market.forward, chain).map((option) => ({ option, market })),
      chain,
    ),
  );
  if (quotes.length === 0) refuseEmpty();
  return { quotes, spot, style: chain.style };
}
