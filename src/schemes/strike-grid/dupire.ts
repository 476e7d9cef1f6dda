/**
 * The Dupire roll: C_T = ½σ²K²·C_KK − (r − q)K·C_K − q·C, forwards in the expiry, by the named scheme.
 * Puts obey the same equation. They are rolled beside the calls, as parity would bury a cheap one in the other's error.
 */
import { meshOf, SPOT } from "../../grid/coordinate";
import type { Dividend } from "../../market/market";
import { pinEdges, type Step } from "../equation";
import { checkStable } from "../planning/checks";
import { farCarryOf, FarField } from "../marching/far-field";
import { payoffOnNode, vanillaPayoff } from "../marching/payoff";
import { PricingEquation } from "../planning/pricing-equation";
import { Reader, weigh } from "../marching/read-off";
import { March, type Position } from "../marching/stepping";
import type { ForwardPlan, Side, SliceReader } from "./plan";

class StrikeRoll {
  private readonly spots: Float64Array;
  private readonly lower: FarField;
  private readonly upper: FarField;
  private readonly equation: PricingEquation;
  private readonly march: March;
  private readonly reader: Reader;
  private time = 0;

  constructor(
    private readonly plan: ForwardPlan,
    private readonly side: Side,
  ) {
    const { settings, region, dynamics, spot } = plan;
    const { mesh, pinned } = region;
    const spots = (this.spots = mesh.spots);
    // As a function of the strike, a call is a put struck at the spot.
    const mirrored = side === "call" ? "put" : "call";
    const { below, above } = vanillaPayoff(mirrored, spot);
    const ends = [0, spots.length - 1].map((node, end) => {
      const far = new FarField(spots[node], farCarryOf(settings, dynamics, plan.time), -1);
      far.set(0, end === 0 ? below : above);
      return { node, far, valueAt: (time: number): number => far.valueAt(time) };
    });
    [this.lower, this.upper] = ends.map(({ far }) => far);
    this.equation = new PricingEquation(
      mesh,
      settings.operator,
      dynamics,
      ends.filter((_, end) => pinned[end]),
    );
    this.reader = new Reader(mesh, settings.operator.readPoints);

    // A spot between nodes is spread over them with the weights that would read a backward price there.
    const start = this.reader.stencilAt(spot);
    const smoothed = settings.smoothing === "on";
    const initial = spots.map((_, i) =>
      weigh(start, (node) => payoffOnNode(vanillaPayoff(mirrored, spots[node]), spots, i, smoothed)),
    );
    this.march = new March(this.equation, settings, initial);
  }

  get values(): Float64Array {
    return this.march.values;
  }

  enter(end: number): void {
    this.equation.enter(this.time, end);
    pinEdges(this.equation, this.time, this.values);
  }

  advance(step: Step, position: Position): void {
    this.march.advance(step, position);
    this.time = step.to;
  }

  /** The option struck at K becomes 1 − f of the one whose strike drops to K, less, for a put, the one whose strike drops to 0. */
  crossDividend({ cash, fraction, time }: Dividend): void {
    const { lower, upper, values, spots } = this;
    const before = (strike: number): number =>
      (1 - fraction) * this.valueAt((strike + cash) / (1 - fraction));
    const lost = this.side === "put" ? before(0) : 0;
    const atZero = before(0) - lost;
    values.set(spots.map((strike) => before(strike) - lost));
    lower.set(time, { cash: atZero, shares: lower.level > 0 ? (values[0] - atZero) / lower.level : 0 });
    const far = upper.amountAt(time);
    upper.set(time, { cash: (1 - fraction) * far.cash + far.shares * cash - lost, shares: far.shares });
  }

  check(): void {
    const { spots, lower, upper, time, plan } = this;
    const growth = Math.max(1, -lower.amountAt(time).shares, upper.amountAt(time).shares);
    const share = Math.max(plan.spot, lower.amountAt(time).cash, -upper.amountAt(time).cash);
    checkStable(this.values, (node) => share + growth * spots[node], plan.settings);
  }

  private valueAt(strike: number): number {
    const { lower, upper, time } = this;
    if (strike < lower.level) return lower.valueAt(time, strike);
    return strike > upper.level ? upper.valueAt(time, strike) : this.reader.valueAt(this.values, strike);
  }
}

/** The change of slope at each node, from the side that is the cheaper there. The ends take the tails. */
function statePrices(strikes: Float64Array, calls: Float64Array, puts: Float64Array): Float64Array {
  const last = strikes.length - 1;
  return strikes.map((_, i) => {
    const prices = i < last && (i === 0 || puts[i] < calls[i]) ? puts : calls;
    const slope = (cell: number): number =>
      cell < 0 || cell === last ? 0 : (prices[cell + 1] - prices[cell]) / (strikes[cell + 1] - strikes[cell]);
    return slope(i) - slope(i - 1);
  });
}

export function rollDupire(
  plan: ForwardPlan,
  sides: readonly Side[],
  wanted: ReadonlySet<number>,
  read: SliceReader,
): void {
  const { settings, region, time } = plan;
  const { times, spans } = time;
  const rolls = new Map(sides.map((side) => [side, new StrikeRoll(plan, side)]));
  const valuesOf = (side: Side): Float64Array => (rolls.get(side) as StrikeRoll).values;
  // Chords keep the prices convex, and are what the density roll gives between nodes. They would cap a fourth order.
  const { readPoints } = settings.operator;
  const reader = new Reader(
    readPoints > 4 ? region.mesh : meshOf(region.mesh.spots, SPOT),
    readPoints > 4 ? readPoints : 2,
  );

  for (const { stop, first, last, size } of spans) {
    for (const roll of rolls.values()) roll.enter(stop.time);
    for (let level = first + 1; level <= last; level++) {
      const step = { from: times[level - 1], to: times[level], size };
      const position = { sinceStart: level - 1, sinceDate: level - 1 - first, afterEvent: false };
      for (const roll of rolls.values()) {
        roll.advance(step, position);
        if (level === last && stop.dividend) roll.crossDividend(stop.dividend);
        if (wanted.has(level)) roll.check();
      }
      if (!wanted.has(level)) continue;
      read(level, {
        price: (side, strike) => reader.valueAt(valuesOf(side), strike),
        statePrices: () => statePrices(region.mesh.spots, valuesOf("call"), valuesOf("put")),
      });
    }
  }
}
