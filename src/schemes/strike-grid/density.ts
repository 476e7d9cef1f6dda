/**
 * The density roll. A backward price is wᵀ·B₁·B₂⋯Bₙ·payoff, where w reads the spot and each B is a step.
 * Multiplying from the left rolls discounted probabilities forwards, by the transposes of those very steps,
 * so the two prices agree to rounding. The steps next to expiry can be of another kind, damped or starting
 * a multistep formula, so each expiry branches off from the common roll that many steps early.
 */
import { discount } from "../../market/curve";
import { spotAfterDividend, type Dividend } from "../../market/market";
import { countBelow } from "../../math/search";
import { drainEdges, type EdgeSink } from "../equation";
import { checkStable } from "../planning/checks";
import { farCarryOf, pieceAt } from "../marching/far-field";
import { payoffOnNode, vanillaPayoff } from "../marching/payoff";
import { PricingEquation } from "../planning/pricing-equation";
import { Reader } from "../marching/read-off";
import { checkGridSize } from "../../requests/grid-limits";
import { Stepping } from "../marching/stepping";
import { Parcel } from "./parcel";
import type { ForwardPlan, Slice, SliceReader } from "./plan";

interface Branch {
  level: number;
  span: number;
  /** The weights on the current level, and then on the later ones that a multistep formula reads. */
  readonly weights: Float64Array[];
  /** For the lower and the upper end. */
  readonly parcels: readonly Parcel[];
}

function copyOf(branch: Branch): Branch {
  const { weights, parcels } = branch;
  return {
    ...branch,
    weights: weights.map((level) => level.slice()),
    parcels: parcels.map((parcel) => parcel.copy()),
  };
}

function sinkOf({ parcels }: Branch): EdgeSink {
  return ({ node }, time, weight) => parcels[Math.sign(node)].add(time, weight);
}

class DensityRoll {
  readonly stepping: Stepping;
  private readonly equation: PricingEquation;
  private readonly reader: Reader;
  private readonly spots: Float64Array;

  constructor(private readonly plan: ForwardPlan) {
    const { settings, region, dynamics } = plan;
    this.spots = region.mesh.spots;
    const ends = [0, this.spots.length - 1].filter((_, end) => region.pinned[end]);
    const edges = ends.map((node) => ({ node, valueAt: (): number => 0 }));
    this.equation = new PricingEquation(region.mesh, settings.operator, dynamics, edges);
    this.stepping = new Stepping(this.equation, settings);
    this.reader = new Reader(region.mesh, settings.operator.readPoints);
  }

  today(): Branch {
    const { spots, plan } = this;
    const weights = Array.from({ length: this.stepping.depth + 1 }, () => new Float64Array(spots.length));
    const start = this.reader.stencilAt(plan.spot);
    weights[0].set(start.weights, start.first);
    const carry = farCarryOf(plan.settings, plan.dynamics, plan.time);
    const parcels = [spots[0], spots[spots.length - 1]].map((end) => new Parcel(end, carry));
    return { level: 0, span: 0, weights, parcels };
  }

  /** Takes the transposes of the steps that a backward march from the level `expiry` would take. */
  advance(branch: Branch, target: number, expiry: number): void {
    const { times, spans } = this.plan.time;
    while (branch.level < target) {
      const { stop, first, last, size } = spans[branch.span];
      const level = ++branch.level;
      const position = {
        sinceStart: expiry - level,
        sinceDate: Math.min(expiry, last) - level,
        afterEvent: stop.dividend !== null && last <= expiry,
      };
      const current = branch.weights.shift() as Float64Array;
      this.equation.enter(times[first], stop.time);
      const step = { from: times[level], to: times[level - 1], size };
      this.stepping.stepperAt(position).transpose(step, branch.weights, current, sinkOf(branch));
      branch.weights.push(current.fill(0));
      if (level === last || level === expiry)
        drainEdges(this.equation, times[level], branch.weights[0], sinkOf(branch));
      if (level < last) continue;
      branch.span++;
      if (stop.dividend) this.crossDividend(branch, stop.dividend);
    }
  }

  private crossDividend({ weights, parcels }: Branch, dividend: Dividend): void {
    const before = weights[0].slice();
    const after = weights[0].fill(0);
    for (const parcel of parcels) parcel.crossDividend(dividend);
    this.spots.forEach((spot, i) => {
      const dropped = spotAfterDividend(spot, dividend);
      if (dropped < this.spots[0]) return parcels[0].add(dividend.time, before[i], dropped);
      const { first, weights: shares } = this.reader.stencilAt(dropped);
      shares.forEach((share, j) => (after[first + j] += share * before[i]));
    });
  }
}

/** Entry i sums the first i terms, or, `fromTop`, all the others. Each starts from its own tail, to keep its digits. */
function runningSums(terms: Float64Array, fromTop: boolean): Float64Array {
  const sums = new Float64Array(terms.length + 1);
  if (fromTop) for (let i = terms.length - 1; i >= 0; i--) sums[i] = sums[i + 1] + terms[i];
  else for (let i = 0; i < terms.length; i++) sums[i + 1] = sums[i] + terms[i];
  return sums;
}

function sliceOf(
  { region, settings, time }: ForwardPlan,
  { weights: [weights], parcels, level }: Branch,
): Slice {
  const { spots } = region.mesh;
  const expiry = time.times[level];
  const smoothed = settings.smoothing === "on";
  const share = vanillaPayoff("call", 0);
  const levels = weights.map((weight, i) => weight * payoffOnNode(share, spots, i, smoothed));
  const tails = (fromTop: boolean): Float64Array[] =>
    [weights, levels].map((terms) => runningSums(terms, fromTop));
  const sums = { call: tails(true), put: tails(false) };
  return {
    price(side, strike) {
      const payoff = vanillaPayoff(side, strike);
      const above = Math.max(countBelow(spots, strike), 1);
      const [cash, shares] = sums[side].map((running) => running[side === "call" ? above + 1 : above - 1]);
      let price = side === "call" ? shares - strike * cash : strike * cash - shares;
      for (const node of [above - 1, above])
        price += weights[node] * payoffOnNode(payoff, spots, node, smoothed);
      price += Math.max(parcels[0].priceOf(expiry, pieceAt(payoff, spots[0], -1)), 0);
      return price + Math.max(parcels[1].priceOf(expiry, pieceAt(payoff, spots[spots.length - 1], 1)), 0);
    },
    statePrices() {
      const prices = weights.slice();
      parcels.forEach(
        (parcel, end) => (prices[end * (spots.length - 1)] += parcel.priceOf(expiry, { cash: 1, shares: 0 })),
      );
      return prices;
    },
  };
}

export function rollDensity(plan: ForwardPlan, wanted: ReadonlySet<number>, read: SliceReader): void {
  const roll = new DensityRoll(plan);
  const { opening } = roll.stepping;
  const levels = [...wanted].sort((a, b) => a - b);
  const steps = levels.reduce(
    (sum, level) => sum + Math.min(opening, level),
    plan.time.times.length - 1 - opening,
  );
  checkGridSize(
    plan.settings.spacesteps,
    steps,
    "That includes the damped steps before each expiry. Use less damping.",
  );
  const trunk = roll.today();
  for (const level of levels) {
    roll.advance(trunk, level - opening, Infinity);
    const branch = copyOf(trunk);
    roll.advance(branch, level, level);
    const total = Math.max(1, discount(plan.dynamics.rate, plan.time.times[level]));
    checkStable(branch.weights[0], () => total, plan.settings);
    read(level, sliceOf(plan, branch));
  }
}
