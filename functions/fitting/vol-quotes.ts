/** Quotes that are given as `vol`: fitted once at their own spot, and carried to the spot in use. */
import type { Quote } from "../../src/calibration/quotes";
import { InputError, show } from "../../src/failure";
import type { Curve } from "../../src/market/curve";
import { moveOf, type Sticky } from "../../src/risk/move";
import type { Block } from "../cells/values";
import type { Engine } from "../engine/engine";
import type { QuoteLayout } from "../market/vol";
import { type Beside, QuoteReader } from "./quote-reader";
import { fitOnce, FittedSurface, type QuotedSurface, TermStructure } from "./quoted-surface";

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

function oneForEachExpiry(quotes: readonly Quote[]): readonly Quote[] {
  const twin = quotes.findIndex(({ expiry }, i) => expiry === quotes[i - 1]?.expiry);
  if (twin < 0) return quotes;
  throw new InputError(
    `vol has both ${show(100 * quotes[twin - 1].vol)}% and ${show(100 * quotes[twin].vol)}% at expiry ${show(quotes[twin].expiry)}. ` +
      `Give one vol for each expiry, or add the column strike.`,
  );
}

export class VolQuotes {
  private readonly reader: QuoteReader;
  private readonly fits = new Map<string, Promise<QuotedVol>>();

  constructor(
    block: Block,
    private readonly layout: QuoteLayout,
  ) {
    this.reader = QuoteReader.of(block, layout);
  }

  /** Markets with one key have one surface. */
  surfaceKey(beside: Beside): string {
    return `${this.layout === "term structure" ? "" : beside.spot},${curvesKey(beside)}`;
  }

  /** Markets with one key have one fit. */
  fitKey(beside: Beside): string {
    return this.reader.ownSpot(beside) === null ? this.surfaceKey(beside) : curvesKey(beside);
  }

  /** Forwards with no spot beside them hold at any spot, so that a ladder of spots would not move the price. */
  checkSpots(markets: readonly Beside[]): void {
    const [first] = markets;
    if (this.layout !== "quotes" || markets.every(({ spot }) => spot === first.spot)) return;
    if (first.yield !== null || this.reader.ownSpot(first) !== null || !this.reader.read(first).hasForwards)
      return;
    throw new InputError(
      "vol has forwards but no spot, so they can't follow a range of spots. Add the column spot, or give QUOTELIST of it.",
    );
  }

  async at(beside: Beside, engine: Engine): Promise<QuotedVol> {
    checkReach(beside.spot, this.reader.ownSpot(beside));
    const key = this.fitKey(beside);
    if (!this.fits.has(key)) this.fits.set(key, this.fitted(beside, engine));
    const fitted = await (this.fits.get(key) as Promise<QuotedVol>);
    if (fitted.ownSpot === null || fitted.sticky === "local") return fitted;
    return { ...fitted, surface: await fitted.surface.moved(moveOf({ spot: beside.spot / fitted.ownSpot })) };
  }

  private async fitted(beside: Beside, engine: Engine): Promise<QuotedVol> {
    const { request, key, hasForwards, isMoneyness } = this.reader.read(beside);
    const { quotes, carry } = request;
    const ownSpot = this.reader.ownSpot(beside);
    const isImplied = this.layout === "implied";
    const sticky = beside.options.get("sticky") ?? (isImplied ? "local" : "strike");
    const surface =
      this.layout === "term structure"
        ? new TermStructure(oneForEachExpiry(quotes))
        : new FittedSurface(await fitOnce(request, engine, key), sticky, engine);
    const impliesYield =
      !isImplied && beside.yield === null && (beside.conventions?.underlying ?? "spot") === "spot";
    return {
      surface,
      anchor: { surface, spot: carry.spot },
      sticky,
      ownSpot,
      holdsAtAnySpot:
        ownSpot !== null || surface.fit === null || (sticky === "strike" && !hasForwards && !isMoneyness),
      yield: impliesYield && (hasForwards || carry.yield !== 0) ? carry.yield : null,
      expiries: [...new Set(quotes.map(({ expiry }) => expiry))],
    };
  }
}
