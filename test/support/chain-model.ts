/** A made-up market with a skew, from which tests and the benchmark write option chains. */
import { blackPrice } from "../../src/analytic/black";
import { unwrap } from "../../src/failure";
import { DEFAULT_METHOD } from "../../src/requests/method";
import { priceOptions } from "../../src/pricing";

export interface ChainModel {
  readonly spot: number;
  readonly rate: number;
  readonly yield: number;
  readonly days: readonly number[];
  readonly strikesAt: (deviation: number) => readonly number[];
  readonly style: "european" | "american";
  /** Half of the spread, as a share of the spot. */
  readonly halfSpread: number;
}

export interface ModelQuote {
  readonly bid: number;
  readonly ask: number;
  readonly price: number;
}

export interface ModelRow {
  readonly days: number;
  readonly strike: number;
  readonly forward: number;
  readonly vol: number;
  readonly call: ModelQuote;
  readonly put: ModelQuote;
}

/** Gatheral and Jacquier's SSVI, with parameters that admit no arbitrage. */
export function modelVol(logMoneyness: number, expiry: number): number {
  const variance = 0.22 ** 2 * expiry;
  const x = (0.6 * logMoneyness) / Math.sqrt(variance);
  const correlation = -0.6;
  const shape = 1 + correlation * x + Math.hypot(x + correlation, Math.sqrt(1 - correlation ** 2));
  return Math.sqrt((variance * shape) / 2 / expiry);
}

type Point = Omit<ModelRow, "call" | "put">;

function pricesOf(model: ChainModel, side: "call" | "put", points: readonly Point[]): number[] {
  if (model.style === "european") {
    return points.map(
      ({ days, strike, forward, vol }) =>
        Math.exp((-model.rate * days) / 365) * blackPrice(side, forward, strike, vol * Math.sqrt(days / 365)),
    );
  }
  const requests = points.map(({ days, strike, vol }) => ({
    terms: {
      payoff: "vanilla",
      side,
      strike,
      expiry: days / 365,
      payout: 1,
      exercise: "american",
      barrier: null,
    } as const,
    market: { spot: model.spot, rate: model.rate, yield: model.yield, dividends: [], vol },
    method: DEFAULT_METHOD,
  }));
  return priceOptions(requests).map(unwrap);
}

export function modelRows(model: ChainModel): ModelRow[] {
  const points = model.days.flatMap((days) => {
    const expiry = days / 365;
    const forward = model.spot * Math.exp((model.rate - model.yield) * expiry);
    return model
      .strikesAt(0.22 * Math.sqrt(expiry))
      .map((strike) => ({ days, strike, forward, vol: modelVol(Math.log(strike / forward), expiry) }));
  });
  const rounded = (value: number): number => Number(value.toFixed(6));
  const half = model.halfSpread * model.spot;
  const quote = (price: number): ModelQuote => ({
    bid: rounded(Math.max(price - half, 0)),
    ask: rounded(price + half),
    price: rounded(price),
  });
  const [calls, puts] = [pricesOf(model, "call", points), pricesOf(model, "put", points)];
  return points.map((point, i) => ({ ...point, call: quote(calls[i]), put: quote(puts[i]) }));
}
