/** Turns one expiry of a forward roll into a column of the table. */
import { impliedDeviation } from "../../analytic/implied-vol";
import { NoAnswerError, show } from "../../failure";
import { cellAround } from "../../grid/coordinate";
import { discount } from "../../market/curve";
import { forward, type Market } from "../../market/market";
import { interpolate } from "../../math/lagrange";
import { countBelow } from "../../math/search";
import type { ForwardOutput } from "../../requests/requests";
import { bounded } from "../planning/checks";
import type { ForwardPlan, Side, Slice } from "./plan";

/** Below this share of the forward, a price is mostly the work of the grid's end, and says nothing of its vol. */
const LEAST_PRICE = 1e-7;

export interface Column {
  readonly plan: ForwardPlan;
  readonly market: Market;
  readonly expiry: number;
  readonly slice: Slice;
  /** Ascending and distinct. */
  readonly strikes: readonly number[];
}

/** Gives a column's value at a strike. */
type Output = (column: Column) => (strike: number) => number;

function priceOutput(side: Side): Output {
  return ({ plan, market, expiry, slice }) =>
    (strike) => {
      const most =
        side === "call"
          ? market.spot * discount(market.yield, expiry)
          : strike * discount(market.rate, expiry);
      return bounded(slice.price(side, strike), most, Math.max(market.spot, strike), plan.settings);
    };
}

/** Black's vol on the forward, from the option that is out of the money. */
const impliedOutput: Output = ({ market, expiry, slice }) => {
  const level = forward(market, expiry);
  return (strike) => {
    const side = strike < level ? "put" : "call";
    const price = slice.price(side, strike) / discount(market.rate, expiry);
    const deviation =
      level > 0 && price > LEAST_PRICE * level ? impliedDeviation(side, level, strike, price) : 0;
    if (deviation > 0 && deviation < Infinity) return deviation / Math.sqrt(expiry);
    throw new NoAnswerError(
      `No implied vol can be given at strike ${show(strike)} and expiry ${show(expiry)}: this grid prices the ${side} ` +
        `too near a bound to fix one. Use a strike nearer the forward, or scheme=auto.`,
    );
  };
};

/** Divided by the scheme's own discount factor, so that they sum to 1. */
function nodeProbabilities(slice: Slice): Float64Array {
  const prices = slice.statePrices();
  const total = prices.reduce((sum, price) => sum + price);
  return prices.map((price) => price / total);
}

/** Each node's probability goes to the two strikes around it, and the outer two take the tails. */
const probabilityOutput: Output = ({ plan, slice, strikes }) => {
  const shares = new Float64Array(strikes.length);
  nodeProbabilities(slice).forEach((probability, node) => {
    const spot = plan.region.mesh.spots[node];
    const above = Math.min(countBelow(strikes, spot), strikes.length - 1);
    const lower = above > 0 ? Math.max(strikes[above] - spot, 0) / (strikes[above] - strikes[above - 1]) : 0;
    shares[above] += (1 - lower) * probability;
    if (lower > 0) shares[above - 1] += lower * probability;
  });
  return (strike) => shares[countBelow(strikes, strike)];
};

/** A node's probability over the width of its cell. The end nodes hold the tails, so they take their neighbours' density. */
const densityOutput: Output = ({ plan, slice }) => {
  const { spots } = plan.region.mesh;
  const probabilities = nodeProbabilities(slice);
  const densities = spots.map((_, i) => {
    const node = Math.min(Math.max(i, 1), spots.length - 2);
    const [from, to] = cellAround(spots, node);
    return probabilities[node] / (to - from);
  });
  return (strike) => interpolate(spots, densities, strike, 2).value;
};

export const OUTPUTS: Record<Exclude<ForwardOutput, "local">, Output> = {
  call: priceOutput("call"),
  put: priceOutput("put"),
  implied: impliedOutput,
  probability: probabilityOutput,
  density: densityOutput,
};
