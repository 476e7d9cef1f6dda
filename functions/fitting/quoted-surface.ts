/** A local volatility that stands for a set of quotes, and follows them as the market moves. */
import type { Fit } from "../../src/calibration/fit";
import type { CalibrationRequest } from "../../src/calibration/fit/request";
import type { Quote } from "../../src/calibration/quotes";
import { termStructureTable } from "../../src/calibration/term-structure";
import { SAME_TIME } from "../../src/market/market";
import type { TableVol } from "../../src/market/volatility";
import { isStill, type Move, movedQuotes, moveOf, scaledTable, type Sticky } from "../../src/risk/move";
import type { Engine } from "../engine/engine";

/** Cells with the same quotes and market share one fit. */
export function fitOnce(request: CalibrationRequest, engine: Engine, key?: string): Promise<Fit> {
  return engine.shared("fit", request, key);
}

/** A number for each fit in the engine's cache, which is far shorter than the fit as the key of its moves. */
const fitNumbers = new WeakMap<Fit, number>();
let fitsNumbered = 0;

function numberOf(fit: Fit): number {
  if (!fitNumbers.has(fit)) fitNumbers.set(fit, fitsNumbered++);
  return fitNumbers.get(fit) as number;
}

export abstract class QuotedSurface {
  private readonly moves = new Map<string, Promise<QuotedSurface>>();

  constructor(
    readonly table: TableVol,
    /** By expiry, with their strikes in today's prices. One that has expired has the expiry 0. */
    readonly quotes: readonly Quote[],
    /** null for a term structure, which needs none. */
    readonly fit: Fit | null,
  ) {}

  /** The surface after a move. The options of a call share it. */
  moved(move: Move): Promise<QuotedSurface> {
    if (isStill(move)) return Promise.resolve(this);
    if (typeof move.vol !== "number") return this.follow(move);
    return this.once(Object.values(move).join(), () => this.follow(move));
  }

  protected once(key: string, make: () => Promise<QuotedSurface>): Promise<QuotedSurface> {
    if (!this.moves.has(key)) this.moves.set(key, make());
    return this.moves.get(key) as Promise<QuotedSurface>;
  }

  /** The surface that the same quotes would give, had each been `shift` higher from the start. */
  abstract shifted(shift: number): Promise<QuotedSurface>;

  protected abstract follow(move: Move): Promise<QuotedSurface>;
}

export class TermStructure extends QuotedSurface {
  constructor(quotes: readonly Quote[]) {
    super(termStructureTable(quotes), quotes, null);
  }

  shifted(shift: number): Promise<QuotedSurface> {
    return this.moved(moveOf({ vol: shift }));
  }

  protected async follow(move: Move): Promise<QuotedSurface> {
    const last = this.quotes[this.quotes.length - 1];
    // Just before the last expiry only its vol is left, and so that holds from then on.
    const isOutlived = last.expiry - move.elapsed <= SAME_TIME;
    const held = isOutlived
      ? [...this.quotes.slice(0, -1), { ...last, expiry: move.elapsed + 1 }]
      : this.quotes;
    const quotes = movedQuotes(held, move);
    return quotes === this.quotes ? this : new TermStructure(quotes);
  }
}

export class FittedSurface extends QuotedSurface {
  /** `scale` is today's prices over the fit's own. It is 1 unless the quotes have moved with the spot. */
  constructor(
    override readonly fit: Fit,
    private readonly sticky: Sticky,
    private readonly engine: Engine,
    private readonly scale = 1,
  ) {
    const { quotes } = fit.request;
    const scaled = scale === 1 ? quotes : quotes.map((quote) => ({ ...quote, strike: quote.strike * scale }));
    super(scaledTable(fit.table, scale), scaled, fit);
  }

  shifted(shift: number): Promise<QuotedSurface> {
    if (shift === 0) return Promise.resolve(this);
    const { fit, sticky, engine, scale } = this;
    return this.once(`shift ${shift}`, async () => {
      const quotes = movedQuotes(fit.request.quotes, moveOf({ vol: shift }));
      return new FittedSurface(await fitOnce({ ...fit.request, quotes }, engine), sticky, engine, scale);
    });
  }

  protected async follow(given: Move): Promise<QuotedSurface> {
    const { fit, sticky, engine } = this;
    const scales = sticky === "moneyness";
    const scalesFreely = scales && fit.request.carry.dividends.every(({ cash }) => cash === 0);
    const move = scalesFreely ? { ...given, spot: 1 } : given;
    const request = { fit, move, sticky };
    let moved = fit;
    if (typeof move.vol !== "number") moved = await engine.one("movedFit", request);
    else if (!isStill(move))
      moved = await engine.shared("movedFit", request, JSON.stringify([numberOf(fit), move, sticky]));
    return new FittedSurface(moved, sticky, engine, scales ? this.scale * given.spot : 1);
  }
}
