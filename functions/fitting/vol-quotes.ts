/** Quotes that are given as `vol`: read once, fitted once at their own spot, and carried to the spot in use. */
import type { Quote } from "../../src/calibration/quotes";
import { InputError, show } from "../../src/failure";
import type { Conventions } from "../../src/market/conventions";
import type { Curve } from "../../src/market/curve";
import type { Dividend } from "../../src/market/market";
import { moveOf, type Sticky } from "../../src/risk/move";
import type { Today } from "../cells/time";
import type { Block } from "../cells/values";
import type { Engine } from "../engine/engine";
import { sorted, toQuotes } from "../market/quotes";
import { carryOf, statedForwards, statedSpot } from "../market/quotes/carry";
import type { QuoteTable } from "../market/quotes/entries";
import { readQuoteTable } from "../market/quotes/layout";
import { readTermStructure } from "../market/quotes/term-structure";
import type { QuoteLayout } from "../market/vol";
import type { Options } from "../settings/read";
import { fitOnce, FittedSurface, type QuotedSurface, TermStructure } from "./quoted-surface";

/** The market arguments beside `vol`, as they were quoted. */
export interface Beside {
  readonly spot: number;
  readonly rate: Curve;
  /** null where it is left out. */
  readonly yield: Curve | null;
  readonly dividends: readonly Dividend[];
  readonly conventions: Conventions | null;
  readonly options: Options;
}

export interface QuotedVol {
  /** At the spot in use, unless `sticky` is local. */
  readonly surface: QuotedSurface;
  /** As it was first fitted, and the spot at which it was. */
  readonly anchor: { readonly surface: QuotedSurface; readonly spot: number };
  readonly sticky: Sticky;
  /** The spot that the quotes state, if they do. */
  readonly ownSpot: number | null;
  /** Whether the surface at another spot is the same, whichever spot the quotes were first fitted at. */
  readonly holdsAtAnySpot: boolean;
  /** What the quotes imply, as of settlement, where `yield` is left out. */
  readonly yield: Curve | null;
  readonly expiries: readonly number[];
}

/** A spot further than this factor from the quotes' own is surely another underlying's. */
const FURTHEST_SPOT = 2;

export function isWithinReach(spot: number, ownSpot: number | null): boolean {
  return ownSpot === null || (spot * FURTHEST_SPOT >= ownSpot && spot <= FURTHEST_SPOT * ownSpot);
}

export function checkReach(spot: number, ownSpot: number | null): void {
  if (ownSpot === null || isWithinReach(spot, ownSpot)) return;
  throw new InputError(
    `spot is ${show(spot)}, which is ${spot < ownSpot ? "under half" : "over twice"} the spot of the quotes in vol, ${show(ownSpot)}. ` +
      `Check that both are of one underlying.`,
  );
}

/** Curves and dividends are the same across a call for one `today`, so that stands for them. */
function curvesKey({ rate, yield: carried, conventions, options }: Beside): string {
  const flat = [rate, carried].map((curve) =>
    typeof curve === "object" && curve !== null ? "curve" : curve,
  );
  const quotation = conventions && [
    conventions.underlying,
    conventions.rateBasis,
    conventions.yieldBasis,
    conventions.settlement,
  ];
  return [...flat, quotation, options.get("today"), options.get("smoothness"), options.get("sticky")].join();
}

function checkOneEach(quotes: readonly Quote[]): void {
  const twin = quotes.findIndex(({ expiry }, i) => expiry === quotes[i - 1]?.expiry);
  if (twin < 0) return;
  throw new InputError(
    `vol has both ${show(100 * quotes[twin - 1].vol)}% and ${show(100 * quotes[twin].vol)}% at expiry ${show(quotes[twin].expiry)}. ` +
      `Give one vol for each expiry, or add the column strike.`,
  );
}

export class VolQuotes {
  private readonly lists = new Map<Today, QuoteTable & { readonly spot: number | null }>();
  private readonly fits = new Map<string, Promise<QuotedVol>>();

  constructor(
    private readonly block: Block,
    readonly layout: QuoteLayout,
  ) {}

  /** Markets with one key have one surface. */
  surfaceKey(beside: Beside): string {
    return `${this.layout === "term structure" ? "" : beside.spot},${curvesKey(beside)}`;
  }

  /** Markets with one key have one fit. */
  fitKey(beside: Beside): string {
    return this.ownSpot(beside) === null ? this.surfaceKey(beside) : curvesKey(beside);
  }

  async at(beside: Beside, engine: Engine): Promise<QuotedVol> {
    checkReach(beside.spot, this.ownSpot(beside));
    const key = this.fitKey(beside);
    if (!this.fits.has(key)) this.fits.set(key, this.fitted(beside, engine));
    const fitted = await (this.fits.get(key) as Promise<QuotedVol>);
    if (fitted.ownSpot === null || fitted.sticky === "local") return fitted;
    return { ...fitted, surface: await fitted.surface.moved(moveOf({ spot: beside.spot / fitted.ownSpot })) };
  }

  private ownSpot(beside: Beside): number | null {
    return this.layout === "quotes" ? this.list(beside.options.get("today")).spot : null;
  }

  private list(today: Today): QuoteTable & { readonly spot: number | null } {
    let list = this.lists.get(today);
    if (list) return list;
    const context = { name: "vol", today, spot: null };
    const table =
      this.layout === "quotes"
        ? readQuoteTable(this.block, context)
        : {
            entries: readTermStructure(this.block, context).map((point) => ({ ...point, strike: 1 })),
            isMoneyness: true,
          };
    const entries = sorted(table.entries);
    this.lists.set(today, (list = { ...table, entries, spot: statedSpot(entries, "vol") }));
    return list;
  }

  private async fitted(beside: Beside, engine: Engine): Promise<QuotedVol> {
    const { options, conventions } = beside;
    const [today, ownSpot] = [options.get("today"), this.ownSpot(beside)];
    const isMatrix = this.layout === "implied";
    const table = isMatrix
      ? readQuoteTable(this.block, { name: "vol", today, spot: beside.spot })
      : this.list(today);
    const entries = isMatrix ? sorted(table.entries) : table.entries;
    // An `implied` table is only a vol, and never the whole market.
    const given = { ...beside, spot: ownSpot ?? beside.spot, yield: beside.yield ?? (isMatrix ? 0 : null) };
    const carry = carryOf(entries, given, conventions, "vol");
    const quotes = toQuotes({ ...table, entries }, carry, "vol");
    const sticky = options.get("sticky") ?? (isMatrix ? "local" : "strike");
    let surface: QuotedSurface;
    if (this.layout === "term structure") {
      checkOneEach(quotes);
      surface = new TermStructure(quotes);
    } else {
      const fit = await fitOnce({ quotes, carry, smoothness: options.get("smoothness") ?? null }, engine);
      surface = new FittedSurface(fit, sticky, engine);
    }
    const impliesYield = given.yield === null && (conventions?.underlying ?? "spot") === "spot";
    const expiries = [...new Set(quotes.map(({ expiry }) => expiry))];
    const staysByStrike =
      sticky === "strike" && !table.isMoneyness && statedForwards(entries, "vol").length === 0;
    const holdsAtAnySpot = ownSpot !== null || surface.fit === null || staysByStrike;
    return {
      surface,
      anchor: { surface, spot: carry.spot },
      sticky,
      ownSpot,
      holdsAtAnySpot,
      yield: impliesYield ? carry.yield : null,
      expiries,
    };
  }
}
