/** Finds the expiries whose quotes contradict each other so badly that no surface will come near them. */
import { blackPrice } from "../../analytic/black";
import { show } from "../../failure";
import { leastBy } from "../../math/statistics";
import type { Reading } from "./doubts";
import type { Findings } from "./findings";
import type { ChainQuote } from "./listed";

/** As a share of the price at the money. A stale quote in a wing breaks the order by far less. */
const GROSS = 0.1;

interface Breach {
  readonly expiry: number;
  /** The one further from the money is the dearer. */
  readonly nearer: ChainQuote;
  readonly further: ChainQuote;
  /** As a share of the price at the money. */
  readonly size: number;
}

/** Of each two neighbours on one side of the forward, the further's bid against the nearer's ask. */
function breachesOf({ market: { expiry, forward }, quotes }: Reading): Breach[] {
  const price = (strike: number, vol: number): number =>
    blackPrice(strike < forward ? "put" : "call", forward, strike, vol * Math.sqrt(expiry));
  const atTheMoney = price(forward, leastBy(quotes, ({ strike }) => Math.abs(strike - forward)).vol);
  return quotes.slice(1).flatMap((higher, i) => {
    const lower = quotes[i];
    if (lower.strike < forward && higher.strike >= forward) return [];
    const [nearer, further] = higher.strike < forward ? [higher, lower] : [lower, higher];
    const gain =
      price(further.strike, further.bidVol ?? further.vol) -
      price(nearer.strike, nearer.askVol ?? nearer.vol);
    return gain > GROSS * atTheMoney ? [{ expiry, nearer, further, size: gain / atTheMoney }] : [];
  });
}

export function doubtRagged(readings: readonly Reading[], findings: Findings): void {
  const ragged = readings.map(breachesOf).filter((breaches) => breaches.length > 0);
  if (ragged.length === 0) return;
  const { expiry, nearer, further } = leastBy(ragged.flat(), ({ size }) => -size);
  const named = ({ strike, vol }: ChainQuote): string =>
    `${show(strike)}, at a vol of ${show(100 * vol, 3)}%`;
  findings.doubt(
    "arbitrage",
    `At ${ragged.length} of ${readings.length} expiries an option is far dearer than one nearer the money. At ${findings.showExpiry(expiry)} they are ` +
      `${named(further)}, and ${named(nearer)}. No surface fits both: see ARBCHECK and VOLFIT before you price on these quotes.`,
  );
}
