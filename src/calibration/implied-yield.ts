/** The yield curve that gives a set of forwards, bootstrapped with a flat yield between their expiries. */
import { InputError, show } from "../failure";
import { accrued, type Curve, type ZeroCurve } from "../market/curve";
import { dividendsUpTo, forward, type Carry } from "../market/market";
import { inverseQuadratic } from "../math/roots";

export interface ForwardPoint {
  readonly expiry: number;
  readonly forward: number;
}

/** In logarithms, how far a forward may lie from the spot today, and how much further for each year. */
const WIDEST_BASIS = 0.15;
const FASTEST_CARRY = 1;
/** The most that the yield may accrue over one stretch to make up for cash dividends. */
const LARGEST_CORRECTION = 20;

export function zeroRate(curve: Curve, expiry: number): number {
  return typeof curve === "number" ? curve : accrued(curve, expiry) / expiry;
}

/** Whether the two can belong to the same underlying, allowing for a stale spot and for futures. */
export function isPlausibleSpot(spot: number, point: ForwardPoint): boolean {
  return Math.abs(Math.log(point.forward / spot)) <= WIDEST_BASIS + FASTEST_CARRY * point.expiry;
}

export function checkSpot(spot: number, nearest: ForwardPoint, source: string): void {
  if (isPlausibleSpot(spot, nearest)) return;
  throw new InputError(
    `spot is ${show(spot)}, but the nearest forward of the ${source} is ${show(nearest.forward)}. Check the spot, or leave it out.`,
  );
}

/** The spot that has this forward. */
export function spotFromForward(point: ForwardPoint, carry: Omit<Carry, "spot">): number {
  // The forward is linear in the spot, once the spot covers the cash dividends.
  const [low, high] = [2, 4].map((times) => forward({ ...carry, spot: times * point.forward }, point.expiry));
  return point.forward * (2 + (2 * (point.forward - low)) / (high - low));
}

/** The root of a falling function that is not positive at `start`. */
function rootAtOrBelow(f: (x: number) => number, start: number): number | null {
  const upper = { x: start, y: f(start) };
  if (upper.y > -1e-14) return start;
  for (let reach = 0.05; reach < LARGEST_CORRECTION; reach *= 4) {
    const lower = { x: start - reach, y: f(start - reach) };
    if (lower.y >= 0) return inverseQuadratic(f, lower, upper, 1e-15);
  }
  return null;
}

/** `points` ascend in expiry. The yield is what is left after the dividends. */
export function impliedYield(carry: Omit<Carry, "yield">, points: readonly ForwardPoint[]): ZeroCurve {
  const times: number[] = [];
  const zeroRates: number[] = [];
  const withLatest = { ...carry, yield: { times, zeroRates } };
  points.forEach(({ expiry, forward: target }, i) => {
    const paid = dividendsUpTo(carry.dividends, expiry);
    const kept = paid.reduce((share, { fraction }) => share * (1 - fraction), 1);
    const withoutCash = accrued(carry.rate, expiry) - Math.log(target / (carry.spot * kept));
    const miss = (total: number): number => {
      zeroRates[i] = total / expiry;
      return forward(withLatest, expiry) / target - 1;
    };
    times[i] = expiry;
    const total = kept > 0 ? rootAtOrBelow(miss, withoutCash) : null;
    if (total === null) {
      throw new InputError(
        `dividends use up the whole spot by expiry ${show(expiry)}, where the forward is ${show(target)}. Check their amounts.`,
      );
    }
    zeroRates[i] = total / expiry;
  });
  return { times, zeroRates };
}
