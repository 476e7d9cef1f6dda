/** From listed options to one implied volatility for each expiry and strike, checked against what else is known. */
import { InputError, NoAnswerError, show } from "../../failure";
import { groupBy } from "../../math/statistics";
import { doubtForwards, doubtRate, doubtSpot, doubtVols, type Reading } from "./doubts";
import { exerciseMarkets } from "./early-exercise";
import { withSpotFromExercise } from "./exercise-spot";
import { Findings, showPercent } from "./findings";
import { chainMarket, type ChainMarket } from "./forwards";
import {
  byExpiry,
  isOutOfTheMoney,
  type Chain,
  type ChainQuote,
  type ChainQuotes,
  type ListedOption,
  type Series,
} from "./listed";
import { doubtRagged } from "./ragged";
import { withoutStalePairs } from "./stale-pairs";
import { isUnderExerciseValue, styleFromPrices } from "./style";
import { toQuotes, type KeptOption } from "./vols";

const NO_FORWARD =
  "No forward: no strike has both a call and a put, the file states none, and no later expiry has one";

const countOf = (all: readonly Series[]): number => all.reduce((sum, { options }) => sum + options.length, 0);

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

function withStyle(given: Chain, all: readonly Series[], findings: Findings): Chain {
  if (given.isStyleKnown && given.style === "european") return given;
  // Until the style is known, a pair is stale only if early exercise could not explain it either.
  const fresh = withoutStalePairs(all, { ...given, style: "american" }, new Findings());
  const chain = withSpotFromExercise(given, fresh);
  if (chain.isStyleKnown) {
    if (chain.quotedAs === "price" && isUnderExerciseValue(chain, all))
      findings.doubt(
        "style",
        "Options deep in the money are offered under their exercise value, as only Europeans can be.",
      );
    return chain;
  }
  const { style, reason, isFuture = chain.isFuture } = styleFromPrices(chain, fresh, findings);
  findings.state("style", style, reason);
  return { ...chain, style, isFuture, isStyleKnown: true };
}

function optionsToKeep(
  chain: Chain,
  all: readonly Series[],
  { spot, markets }: ChainMarket,
  findings: Findings,
): KeptOption[] {
  const priced = all.filter((_, i) => markets[i] !== null);
  const kept = exerciseMarkets(
    markets.filter((market) => market !== null),
    spot.level,
    chain,
  ).flatMap((market, i) =>
    keptOptions(priced[i], market.forward, chain).map((option) => ({ option, market })),
  );
  findings.dropQuotes(countOf(all) - countOf(priced), "Their expiry has no forward");
  findings.dropQuotes(countOf(priced) - kept.length, "In the money: they serve only to find the forward");
  return kept;
}

/** Records what became of each expiry, and returns those that have quotes. */
function noteExpiries(
  all: readonly Series[],
  { markets }: ChainMarket,
  quotes: readonly ChainQuote[],
  findings: Findings,
): Reading[] {
  const quotesAt = groupBy(quotes, ({ expiry }) => expiry);
  return all.flatMap((series, i) => {
    const [{ expiry }, market, own] = [series, markets[i], quotesAt.get(series.expiry)];
    if (!market || !own) {
      findings.dropExpiry(expiry, market ? "No quote out of the money gives a vol" : NO_FORWARD);
      return [];
    }
    findings.keepExpiry(
      expiry,
      `Days ${show(365 * expiry, 4)}, quotes ${own.length}, rate ${showPercent(market.rate)}, forward ${show(market.forward, 7)} ${market.source}`,
    );
    return [{ series, market, quotes: own }];
  });
}

/** The chain is in common units. One with more than `mostQuotes` to keep is refused before they are converted. */
export function chainQuotes(given: Chain, mostQuotes: number, findings: Findings): ChainQuotes {
  const listed = byExpiry(given.options);
  if (listed.length === 0) refuseEmpty();
  findings.dropQuotes(
    given.options.length - countOf(listed),
    "Repeats: each option keeps its tightest quote",
  );
  const chain = withStyle(given, listed, findings);
  const all = withoutStalePairs(listed, chain, findings);
  const found = chainMarket(chain, all);
  findings.state("spot", found.spot.level, found.spot.source);
  const kept = optionsToKeep(chain, all, found, findings);
  if (kept.length > mostQuotes) {
    throw new InputError(
      `chain has ${kept.length} quotes to keep, and the limit for one result is ${mostQuotes}. Select the rows of fewer expiries.`,
    );
  }
  const quotes = toQuotes(kept, chain);
  findings.dropQuotes(kept.length - quotes.length, "No vol under 500% gives the price");
  const readings = noteExpiries(all, found, quotes, findings);
  if (quotes.length === 0) refuseEmpty();
  if (2 * quotes.length < kept.length) {
    throw new InputError(
      `chain has ${kept.length} quotes out of the money, but only ${quotes.length} of them give a vol. Check ${found.restsOnSpot ? "the spot, " : ""}the strikes, the decimal marks, the dates and which options are the calls.`,
    );
  }
  findings.state(
    "rate",
    readings[readings.length - 1].market.rate,
    `${found.rateSource}, at the last expiry`,
  );
  findings.state("expiries kept", readings.length, "Each has a row below");
  findings.state("quotes kept", quotes.length, "Out of the money, with a price that gives a vol");
  doubtSpot(chain, found.spot.level, readings[0].market, findings);
  doubtForwards(readings, findings);
  doubtRate(chain, readings, findings);
  doubtVols(chain, readings, found, findings);
  doubtRagged(readings, findings);
  return { quotes, spot: found.spot.level, style: chain.style };
}
