/** Where a price asks more of its market than the market knows. */
import { readQuoteTable } from "../../functions/market/quotes/layout";
import { volLayout } from "../../functions/market/vol";
import type { Form } from "../inputs/form";
import type { Caution } from "../parts/cautions";
import { levelOf, optionsOf } from "../price/contract";
import { CURVES_NAME } from "../stored/names";
import { numbers } from "../tables";
import { level, tenor } from "../text";
import { isPast } from "./standing";

/** A level is outside the quoted strikes once it is past them by this factor. */
const OUTSIDE = 1.01;

/** The strikes that are quoted at one expiry. */
interface Span {
  readonly expiry: number;
  readonly low: number;
  readonly high: number;
}

/** By expiry. It is empty where the form's market has no quotes. */
export type Coverage = readonly Span[];

const hasMarketYield = (form: Form): boolean => form.input("yield")?.link === CURVES_NAME;

/** For a form that has been priced. Under a vol of the user's, a market still supplies the forwards. */
export function coverageOf(form: Form): Coverage {
  const vol = form.block("vol")!;
  if (!["quotes", "implied"].includes(volLayout(vol))) {
    const times = hasMarketYield(form) ? numbers(form.block("yield")!.map(([time]) => time)) : [];
    return times.map((expiry) => ({ expiry, low: 0, high: Infinity }));
  }
  const [spot] = levelOf(form, "spot");
  const today = optionsOf(form).get("today");
  const { entries, isMoneyness } = readQuoteTable(vol, { name: "vol", today, spot });
  const spans = new Map<number, Span>();
  for (const { expiry, strike } of entries) {
    const { low = Infinity, high = 0 } = spans.get(expiry) ?? {};
    const price = isMoneyness ? strike * spot : strike;
    spans.set(expiry, { expiry, low: Math.min(low, price), high: Math.max(high, price) });
  }
  return [...spans.values()].sort((a, b) => a.expiry - b.expiry);
}

export function pastTheQuotes(coverage: Coverage, expiry: number): Caution[] {
  const last = coverage.at(-1)?.expiry;
  if (last === undefined || !isPast(expiry, last)) return [];
  return [
    {
      title: `The quotes end at ${tenor(last)}.`,
      text: `From there to ${tenor(expiry)} the market is extrapolated, and prices and Greeks can be far out.`,
    },
  ];
}

/** The quotes that count are those up to the first expiry that covers the contract's. */
export function offTheQuotes(coverage: Coverage, expiry: number, levels: readonly number[]): Caution[] {
  const spans = coverage.filter((_, i) => i === 0 || isPast(expiry, coverage[i - 1].expiry));
  const low = Math.min(...spans.map((span) => span.low));
  const high = Math.max(...spans.map((span) => span.high));
  const outside = levels.find((each) => each * OUTSIDE < low || each > high * OUTSIDE);
  if (spans.length === 0 || outside === undefined) return [];
  return [
    {
      title: `No quote reaches ${level(outside)}.`,
      text: `Up to this expiry the strikes run from ${level(low)} to ${level(high)}. The vol beyond is extrapolated.`,
    },
  ];
}

/** The market's yield stands for all of its dividends. */
export function dividendsTwice(form: Form): Caution[] {
  if (!hasMarketYield(form) || !form.input("dividends")) return [];
  return [
    {
      title: "Dividends are counted twice.",
      text: "The market's yield already covers them, and yours come on top. Give a yield of your own too.",
    },
  ];
}
