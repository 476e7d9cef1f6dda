/** Today's price from a named scheme, and the vol at which that price meets a quote. */
import { exerciseValueAt } from "../contracts/contract";
import { priceScale } from "../contracts/declare";
import { NoAnswerError, show } from "../failure";
import { countBelow } from "../math/search";
import { priceBounds } from "../contracts/bounds";
import { invertPrice } from "../implied/invert";
import type { NamedMethod } from "../requests/method";
import type { ImpliedVolRequest, PriceRequest } from "../requests/requests";
import { solveBackward } from "./marching/time-loop";
import { bounded, checkBarrierLayer } from "./planning/checks";
import type { Layer } from "./marching/layer";
import { planBackward, type Plan } from "./planning/plan";

/** A root whose price misses the quote by this share of the contract's scale is a jump, and no root. */
const MOST_RESIDUAL = 1e-7;

export function isExercised({ contract, values, floor }: Layer, node: number): boolean {
  return contract.american && values[node] <= floor[node];
}

/** Whether the nodes on both sides of a spot are exercised. Interpolating there would only blur the payoff. */
export function isExercisedAt(layer: Layer, spot: number): boolean {
  const above = countBelow(layer.spots, spot);
  return isExercised(layer, above) && (layer.spots[above] === spot || isExercised(layer, above - 1));
}

export function valueOf(layer: Layer, spot: number): number {
  if (!layer.contract.american || layer.isKnocked(spot)) return layer.valueAt(spot);
  const paid = exerciseValueAt(layer.contract.payoff, spot);
  return isExercisedAt(layer, spot) ? paid : Math.max(layer.valueAt(spot), paid);
}

export function checkedPrice({ terms, market }: PriceRequest, plan: Plan, layer: Layer): number {
  checkBarrierLayer(layer.region, market, terms.expiry, plan.settings);
  const { most } = priceBounds(terms, market);
  return bounded(valueOf(layer, market.spot), most, priceScale(terms, market.spot), plan.settings);
}

export function namedPrice(request: PriceRequest<NamedMethod>): number {
  const plan = planBackward(request);
  return checkedPrice(request, plan, solveBackward(plan));
}

/** The grid follows the trial vol as it would for a price, so the result reprices to the quote. */
export function namedImpliedVol(request: ImpliedVolRequest<NamedMethod>): number {
  const { terms, carry, method, price } = request;
  const priceAt = (vol: number): number => namedPrice({ terms, market: { ...carry, vol }, method });
  const vol = invertPrice(request, priceAt);
  if (Math.abs(priceAt(vol) - price) <= MOST_RESIDUAL * priceScale(terms, carry.spot)) return vol;
  throw new NoAnswerError(
    `This scheme's price jumps past ${show(price, 12)} at a vol of ${show(100 * vol)}%, as its grid moves with the vol. ` +
      `Fix the grid with smin and smax, or add smoothing=on.`,
  );
}
