/** One contract's solution on its grid, as it is marched back from expiry. */
import { exerciseValueAt, type Contract, type Linear } from "../../contracts/contract";
import { spotAfterDividend, type Dividend } from "../../market/market";
import { pinEdges, type Edge, type Step } from "../equation";
import { BarrierRule, Trace, type Underlying } from "./barrier";
import { farCarryOf, FarField, pieceAt } from "./far-field";
import { payoffOnNode } from "./payoff";
import type { Placed, Plan } from "../planning/plan";
import { PricingEquation, type Dynamics } from "../planning/pricing-equation";
import { Reader } from "./read-off";
import type { Region } from "../planning/region";
import type { Settings } from "../planning/settings";
import { March, type Position } from "./stepping";

const ENDS = [0, 1] as const;
const OUTWARD = [-1, 1] as const;

export class Layer implements Underlying {
  readonly contract: Contract;
  readonly region: Region;
  readonly spots: Float64Array;
  readonly reader: Reader;
  readonly barrier: BarrierRule | null;
  /** What exercise pays at each node, or −Infinity where it pays nothing. */
  readonly floor: Float64Array;
  private readonly settings: Settings;
  private time: number;
  /** For the lower and the upper end. An end on a barrier has a trace. */
  private readonly far: readonly FarField[];
  private readonly traces: readonly (Trace | null)[];
  private readonly equation: PricingEquation;
  private readonly march: March;

  constructor(
    { contract, region }: Placed,
    { settings, time }: Plan,
    dynamics: Dynamics,
    private readonly underlying: Layer | null,
  ) {
    const { mesh, domain } = region;
    const { spots } = mesh;
    this.contract = contract;
    this.region = region;
    this.settings = settings;
    this.spots = spots;
    this.time = contract.expiry;
    this.barrier = contract.barrier && new BarrierRule(contract, contract.barrier, underlying);
    this.reader = new Reader(mesh, settings.operator.readPoints, ...this.liveNodes());
    this.floor = spots.map((spot) => {
      const paid = this.isKnocked(spot)
        ? this.barrier?.exerciseBeforeHit(spot)
        : exerciseValueAt(contract.payoff, spot);
      return paid || -Infinity;
    });
    this.traces = [domain.lower, domain.upper].map(({ isBarrier }) => (isBarrier ? new Trace() : null));
    const farCarry = farCarryOf(settings, dynamics, time);
    this.far = [domain.lower, domain.upper].map(({ level }) => new FarField(level, farCarry, 1));
    for (const end of ENDS) this.far[end].set(this.time, this.farPayoff(end));

    const edges = ENDS.filter((end) => region.pinned[end]).map((end) => this.edgeAt(end));
    const { american: method } = settings;
    const obstacle = contract.american && method !== "projection" ? { floor: this.floor, method } : null;
    this.equation = new PricingEquation(mesh, settings.operator, dynamics, edges, obstacle);
    const payoff = spots.map((_, i) => payoffOnNode(contract.payoff, spots, i, settings.smoothing === "on"));
    this.march = new March(this.equation, settings, payoff);
    this.settle();
  }

  get values(): Float64Array {
    return this.march.values;
  }

  /** Whether a spot has reached a barrier that is watched all the time. */
  isKnocked(spot: number): boolean {
    return this.barrier !== null && this.barrier.continuous && this.barrier.isHit(spot);
  }

  /** The layer that a holder at this spot is in: this one, or the one that a knock-in has become. */
  holderAt(spot: number): Layer {
    return this.underlying && this.isKnocked(spot) ? this.underlying : this;
  }

  valueAt(spot: number): number {
    const [lower, upper] = this.far;
    if (this.barrier && this.isKnocked(spot)) return this.barrier.afterHit(spot);
    if (spot < lower.level) return lower.valueAt(this.time, spot);
    if (spot > upper.level) return upper.valueAt(this.time, spot);
    return this.reader.valueAt(this.values, spot);
  }

  farAmount(end: 0 | 1): Linear {
    return this.far[end].amountAt(this.time);
  }

  /** Makes ready to step back to `start`, once all that happens at the current time has been applied. */
  enter(start: number): void {
    this.equation.enter(start, this.time);
    for (const end of ENDS) this.traces[end]?.restart(this.time, this.onBarrier(end));
    pinEdges(this.equation, this.time, this.values);
  }

  /** The contract that this one turns into must have taken the step already. */
  advance(step: Step, position: Position): void {
    for (const end of ENDS) this.traces[end]?.record(step.to, this.onBarrier(end));
    this.march.advance(step, position);
    this.time = step.to;
    this.settle();
  }

  /** Applies what holds at every instant: an American's floor, and a continuous barrier. */
  settle(): void {
    if (this.contract.american) this.exercise();
    if (this.barrier?.continuous) this.checkBarrier();
  }

  exercise(): void {
    const { values, floor } = this;
    for (let i = 0; i < values.length; i++) if (values[i] < floor[i]) values[i] = floor[i];
    for (const end of ENDS) this.far[end].raise(this.time, this.farPayoff(end));
  }

  checkBarrier(mayExercise = false): void {
    const { barrier, spots, values, settings } = this;
    if (!barrier) return;
    if (barrier.continuous || settings.knockout === "reset") barrier.resetNodes(spots, values);
    else barrier.absorbCells(spots, values, mayExercise && this.contract.american ? this.floor : null);
    for (const end of ENDS) {
      const far = this.far[end];
      if (barrier.isHit(far.level)) far.set(this.time, barrier.farAmount(end));
    }
  }

  /** The contract that this one turns into must not have crossed the date yet. */
  crossDividend(dividend: Dividend): void {
    this.values.set(this.spots.map((spot) => this.valueAt(spotAfterDividend(spot, dividend))));
    for (const far of this.far) far.crossDividend(dividend);
  }

  private farPayoff(end: 0 | 1): Linear {
    return pieceAt(this.contract.payoff, this.far[end].level, OUTWARD[end]);
  }

  private onBarrier(end: 0 | 1): number {
    return (this.barrier as BarrierRule).onArrival(this.far[end].level);
  }

  private edgeAt(end: 0 | 1): Edge {
    const node = end * (this.spots.length - 1);
    const source = this.traces[end] ?? this.far[end];
    const least = this.contract.american ? this.floor[node] : -Infinity;
    return { node, valueAt: (time) => Math.max(source.valueAt(time), least) };
  }

  /** From the last node at or below a continuous barrier to the first at or above one. */
  private liveNodes(): [number, number] {
    const { spots, contract } = this;
    const watched = contract.barrier?.dates === null ? contract.barrier : { lower: 0, upper: Infinity };
    const above = spots.findIndex((spot) => spot >= watched.upper);
    return [
      Math.max(spots.findIndex((spot) => spot > watched.lower) - 1, 0),
      above < 0 ? spots.length - 1 : above,
    ];
  }
}
