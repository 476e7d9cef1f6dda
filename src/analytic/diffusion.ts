/**
 * The Black–Scholes model up to one horizon T, in standard units: y = ln(S_T/S)/(σ√T) is normal with
 * variance 1 and mean `drift`. Everything is a Jet, so the Greeks come with the price.
 */
import { accrued } from "../market/curve";
import { dividendsUpTo, type Carry } from "../market/market";
import { logDistance } from "./black";
import { Jet } from "./jet";

export interface Diffusion {
  /** σ√T */
  readonly deviation: Jet;
  readonly drift: Jet;
  /** The integral of the rate. */
  readonly interest: Jet;
  /** The value today of 1 paid at the horizon. */
  readonly cashValue: Jet;
  /** The value today of a share delivered at the horizon. */
  readonly shareValue: Jet;
  /** The y of a level of the spot. It is infinite for the levels 0 and Infinity. */
  position(level: number): Jet;
}

/** Dividends must be proportional. */
export function diffusionTo(horizon: number, carry: Carry, vol: number): Diffusion {
  const kept = dividendsUpTo(carry.dividends, horizon).reduce(
    (share, paid) => share * (1 - paid.fraction),
    1,
  );
  const spot = new Jet(carry.spot, 1);
  const deviation = new Jet(vol, 0, 1).scaled(Math.sqrt(horizon));
  const perDeviation = deviation.inverse();
  const interest = new Jet(accrued(carry.rate, horizon), 0, 0, horizon);
  const earned = new Jet(accrued(carry.yield, horizon), 0, 0, 0, horizon);
  const growth = interest.minus(earned).plus(new Jet(Math.log(kept || Number.MIN_VALUE)));
  return {
    deviation,
    drift: growth.times(perDeviation).plus(deviation, -0.5),
    interest,
    cashValue: interest.scaled(-1).exp(),
    shareValue: spot.times(earned.scaled(-1).exp().scaled(kept)),
    position(level) {
      if (level === 0 || level === Infinity) return new Jet(Math.log(level));
      const log = Math.sign(level - spot.value) * logDistance(level, spot.value);
      return spot.through(log, -1 / spot.value, 1 / spot.value ** 2).times(perDeviation);
    },
  };
}
