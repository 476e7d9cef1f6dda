/**
 * One contract on one grid, from expiry back to today:  V_t + ½σ(S,t)²S²V_SS + (r − q)S·V_S − rV = 0.
 * Second order in space and time. A march prepares its own lane for each step; the kernel then takes
 * that step for all the lanes at once.
 */
import { hasStep } from "../../contracts/contract";
import { atExpiry, type Piecewise } from "../../contracts/piecewise";
import type { Failure } from "../../failure";
import { hasEvent, LegClock, type Leg } from "../../grid/timeline";
import { forwardRate } from "../../market/curve";
import type { Market } from "../../market/market";
import { surfaceOf } from "../../market/surface";
import { floats } from "../../math/slab";
import type { Lanes } from "../../kernel/lanes";
import { BarrierEdge, FarEdge, type Edge } from "./edge";
import { crossStop, throughNodes, type Crossing } from "./events";
import { justBefore, nodeVariances, spotScale, valueScale, weightingAt, type Frame } from "./frame";
import { LocalOperator, setConstantOperator } from "./operator";
import type { Plan } from "../planning/plan";
import { readOff, type Reading } from "./read-off";
import { sample, type Weighting } from "./sampling";
import { Slot } from "./slot";
import { GAMMA } from "../../math/tr-bdf2";

/** What a hit is worth, in the order in which the march needs it. */
export interface HitValues {
  /** At a barrier's level, at the start and at the end of a step. */
  during(step: number, side: 0 | 1): readonly [number, number];
  /** Everywhere, at the stop that starts a leg. */
  atStop(leg: number): Piecewise;
}

export interface Observer {
  onStop(leg: number, crossing: Crossing): void;
  /** `spots` and `values` are the observer's to keep. */
  onStep?(time: number, spots: Float64Array, values: Float64Array, wall: number): void;
  /** Shows the lane when so many of a step's two stages have been taken. */
  onStage?(slot: Slot, leg: number, taken: 0 | 1 | 2): void;
}

export interface Course {
  readonly plan: Plan;
  readonly market: Market;
  /** Added to σ everywhere. */
  readonly volShift: number;
  readonly nodes: Float64Array;
  /** Steps for each one of the plan's. */
  readonly refinement: number;
  readonly hit: HitValues | null;
  readonly observer: Observer | null;
}

const NO_HIT: Piecewise = { at: () => 0, breaks: [] };

let scratch = floats(1024);
let floorScratch = floats(1024);

export function stepsOn(leg: Leg, refinement: number): number {
  return Math.max(Math.round(leg.steps * refinement), 1);
}

export class March {
  /** null until the march reaches today. */
  outcome: Reading | Failure | null = null;
  readonly steps: number;

  private readonly frame: Frame;
  /** The node on an American digital's strike, or −1. */
  private readonly wall: number;
  /** Whether σ at a node changes within a leg. */
  private readonly volMoves: boolean;
  private slot!: Slot;
  private low!: Edge;
  private high!: Edge;
  private readonly local: LocalOperator | null;
  private leg = 0;
  private clock!: LegClock;
  private rate = 0;
  private yield = 0;

  constructor(readonly course: Course) {
    const { plan, market, nodes, refinement } = course;
    this.frame = { moving: plan.moving, carry: market, expiry: plan.contract.expiry };
    this.wall =
      plan.exercise === "anywhere" && hasStep(plan.contract) ? plan.grid.pinIndex(nodes.length - 1) : -1;
    const surface = typeof market.vol === "number" ? null : surfaceOf(market.vol);
    this.volMoves = surface !== null && (surface.variesInTime || (plan.moving && surface.variesInSpot));
    this.local =
      surface &&
      new LocalOperator(
        nodes,
        plan.variances?.along(market.vol, nodes.length - 1, course.volShift) ??
          nodeVariances(this.frame, market.vol, nodes, course.volShift),
      );
    this.steps = 0;
    for (const leg of plan.legs) this.steps += stepsOn(leg, refinement);
  }

  /** Puts the march at expiry, in a lane. */
  start(lanes: Lanes, lane: number): void {
    const { plan, nodes } = this.course;
    const { contract, exercise } = plan;
    if (scratch.length < nodes.length) [scratch, floorScratch] = [floats(nodes.length), floats(nodes.length)];
    const oneBoundary = typeof exercise === "object";
    this.slot = new Slot(lanes, lane, nodes, oneBoundary && exercise.side > 0);
    lanes.firstFree[lane] = oneBoundary ? 1 : 0;
    this.low = this.edge(0, contract.barrier?.lower === nodes[0]);
    this.high = this.edge(1, contract.barrier?.upper === nodes[nodes.length - 1]);
    this.outcome = null;
    this.leg = 0;
    this.setFloor(contract.expiry);
    this.startLeg(atExpiry(contract.payoff));
  }

  /** Prepares the first stage. Returns whether the matrix has changed. */
  beginStep(): boolean {
    const { plan, observer } = this.course;
    const { lanes, lane } = this.slot;
    const { clock } = this;
    const start = clock.time;
    const first = clock.taken === 0;
    clock.tick();
    const { length, leg } = clock;
    if (first || this.volMoves) this.setOperator(start - length / 2);

    const stage = GAMMA * length;
    lanes.speed[lane] = 1 / stage;
    const cashDecay = plan.moving ? 1 : 1 / (1 + stage * this.rate);
    const shareDecay = plan.moving ? 1 : 1 / (1 + stage * this.yield);
    this.low.advance(cashDecay, shareDecay);
    this.high.advance(cashDecay, shareDecay);
    if (plan.moving && plan.exercise !== "never") this.setFloor(start - stage);
    this.slot.setEdges(this.low.atStage, this.high.atStage);
    observer?.onStage?.(this.slot, this.leg, 0);
    return first || this.volMoves || leg.origin !== null;
  }

  beginSecondStage(): void {
    const { plan, observer } = this.course;
    observer?.onStage?.(this.slot, this.leg, 1);
    if (plan.moving && plan.exercise !== "never") this.setFloor(this.clock.time);
    this.slot.setEdges(this.low.atEnd, this.high.atEnd);
  }

  endStep(): void {
    const { plan, observer } = this.course;
    observer?.onStage?.(this.slot, this.leg, 2);
    observer?.onStep?.(this.clock.time, this.spots(), this.values(), this.wall);
    if (this.clock.taken < this.clock.steps) return;
    if (++this.leg === plan.legs.length) this.outcome = this.reading();
    else
      this.startLeg(
        hasEvent(plan.legs[this.leg].start) ? throughNodes(this.spots(), this.values(), this.wall) : null,
      );
  }

  private edge(side: 0 | 1, onBarrier: boolean): Edge {
    const { hit, plan } = this.course;
    const absorbs = hit && onBarrier && plan.contract.barrier?.dates === null;
    return absorbs ? new BarrierEdge((step) => hit.during(step, side)) : new FarEdge();
  }

  private spots(time = this.clock.time): Float64Array {
    const { nodes } = this.course;
    const scale = spotScale(this.frame, time);
    if (scale === 1) return nodes;
    const spots = floats(nodes.length);
    for (let i = 0; i < nodes.length; i++) spots[i] = nodes[i] * scale;
    return spots;
  }

  private values(): Float64Array {
    this.slot.copyEdges();
    return this.slot.read(
      this.slot.lanes.values,
      floats(this.course.nodes.length),
      valueScale(this.frame, this.clock.time),
    );
  }

  /** `after` is the value just after the leg's stop, or null if nothing happens there. */
  private startLeg(after: Piecewise | null): void {
    const { plan, market, refinement, hit, observer } = this.course;
    const leg = plan.legs[this.leg];
    this.clock = new LegClock(leg, stepsOn(leg, refinement));
    this.rate = forwardRate(market.rate, (leg.start.time + leg.end) / 2);
    this.yield = forwardRate(market.yield, (leg.start.time + leg.end) / 2);
    this.slot.lanes.rate[this.slot.lane] = plan.moving ? 0 : this.rate;
    this.setHoldingCost(1);
    if (!after) return;

    const spots = this.spots();
    const crossing = crossStop(after, leg.start, plan.contract, hit ? hit.atStop(this.leg) : NO_HIT, spots);
    observer?.onStop(this.leg, crossing);
    const scale = valueScale(this.frame, this.clock.time);
    const exact = this.wall < 0 ? undefined : spots[this.wall];
    sample(crossing.before, spots, scratch, exact, this.weighting(justBefore(this.clock.time)));
    this.slot.write(this.slot.lanes.values, scratch, 1 / scale);
    const last = spots.length - 1;
    this.low.restart(crossing.before, spots[0], spots[0] + 1e-3 * (spots[1] - spots[0]), scale);
    this.high.restart(
      crossing.before,
      spots[last],
      spots[last] - 1e-3 * (spots[last] - spots[last - 1]),
      scale,
    );
  }

  private setOperator(time: number): void {
    const { plan, market, volShift } = this.course;
    const drift = plan.moving ? 0 : this.rate - this.yield;
    if (typeof market.vol === "number") {
      const vol = market.vol + volShift;
      setConstantOperator(this.slot, vol * vol, drift, plan.monotone);
    } else this.local?.set(this.slot, time, drift, plan.monotone);
  }

  private weighting(time: number): Weighting | null {
    const { market, volShift } = this.course;
    return this.local && weightingAt(market.vol, volShift, this.local.variancesAt, time);
  }

  private setFloor(time: number): void {
    const { exercise, contract } = this.course.plan;
    const spots = spotScale(this.frame, time);
    const values = valueScale(this.frame, time);
    if (typeof exercise === "object") this.slot.setLinearFloor(exercise.floor, spots, values);
    else this.slot.setPayoffFloor(exercise === "anywhere" ? contract.payoff : null, spots, values);
    this.setHoldingCost(values);
  }

  /** Not exercising costs r·cash + q·shares·S a year, which is (r − q)·cash + q·floor. */
  private setHoldingCost(scale: number): void {
    const { exercise } = this.course.plan;
    if (typeof exercise !== "object") return;
    const { lanes, lane } = this.slot;
    lanes.cashCost[lane] = ((this.rate - this.yield) * exercise.floor.cash) / scale;
    lanes.floorCost[lane] = this.yield;
  }

  private reading(): Reading {
    const { plan, market, nodes, volShift } = this.course;
    const { slot } = this;
    slot.copyEdges();
    const spots = spotScale(this.frame, 0);
    const surface = typeof market.vol === "number" ? null : surfaceOf(market.vol);
    return readOff({
      nodes,
      values: slot.read(slot.lanes.values, scratch, 1),
      floor: plan.exercise === "never" ? null : slot.read(slot.lanes.floor, floorScratch, 1),
      wall: this.wall,
      payoff: plan.contract.payoff,
      spot: market.spot,
      spotScale: spots,
      valueScale: valueScale(this.frame, 0),
      variances: surface?.variesInSpot && this.local ? this.local.variancesAt(0) : null,
      varianceAtSpot: surface?.variesInSpot ? (surface.at(market.spot, 0) + volShift) ** 2 : 0,
      inverseVariance: this.weighting(0)?.inverseVariance,
    });
  }
}
