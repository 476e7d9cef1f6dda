/** The value at one end of the grid, at both stages of a step. */
import type { Piecewise } from "../../contracts/piecewise";
import { GAIN, GAMMA, KEEP } from "../../math/tr-bdf2";

export interface Edge {
  atStage: number;
  atEnd: number;
  /** Takes up the value at `spot` after an event. `inward` is a spot just inside the grid. */
  restart(value: Piecewise, spot: number, inward: number, scale: number): void;
  /** `cashDecay` and `shareDecay` are what one stage does to an amount of cash and to a share. */
  advance(cashDecay: number, shareDecay: number): void;
}

/** Far from every kink the value is cash plus shares, and each part is discounted as the scheme does it. */
export class FarEdge implements Edge {
  atStage = 0;
  atEnd = 0;
  private cash = 0;
  private shares = 0;

  restart(value: Piecewise, spot: number, inward: number, scale: number): void {
    const here = value.at(spot);
    this.atEnd = here / scale;
    this.shares = (((value.at(inward) - here) / (inward - spot)) * spot) / scale;
    this.cash = this.atEnd - this.shares;
  }

  advance(cashDecay: number, shareDecay: number): void {
    if (cashDecay === 1 && shareDecay === 1) {
      this.atStage = this.atEnd;
      return;
    }
    this.atStage = this.cash * cashDecay + this.shares * shareDecay;
    this.cash *= (GAIN * cashDecay + KEEP) * cashDecay;
    this.shares *= (GAIN * shareDecay + KEEP) * shareDecay;
    this.atEnd = this.cash + this.shares;
  }
}

/** A barrier. `valuesAt` gives what a hit is worth at the start and at the end of each step. */
export class BarrierEdge implements Edge {
  atStage = 0;
  atEnd = 0;
  private step = 0;

  constructor(private readonly valuesAt: (step: number) => readonly [number, number]) {}

  restart(): void {
    // An event cannot change what a hit is worth.
  }

  advance(): void {
    const [start, end] = this.valuesAt(this.step++);
    this.atStage = start + GAMMA * (end - start);
    this.atEnd = end;
  }
}
