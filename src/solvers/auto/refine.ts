/**
 * Self-refinement. Halve the cells and the steps, extrapolate each pair of grids (Richardson), and stop when
 * two extrapolations agree. Their prices can agree by chance, so their deltas and gammas must agree too.
 */
import type { Market } from "../../market/market";
import type { Calculation } from "./batch";
import { coarseSteps, type Plan } from "./plan";
import { onExercise, type Reading } from "./read-off";
import { solve, type Trial } from "./solve";
import { TUNE } from "./tune";

/** Nodes times steps on the finest grid that is tried: about half a second. */
const MOST_WORK = 4e7;
const MOST_CELLS = 16384;

export function trialAt(level: number, market: Market, volShift = 0): Trial {
  return { market, volShift, cells: 1 << level, steps: 1 << level };
}

/** Removes an error that is four times as large on the coarse grid as on the fine one. */
export function richardson(coarse: number, fine: number): number {
  return fine + (fine - coarse) / 3;
}

/** A contract's solutions on finer and finer grids. */
export class Ladder {
  readonly readings: Reading[] = [];
  /** The extrapolation from the two finest grids. */
  best!: Reading;
  /** The estimated error of its price. */
  error = Infinity;
  /** How much its delta and gamma moved in the last refinement, as money over one standard deviation. */
  shapeChange = Infinity;

  constructor(
    readonly plans: readonly Plan[],
    readonly market: Market,
  ) {}

  get level(): number {
    return this.readings.length - 1;
  }

  /** The move in the spot over which delta and gamma are weighed. */
  get move(): number {
    let width = 1;
    for (const { deviation, stretching } of this.plans)
      width = Math.min(width, deviation, stretching.centres[0].width);
    return this.market.spot * width;
  }

  get canRefine(): boolean {
    const size = 2 << this.level;
    return this.plans.every(
      (plan) => plan.cells * size <= MOST_CELLS && plan.cells * coarseSteps(plan) * size * size <= MOST_WORK,
    );
  }

  private extrapolate(coarse: Reading, fine: Reading): Reading {
    if (fine.exercised !== "no") return onExercise(this.plans[0].contract.payoff, this.market.spot);
    if (coarse.exercised === "yes") return fine;
    return {
      price: richardson(coarse.price, fine.price),
      delta: richardson(coarse.delta, fine.delta),
      gamma: richardson(coarse.gamma, fine.gamma),
      exercised: "no",
    };
  }

  private at(level: number): Reading {
    return this.extrapolate(this.readings[level - 1], this.readings[level]);
  }

  /** Solves the first three grids, and from then on one more. */
  *refine(): Calculation<void> {
    const { readings, market } = this;
    const trials =
      readings.length === 0
        ? [trialAt(0, market), trialAt(1, market), trialAt(2, market)]
        : [trialAt(readings.length, market)];
    for (const reading of yield* solve(this.plans, trials)) readings.push(reading);

    const best = (this.best = this.at(this.level));
    const previous = this.at(this.level - 1);
    const { move } = this;
    const comparable = best.exercised === previous.exercised;
    this.shapeChange = comparable
      ? Math.hypot((best.delta - previous.delta) * move, (best.gamma - previous.gamma) * move * move)
      : 0;
    const safety = this.plans[0].exercise === "never" ? TUNE.safety : TUNE.amSafety;
    this.error = safety * Math.hypot(best.price - previous.price, TUNE.shape * this.shapeChange);
  }
}
