/** How far the spot can go before expiry, which is how wide a grid must be. */
import { InputError } from "../../failure";
import { curveBreaks } from "../../market/curve";
import { accruedCarry, dividendsUpTo, forward, type Market } from "../../market/market";
import { surfaceOf, type Volatility } from "../../market/volatility";

/** Below this, neighbouring nodes would differ by little more than rounding. */
const LEAST_DEVIATION = 1e-8;
/** The length of a stride across a local-vol surface, in standard deviations. */
const STRIDE = 0.75;

export interface Reach {
  /** The standard deviation of ln S at expiry, at the spot's own volatility. */
  readonly deviation: number;
  /** How far diffusion can take ln S below and above its drift. */
  readonly down: number;
  readonly up: number;
  /** The least and greatest integral of rate less yield, from today up to any time before expiry. */
  readonly leastCarry: number;
  readonly mostCarry: number;
}

/** The standard deviation that ln S would have at expiry if it kept the volatility of one level. */
function deviationAtLevel(
  vol: Volatility,
  breaks: readonly number[],
  expiry: number,
): (spot: number) => number {
  const surface = surfaceOf(vol);
  const ends = [...breaks.filter((time) => time > 0 && time < expiry), expiry];
  const samples = surface.variesInTime ? 2 : 1;
  return (spot) => {
    let variance = 0;
    let start = 0;
    for (const end of ends) {
      const length = (end - start) / samples;
      for (let i = 0.5; i < samples; i++) variance += length * surface.at(spot, start + i * length) ** 2;
      start = end;
    }
    return Math.max(Math.sqrt(variance), LEAST_DEVIATION);
  };
}

/**
 * Walks `deviations` away from a level, each measured with the volatility on the way. A stride that lands
 * where a formula is negative is shortened: the spot slows down as σ falls to zero, and never gets there.
 */
function walk(
  deviationAt: (spot: number) => number,
  from: number,
  sign: 1 | -1,
  deviations: number,
  most: number,
): number {
  let distance = 0;
  let here = deviationAt(from);
  let stride = STRIDE;
  for (let left = deviations; left > 0.01 && distance < most;) {
    const length = Math.min(stride, left) * here;
    try {
      const there = deviationAt(from * Math.exp(sign * (distance + length)));
      const deviation = Math.max(here, there);
      left -= length / deviation / (1 + deviation / (2 * deviations));
      distance += length;
      here = there;
    } catch (error) {
      if (!(error instanceof InputError) || stride < 1e-3) throw error;
      stride /= 2;
    }
  }
  return distance;
}

/** `breaks` are the volatility's. The chance of going further is about that of `deviations` in a normal law. */
export function reachOf(
  market: Market,
  expiry: number,
  breaks: readonly number[],
  deviations: number,
): Reach {
  const { spot, vol } = market;
  let leastCarry = Math.min(accruedCarry(market, expiry), 0);
  let mostCarry = Math.max(accruedCarry(market, expiry), 0);
  if (typeof market.rate !== "number" || typeof market.yield !== "number") {
    for (const time of [...curveBreaks(market.rate), ...curveBreaks(market.yield)]) {
      const carry = accruedCarry(market, Math.min(time, expiry));
      leastCarry = Math.min(leastCarry, carry);
      mostCarry = Math.max(mostCarry, carry);
    }
  }

  // However wild the volatility, a martingale grows by a factor of e^x with a chance under e^−x,
  // and below e^−x of its start there is no more than that to lose.
  const most = (deviations * deviations) / 2 + 4;
  if (typeof vol === "number") {
    const deviation = Math.max(vol * Math.sqrt(expiry), LEAST_DEVIATION);
    const distance = Math.min(deviation * (deviations + deviation / 2), most);
    return { deviation, down: distance, up: distance, leastCarry, mostCarry };
  }

  const deviationAt = deviationAtLevel(vol, breaks, expiry);
  const paid = dividendsUpTo(market.dividends, expiry).length > 0;
  const lowest = Math.min(
    spot * Math.exp(leastCarry),
    paid ? Math.max(forward(market, expiry), spot / 100) : spot,
  );
  return {
    deviation: deviationAt(spot),
    down: walk(deviationAt, lowest, -1, deviations, most),
    up: walk(deviationAt, spot * Math.exp(mostCarry), 1, deviations, most),
    leastCarry,
    mostCarry,
  };
}
