/** The probability that has left the grid at one end. It is the transpose of the far field, and follows the carry alone. */
import type { Linear } from "../../contracts/contract";
import { accrued } from "../../market/curve";
import { spotAfterDividend, type Dividend } from "../../market/market";
import type { FarCarry } from "../marching/far-field";

export class Parcel {
  /** The weights on the far field's cash and shares, as they stand at time 0. */
  constructor(
    private readonly end: number,
    private readonly carry: FarCarry,
    private onCash = 0,
    private onShares = 0,
  ) {}

  copy(): Parcel {
    return new Parcel(this.end, this.carry, this.onCash, this.onShares);
  }

  add(time: number, weight: number, level = this.end): void {
    this.onCash += weight * Math.exp(accrued(this.carry.rate, time));
    this.onShares += weight * level * Math.exp(accrued(this.carry.yield, time));
  }

  crossDividend(dividend: Dividend): void {
    const { time, cash, fraction } = dividend;
    const paid = this.priceOf(time, { cash, shares: 0 }) * Math.exp(accrued(this.carry.yield, time));
    this.onShares = spotAfterDividend(this.end, dividend) > 0 ? this.onShares * (1 - fraction) - paid : 0;
  }

  /** Today's price of an amount that is paid at `time` on the paths in this parcel. */
  priceOf(time: number, { cash, shares }: Linear): number {
    return (
      cash * this.onCash * Math.exp(-accrued(this.carry.rate, time)) +
      shares * this.onShares * Math.exp(-accrued(this.carry.yield, time))
    );
  }
}
