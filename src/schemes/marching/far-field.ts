/** The solution far from the strike, where it is cash + shares·S and only the carry changes it. */
import { linearAt, type Linear, type Payoff } from "../../contracts/contract";
import type { TimeGrid } from "../../grid/even-steps";
import { accrued, forwardRate, type Curve } from "../../market/curve";
import { spotAfterDividend, type Carry, type Dividend } from "../../market/market";
import type { Settings } from "../planning/settings";

/** The linear piece of a payoff at a level. On the strike itself, `side` says which: −1 below and 1 above. */
export function pieceAt({ strike, below, above }: Payoff, level: number, side: -1 | 1): Linear {
  return (Math.sign(level - (strike ?? level)) || side) < 0 ? below : above;
}

export type FarCarry = Pick<Carry, "rate" | "yield">;

/**
 * The curves that the far field follows. They are the market's, except under a monotone scheme with implicit steps.
 * Its nodes discount by 1/(1 + r·k), so an end that discounted exactly would stand a little under a flat solution.
 */
export function farCarryOf({ operator, stepper }: Settings, carry: FarCarry, { spans }: TimeGrid): FarCarry {
  if (operator.readPoints > 2 || stepper.theta !== 1) return carry;
  const compounded = (curve: Curve): Curve => {
    let total = 0;
    const zeroRates = spans.map(({ stop, first, last, size }) => {
      total += (last - first) * Math.log1p(size * forwardRate(curve, stop.time - size / 2));
      return total / stop.time;
    });
    return { times: spans.map(({ stop }) => stop.time), zeroRates };
  };
  return { rate: compounded(carry.rate), yield: compounded(carry.yield) };
}

export class FarField {
  /** The amount at time 0. */
  private today: Linear = { cash: 0, shares: 0 };

  /** `sign` is 1 for a value that grows towards expiry, and −1 for Dupire's equation, which discounts as it goes. */
  constructor(
    readonly level: number,
    private readonly carry: FarCarry,
    private readonly sign: 1 | -1,
  ) {}

  amountAt(time: number): Linear {
    return this.grown(this.today, time, this.sign);
  }

  valueAt(time: number, level = this.level): number {
    return Math.max(linearAt(this.amountAt(time), level), 0);
  }

  set(time: number, amount: Linear): void {
    this.today = this.grown(amount, time, -this.sign);
  }

  /** Takes `amount` if it is worth more at the grid's end. */
  raise(time: number, amount: Linear): void {
    if (linearAt(amount, this.level) > this.valueAt(time)) this.set(time, amount);
  }

  /** Goes back across an ex-date. */
  crossDividend(dividend: Dividend): void {
    const { cash, shares } = this.amountAt(dividend.time);
    const kept = spotAfterDividend(this.level, dividend) > 0 ? shares : 0;
    this.set(dividend.time, { cash: cash - kept * dividend.cash, shares: kept * (1 - dividend.fraction) });
  }

  private grown({ cash, shares }: Linear, time: number, sign: number): Linear {
    return {
      cash: cash * Math.exp(sign * accrued(this.carry.rate, time)),
      shares: shares * Math.exp(sign * accrued(this.carry.yield, time)),
    };
  }
}
