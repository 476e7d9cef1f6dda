/** The solution far from the strike, where it is cash + shares·S and only the carry changes it. */
import { linearAt, type Linear, type Payoff } from "../../contracts/contract";
import { accrued } from "../../market/curve";
import { spotAfterDividend, type Carry, type Dividend } from "../../market/market";

/** The linear piece of a payoff at a level. On the strike itself, `side` says which: −1 below and 1 above. */
export function pieceAt({ strike, below, above }: Payoff, level: number, side: -1 | 1): Linear {
  return (Math.sign(level - (strike ?? level)) || side) < 0 ? below : above;
}

export class FarField {
  /** The amount at time 0. */
  private today: Linear = { cash: 0, shares: 0 };

  /** `sign` is 1 for a value that grows towards expiry, and −1 for Dupire's equation, which discounts as it goes. */
  constructor(
    readonly level: number,
    private readonly carry: Pick<Carry, "rate" | "yield">,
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
