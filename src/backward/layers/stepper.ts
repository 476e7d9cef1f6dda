/** Takes layers back in time. They share one matrix, so they fill the kernel's lanes and it is factored once. */
import type { Leg } from "../../grid/timeline";
import type { Lanes } from "../../kernel/lanes";
import { scalarLanes } from "../../kernel/scalar";
import { simdLanes } from "../../kernel/simd";
import { forwardRate } from "../../market/curve";
import { SAME_TIME, type Market } from "../../market/market";
import { surfaceOf } from "../../market/surface";
import type { Surface } from "../../market/volatility";
import { countBelow } from "../../math/search";
import { nodeVariances, valueScale, type Frame } from "../marching/frame";
import { stepsOn, type Observer } from "../marching/march";
import { LocalOperator, setConstantOperator } from "../marching/operator";
import { Slot } from "../marching/slot";
import { GAIN, GAMMA, KEEP } from "../../math/tr-bdf2";
import type { Plan } from "../planning/plan";
import type { Sheet } from "./sheet";
import { holdWalls, replaceRows, rowsAtWalls } from "./walls";

/**
 * Daily dates make the steps far shorter than a moving σ needs, so it is held for up to this many of them, though
 * not for over this share of the contract's life. The count is the same on every grid, so its error extrapolates.
 */
const MOST_HELD = 4;
const LONGEST_HOLD = 1 / 24;

/** A market and a grid. `steps` is a multiple of the plan's. */
export interface Course {
  readonly plan: Plan;
  readonly frame: Frame;
  readonly market: Market;
  /** Added to σ everywhere. */
  readonly volShift: number;
  readonly nodes: Float64Array;
  readonly steps: number;
}

/** All that a leg's matrix depends on, if σ does not move. */
interface Regime {
  readonly step: number;
  readonly rate: number;
  readonly yield: number;
  readonly column: number;
}

function regimeOf(leg: Leg, { frame, market, steps }: Course, surface: Surface): Regime {
  const middle = (leg.start.time + leg.end) / 2;
  return {
    step: (leg.start.time - leg.end) / stepsOn(leg, steps),
    rate: frame.moving ? 0 : forwardRate(market.rate, middle),
    yield: frame.moving ? 0 : forwardRate(market.yield, middle),
    column: countBelow(surface.breaks, middle),
  };
}

function isSame(a: Regime, b: Regime): boolean {
  return (
    Math.abs(a.step - b.step) < SAME_TIME * a.step &&
    a.rate === b.rate &&
    a.yield === b.yield &&
    a.column === b.column
  );
}

export class Stepper {
  /** null under a constant vol. */
  readonly local: LocalOperator | null;
  private readonly lanes: Lanes;
  /** Those of the lanes that are used. */
  private readonly slots: readonly Slot[];
  private readonly regimes: readonly Regime[];
  /** Whether σ at a node changes within a leg. */
  private readonly volMoves: boolean;
  /** The steps for which the matrix still holds. */
  private stepsLeft = 0;
  private factored = false;
  /** What one stage does to an amount of cash and to a share. */
  private cashDecay = 1;
  private shareDecay = 1;

  constructor(
    private readonly course: Course,
    depth: number,
  ) {
    const { plan, frame, market, nodes, volShift } = course;
    const surface = surfaceOf(market.vol);
    this.volMoves = surface.variesInTime || (frame.moving && surface.variesInSpot);
    this.local =
      typeof market.vol === "number"
        ? null
        : new LocalOperator(nodes, nodeVariances(frame, market.vol, nodes, volShift));
    this.regimes = plan.legs.map((leg) => regimeOf(leg, course, surface));
    const lanes = (this.lanes = ((depth > 1 && simdLanes()) || scalarLanes)(nodes.length));
    const slots = Array.from(lanes.speed, (_, lane) => new Slot(lanes, lane, nodes, false));
    for (const slot of slots) {
      slot.setPayoffFloor(null, 1, 1);
      // What an idle lane was left with could decay into subnormal numbers, which are slow.
      slot.write(lanes.values, nodes, 0);
      slot.setEdges(0, 0);
    }
    this.slots = slots.slice(0, depth);
  }

  /** Through any leg, whichever came before. Each sheet's observer sees it as the first leg of a march. */
  replay(sheets: readonly Sheet[], index: number, observers: readonly Observer[]): void {
    this.stepsLeft = 0;
    this.run(sheets, index, observers);
  }

  /** Through the leg with this index. The legs must come in order. */
  run(sheets: readonly Sheet[], index: number, observers?: readonly Observer[]): void {
    const { slots, course } = this;
    const leg = course.plan.legs[index];
    const steps = stepsOn(leg, course.steps);
    const stay = sheets.length <= slots.length;
    for (let taken = 0; taken < steps;) {
      if (this.stepsLeft === 0) this.setMatrix(index, taken);
      const count = Math.min(this.stepsLeft, steps - taken);
      const [starts, ends] = [taken === 0, taken + count === steps];
      for (let first = 0; first < sheets.length; first += slots.length) {
        const group = stay ? sheets : sheets.slice(first, first + slots.length);
        if (starts || !stay) this.load(group, starts ? valueScale(course.frame, leg.start.time) : 1);
        this.advance(group, count, observers?.slice(first, first + slots.length));
        if (ends || !stay) this.store(group, ends ? valueScale(course.frame, leg.end) : 1);
      }
      taken += count;
      this.stepsLeft -= count;
    }
  }

  /** How many steps one matrix can serve, from a point in a leg. */
  private stepsServed(index: number, taken: number): number {
    const { regimes, course } = this;
    const { legs } = course.plan;
    const fitting = Math.floor((LONGEST_HOLD * course.frame.expiry) / (regimes[index].step * course.steps));
    const most = this.volMoves ? Math.min(Math.max(fitting, 1), MOST_HELD) : Infinity;
    let count = -taken;
    for (let i = index; i < legs.length && count < most && isSame(regimes[i], regimes[index]); i++) {
      count += stepsOn(legs[i], course.steps);
    }
    return Math.min(count, most);
  }

  private setMatrix(index: number, taken: number): void {
    const { lanes, slots } = this;
    const { plan, market, volShift, nodes } = this.course;
    const { step, rate, yield: earned } = this.regimes[index];
    this.stepsLeft = this.stepsServed(index, taken);
    this.factored = false;
    this.cashDecay = 1 / (1 + GAMMA * step * rate);
    this.shareDecay = 1 / (1 + GAMMA * step * earned);
    lanes.rate.fill(rate);
    lanes.speed.fill(1 / (GAMMA * step));

    const time = plan.legs[index].start.time - (taken + this.stepsLeft / 2) * step;
    if (typeof market.vol === "number")
      setConstantOperator(slots[0], (market.vol + volShift) ** 2, rate - earned, plan.monotone);
    else this.local?.set(slots[0], time, rate - earned, plan.monotone);
    const { below, above, stride } = lanes;
    for (let at = stride, end = (nodes.length - 1) * stride; at < end; at += stride) {
      for (let lane = 1; lane < slots.length; lane++) {
        below[at + lane] = below[at];
        above[at + lane] = above[at];
      }
    }
  }

  private load(group: readonly Sheet[], scale: number): void {
    for (let lane = 0; lane < group.length; lane++)
      this.slots[lane].write(this.lanes.values, group[lane].values, 1 / scale);
  }

  private store(group: readonly Sheet[], scale: number): void {
    for (let lane = 0; lane < group.length; lane++) {
      this.slots[lane].copyEdges();
      this.slots[lane].read(this.lanes.values, group[lane].values, scale);
    }
  }

  private advance(group: readonly Sheet[], count: number, observers?: readonly Observer[]): void {
    const { lanes } = this;
    const walled = group.some(({ walls }) => walls.length > 0);
    const shared = walled ? replaceRows(lanes, rowsAtWalls(lanes, this.course.nodes, group)) : null;
    if (walled) this.factored = false;
    for (let step = 0; step < count; step++) this.step(group, observers);
    if (!shared) return;
    replaceRows(lanes, shared);
    this.factored = false;
  }

  private step(group: readonly Sheet[], observers?: readonly Observer[]): void {
    const { lanes, slots, cashDecay, shareDecay } = this;
    const last = this.course.nodes.length - 1;
    for (let lane = 0; lane < group.length; lane++) {
      const { low, high } = group[lane];
      low.advance(cashDecay, shareDecay);
      high.advance(cashDecay, shareDecay);
      slots[lane].setEdges(low.atStage, high.atStage);
      holdWalls(lanes, group[lane], lane, cashDecay);
    }
    if (observers) this.show(observers, 0);
    if (this.factored) lanes.eliminate(last);
    else lanes.factorAndEliminate(last);
    this.factored = true;
    lanes.substitute(last, GAIN, KEEP);
    if (observers) this.show(observers, 1);
    for (let lane = 0; lane < group.length; lane++) {
      slots[lane].setEdges(group[lane].low.atEnd, group[lane].high.atEnd);
      holdWalls(lanes, group[lane], lane, cashDecay);
    }
    lanes.eliminate(last);
    lanes.substitute(last, 1, 0);
    if (observers) this.show(observers, 2);
  }

  private show(observers: readonly Observer[], taken: 0 | 1 | 2): void {
    observers.forEach((observer, lane) => observer.onStage?.(this.slots[lane], 0, taken));
  }
}
