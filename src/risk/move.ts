/** A move of the market, and what it does to quotes, curves and a volatility that is held. */
import type { Quote } from "../calibration/quotes";
import { InputError, show } from "../failure";
import { shiftCurve } from "../market/curve";
import { type Carry, SAME_TIME } from "../market/market";
import type { TableVol, Volatility } from "../market/volatility";
import { carryAfter } from "../requests/after";

/** What stays put as the market moves: each quote's vol by strike, or by strike ÷ spot, or σ(S,t). */
export const STICKY = ["strike", "moneyness", "local"] as const;
export type Sticky = (typeof STICKY)[number];

export interface Move {
  /** The factor by which the spot moves. */
  readonly spot: number;
  /** Added to every vol, or to each quote's own. */
  readonly vol: number | readonly number[];
  /** The years that pass. */
  readonly elapsed: number;
  readonly rate: number;
  readonly yield: number;
}

export interface ParallelMove extends Move {
  readonly vol: number;
}

export function moveOf(parts: Partial<ParallelMove>): ParallelMove {
  return { spot: 1, vol: 0, elapsed: 0, rate: 0, yield: 0, ...parts };
}

export function isStill({ spot, vol, elapsed, rate, yield: carried }: Move): boolean {
  return spot === 1 && vol === 0 && elapsed === 0 && rate === 0 && carried === 0;
}

/** 100 moved by 15% is 115, and so has reached a barrier there. */
export function movedSpot(spot: number, move: Move): number {
  return move.spot === 1 ? spot : Number((spot * move.spot).toPrecision(15));
}

/** As time passes, the curves' forward rates come true. */
export function movedCarry(carry: Carry, move: Move): Carry {
  const later = carryAfter(carry, move.elapsed);
  return {
    spot: movedSpot(carry.spot, move),
    rate: shiftCurve(later.rate, move.rate),
    yield: shiftCurve(later.yield, move.yield),
    dividends: later.dividends,
  };
}

function shiftedVol(vol: number, shift: number): number {
  if (vol + shift > 0) return vol + shift;
  throw new InputError(
    `A vol move of ${show(100 * shift)}% takes a vol of ${show(100 * vol, 4)}% to 0 or below. Use a smaller move.`,
  );
}

/** Every quote keeps its place in the list, also once it has expired. */
export function movedQuotes(quotes: readonly Quote[], { vol, elapsed }: Move): readonly Quote[] {
  if (vol === 0 && elapsed === 0) return quotes;
  const moved = quotes.map((quote, i) => {
    const expiry = quote.expiry - elapsed > SAME_TIME ? quote.expiry - elapsed : 0;
    if (expiry === 0) return { ...quote, expiry };
    const shift = typeof vol === "number" ? vol : vol[i];
    const { bidVol, askVol } = quote;
    const spread = bidVol !== undefined &&
      askVol !== undefined && { bidVol: bidVol + shift, askVol: askVol + shift };
    return { ...quote, expiry, vol: shiftedVol(quote.vol, shift), ...spread };
  });
  if (moved.some(({ expiry }) => expiry > 0)) return moved;
  throw new InputError(
    `Every quote of vol has expired after ${show(elapsed)} years. Look less far ahead, or set "sticky=local".`,
  );
}

/** σ + shift. A table is shifted at its points. */
export function shiftedVolatility(vol: Volatility, shift: number): Volatility {
  if (shift === 0) return vol;
  if (typeof vol === "number") return shiftedVol(vol, shift);
  if (vol.kind === "formula") {
    const text = `${vol.text}${shift < 0 ? "" : "+"}${show(shift)}`;
    return { ...vol, text, formula: { binary: "+", left: vol.formula, right: shift } };
  }
  const columns = vol.columns.map(({ levels, vols }) => ({
    levels,
    vols: vols.map((each) => shiftedVol(each, shift)),
  }));
  return { ...vol, columns };
}

/** The same σ at every level times `factor`. */
export function scaledTable(table: TableVol, factor: number): TableVol {
  if (factor === 1) return table;
  const scaled = new Map<readonly number[], number[]>();
  const columns = table.columns.map(({ levels, vols }) => {
    if (!scaled.has(levels))
      scaled.set(
        levels,
        levels.map((level) => level * factor),
      );
    return { levels: scaled.get(levels) as number[], vols };
  });
  return { ...table, columns };
}
