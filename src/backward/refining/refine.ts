/**
 * Self-refinement. Halve the cells and the steps, extrapolate each pair of grids (Richardson), and stop when
 * two extrapolations agree.
 */
import { formulaCost } from "../../market/formula";
import type { Market } from "../../market/market";
import { layersCost } from "../layers/plan";
import type { Calculation } from "../marching/batch";
import { estimateError, regularityOf, type Regularity } from "./error-model";
import { coarseSteps, type Plan } from "../planning/plan";
import { onExercise, type Reading } from "../marching/read-off";
import { solve, type Trial } from "./solve";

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
  readonly regularity: Regularity;

  constructor(
    readonly plans: readonly Plan[],
    readonly market: Market,
  ) {
    this.regularity = regularityOf(plans[0]);
  }

  get level(): number {
    return this.readings.length - 1;
  }

  /** The move in the spot over which delta and gamma are weighed. */
  get move(): number {
    let width = 1;
    for (const { deviation, grid } of this.plans) {
      const { low, high, centres } = grid.stretching;
      width = Math.min(width, deviation, centres[0].width, (high / low - 1) / 2);
    }
    return this.market.spot * width;
  }

  /** Under a table today's gamma has the features of the first column, which reach only as far as it does. */
  private get gammaMove(): number {
    const { move, plans, market } = this;
    if (!plans[0].tabled) return move;
    return Math.min(move, ...plans[0].grid.stretching.centres.map(({ width }) => market.spot * width));
  }

  /** An estimate takes up to four grids, so those are solved whatever they cost. */
  get canRefine(): boolean {
    if (this.level < 3 && this.error === Infinity) return true;
    const size = 2 << this.level;
    const { vol } = this.market;
    // An ordinary formula is allowed for in the limit. A very long one is not.
    const cost =
      typeof vol === "object" && vol.kind === "formula" ? Math.max(formulaCost(vol.formula) / 4, 1) : 1;
    return this.plans.every(
      (plan) =>
        plan.cells * size <= MOST_CELLS &&
        cost * layersCost(plan, this.level + 1) * plan.cells * coarseSteps(plan) * size * size <= MOST_WORK,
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
        ? [trialAt(2, market), trialAt(1, market), trialAt(0, market)]
        : [trialAt(readings.length, market)];
    for (const reading of (yield* solve(this.plans, trials)).reverse()) readings.push(reading);

    const { level, move } = this;
    const best = (this.best = this.at(level));
    const previous = this.at(level - 1);
    const comparable = best.exercised === previous.exercised;
    const delta = comparable ? (best.delta - previous.delta) * move : 0;
    const gamma = comparable ? (best.gamma - previous.gamma) * move * move : 0;
    this.shapeChange = Math.abs(delta) + Math.abs(gamma);
    this.error = estimateError(this.regularity, {
      price: best.price - previous.price,
      delta,
      gamma: gamma * (this.gammaMove / move) ** 2,
      correction: best.exercised === "no" ? best.price - readings[level].price : 0,
      earlier: level > 2 ? previous.price - this.at(level - 2).price : null,
      level,
      dated: this.plans.some(({ contract }) => contract.barrier?.dates),
    });
    if (best.exercised !== "no") this.error += this.missedTimeValue(readings[level - 1], readings[level]);
  }

  /** The boundary still moves from grid to grid. If it could yet pass the spot, this is what holding on would gain. */
  private missedTimeValue(coarse: Reading, fine: Reading): number {
    if (fine.exercised === "yes" || coarse.exercised === "yes" || !(fine.gamma > 0)) return 0;
    const overshoot = Math.max(
      Math.abs(fine.delta - coarse.delta) - Math.abs(fine.delta - this.best.delta),
      0,
    );
    return (overshoot * overshoot) / (2 * fine.gamma);
  }
}
