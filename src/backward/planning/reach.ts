/** How far the spot can go before expiry, which is how wide a grid must be. */
import type { Centre } from "../../grid/stretched";
import { curveBreaks } from "../../market/curve";
import { accruedCarry, dividendsUpTo, forward, type Market } from "../../market/market";
import { deviationByLevel, LEAST_DEVIATION, walk } from "./surface-walk";

/** The most points of the forward's path from which a surface is explored. */
const MOST_STARTS = 12;
const NO_CLIFFS: readonly Centre[] = [];

export interface Reach {
  /** The standard deviation of ln S at expiry, at the volatility that the forward meets on its way. */
  readonly deviation: number;
  /** How far diffusion can take ln S below and above its drift. */
  readonly down: number;
  readonly up: number;
  /** The least and greatest integral of rate less yield, from today up to any time before expiry. */
  readonly leastCarry: number;
  readonly mostCarry: number;
  /** Where σ changes over much less than a deviation. */
  readonly cliffs: readonly Centre[];
}

function carryRange(market: Market, expiry: number): [number, number] {
  const final = accruedCarry(market, expiry);
  let [least, most] = [Math.min(final, 0), Math.max(final, 0)];
  if (typeof market.rate === "number" && typeof market.yield === "number") return [least, most];
  for (const time of [...curveBreaks(market.rate), ...curveBreaks(market.yield)]) {
    const carry = accruedCarry(market, Math.min(time, expiry));
    [least, most] = [Math.min(least, carry), Math.max(most, carry)];
  }
  return [least, most];
}

/** `breaks` are the volatility's. The chance of going further is about that of `deviations` in a normal law. */
export function reachOf(
  market: Market,
  expiry: number,
  breaks: readonly number[],
  deviations: number,
): Reach {
  const { spot, vol } = market;
  const [leastCarry, mostCarry] = carryRange(market, expiry);

  // However wild the volatility, a martingale grows by a factor of e^x with a chance under e^−x,
  // and below e^−x of its start there is no more than that to lose.
  const most = (deviations * deviations) / 2 + 4;
  if (typeof vol === "number") {
    const deviation = Math.max(vol * Math.sqrt(expiry), LEAST_DEVIATION);
    const distance = Math.min(deviation * (deviations + deviation / 2), most);
    return { deviation, down: distance, up: distance, leastCarry, mostCarry, cliffs: NO_CLIFFS };
  }

  // The drift can carry the spot to where σ is quite different, so the walks set out from all along its path.
  const deviationAt = deviationByLevel(vol, breaks, expiry);
  const paid = dividendsUpTo(market.dividends, expiry).length > 0;
  const lowest = Math.min(leastCarry, paid ? Math.log(Math.max(forward(market, expiry) / spot, 0.01)) : 0);
  const gaps = Math.min(Math.floor((2 * (mostCarry - lowest)) / deviationAt(spot)), MOST_STARTS - 1);
  let [down, up, variance] = [0, 0, 0];
  const cliffs: Centre[] = [];
  for (let i = 0; i <= gaps; i++) {
    const start = spot * Math.exp(lowest + (mostCarry - lowest) * (gaps === 0 ? 0.5 : i / gaps));
    variance += deviationAt(start) ** 2 / (gaps + 1);
    down = Math.max(down, walk(deviationAt, start, -1, deviations, most, cliffs));
    up = Math.max(up, walk(deviationAt, start, 1, deviations, most, cliffs));
  }
  return { deviation: Math.sqrt(variance), down, up, leastCarry, mostCarry, cliffs };
}
