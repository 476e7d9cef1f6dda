/** Chooses among the columns that could hold a chain's prices, and records what the choice left out. */
import { attempt } from "../../src/calibration/chains/attempt";
import type { Findings } from "../../src/calibration/chains/findings";
import type { Chain } from "../../src/calibration/chains/listed";
import { choosePrices, type Offer } from "../../src/calibration/chains/prices";
import { refuseRepeats } from "../../src/calibration/chains/repeats";
import { InputError, isFailure } from "../../src/failure";
import { showDate } from "../cells/date";
import type { Calendar } from "./calendar";
import type { ChainTable } from "./columns";
import { otherPrices } from "./hint";
import { priceSources, type Legs, type PriceSource } from "./legs";
import { readListings, SHORTEST_EXPIRY, type Listings } from "./listings";
import { noteLegs } from "./report";
import { tradeDays } from "./today";

interface ReadOffer extends Offer {
  readonly source: PriceSource;
  readonly legs: Legs;
  readonly dropped: Listings["dropped"];
}

/** Marks the rows that last traded before the latest day of trading, up to today. */
function staleTrades(table: ChainTable, { rows, today = Infinity }: Calendar): boolean[] {
  const found = attempt(() => tradeDays({ table, rows }));
  const days = isFailure(found) ? [] : found;
  const latest = days.reduce((most: number, day = 0) => (day <= today ? Math.max(most, day) : most), 0);
  return days.map((day) => day !== undefined && day < latest);
}

function checkExpiries({ expiries, today }: Calendar): void {
  if (expiries.some((expiry) => expiry > SHORTEST_EXPIRY)) return;
  const day = today === undefined ? "today" : `today, ${showDate(today)}`;
  throw new InputError(
    `chain has no expiry after ${day}. Give the date of its quotes with "today=" in the terms.`,
  );
}

function noteDropped(
  { chain, source, dropped }: ReadOffer,
  { expiries }: Calendar,
  next: PriceSource | undefined,
  findings: Findings,
): void {
  for (const [reason, count] of dropped) findings.dropQuotes(count, reason);
  const live = new Set(chain.options.map(({ expiry }) => expiry));
  const mend = next?.term ? `. To read every expiry from the ${next.name}, add "${next.term}"` : "";
  for (const expiry of new Set(expiries)) {
    if (expiry <= SHORTEST_EXPIRY) findings.dropExpiry(expiry, "It expires today, or has expired");
    else if (!live.has(expiry)) findings.dropExpiry(expiry, `No live quote in the ${source.name}${mend}`);
  }
}

/** The chain in common units. `market` is all of it but what depends on the columns. */
export function withPrices(
  table: ChainTable,
  calendar: Calendar,
  market: Omit<Chain, "options" | "quotedAs">,
  findings: Findings,
): Chain {
  const sources = priceSources(table, calendar);
  checkExpiries(calendar);
  // Where last prices stand in for bids and asks, only those of the latest day can.
  const hasQuotes = table.columns.some(({ field }) => field === "bid");
  const read = (source: PriceSource): ReadOffer => {
    const legs = source.legs();
    const isStale = source.isTraded && hasQuotes ? staleTrades(table, calendar) : [];
    const { options, unquoted, dropped } = readListings(table, calendar, legs, isStale);
    refuseRepeats(options, calendar.areDated, findings);
    const chain = { ...market, options, quotedAs: legs.quotedAs, isTraded: source.isTraded };
    return { chain, unquoted, source, legs, dropped };
  };
  const choice = attempt(() =>
    choosePrices(sources.map((source) => ({ name: source.name, read: () => read(source) }))),
  );
  if (isFailure(choice)) {
    noteLegs(findings, table, sources[0].legs());
    throw new InputError(choice.message + otherPrices(table));
  }
  const { offer, chain, passedOver, flaw } = choice;
  noteLegs(findings, table, offer.legs);
  noteDropped(offer, calendar, sources[sources.indexOf(offer.source) + 1], findings);
  const reasons = passedOver.map((fault) => `The ${offer.source.name} served, because ${fault}`);
  for (const reason of reasons) findings.doubt("prices passed over", reason);
  if (flaw) findings.doubt("noisy prices", flaw);
  if (offer.source.isTraded)
    findings.doubt(
      "last prices",
      "Last prices are of different moments, and some may be old, so the smile can be ragged.",
    );
  return { ...chain, standIn: reasons.at(0) };
}
