/** A named scheme's Greeks: delta, gamma and theta from its grid, and the rest from bumps on that same grid. */
import { forwardRate, shiftCurve } from "../market/curve";
import { SAME_TIME } from "../market/market";
import { shiftSurface } from "../market/volatility-changes";
import type { NamedMethod } from "../requests/method";
import type { Greeks, Measure, Measures, MeasuresRequest, PriceRequest } from "../requests/requests";
import { solveBackward } from "./marching/time-loop";
import { pieceAt } from "./marching/far-field";
import type { Layer } from "./marching/layer";
import { planBackward, planForBumps, type Plan } from "./planning/plan";
import { checkedPrice, isExercised, isExercisedAt, valueOf } from "./price";
import type { Dynamics } from "./planning/pricing-equation";
import { weigh } from "./marching/read-off";
import { referencePrice } from "./reference";

/** The vol's bump as a share of its level at the spot, with a floor; and the bump of the rate or the yield. */
const VOL_BUMP = 0.005;
const LEAST_VOL_BUMP = 1e-8;
const RATE_BUMP = 1e-4;
/** The price that `error` is measured from is this close, as a share of the contract's scale, where the work allows. */
const REFERENCE_TOLERANCE = 1e-7;

type GridGreeks = Pick<Greeks, "price" | "delta" | "gamma" | "theta">;

/** Theta is what the equation leaves: r·V − (r − q)S·Δ − ½σ²S²·Γ, and 0 where the option is exercised. */
function gridGreeks(
  layer: Layer,
  { rate, yield: dividendYield, surface }: Dynamics,
  spot: number,
): GridGreeks {
  const { reader, values, spots, contract } = layer;
  const price = valueOf(layer, spot);
  if (isExercisedAt(layer, spot))
    return { price, delta: pieceAt(contract.payoff, spot, 1).shares, gamma: 0, theta: 0 };
  const decay = forwardRate(rate, SAME_TIME);
  const carry = decay - forwardRate(dividendYield, SAME_TIME);
  const thetaAt = (node: number): number => {
    const level = spots[node];
    if (isExercised(layer, node)) return 0;
    const { delta, gamma } = reader.derivativesAt(values, node);
    const move = level > 0 ? level * surface.at(level, 2 * SAME_TIME) : 0;
    return decay * values[node] - carry * level * delta - 0.5 * move * move * gamma;
  };
  const stencil = reader.stencilAt(spot);
  return {
    price,
    delta: weigh(stencil, (node) => reader.derivativesAt(values, node).delta),
    gamma: weigh(stencil, (node) => reader.derivativesAt(values, node).gamma),
    theta: weigh(stencil, thetaAt),
  };
}

function volGreeks(
  { market }: PriceRequest,
  base: Plan,
  unbumped: GridGreeks,
): Pick<Greeks, "vega" | "vanna" | "volga"> {
  const { dynamics, time } = base;
  const midway = time.times[time.times.length - 1] / 2;
  const bump = Math.max(VOL_BUMP * dynamics.surface.at(market.spot, midway), LEAST_VOL_BUMP);
  const bumps = [bump, -bump].map((shift) => ({
    ...dynamics,
    surface: shiftSurface(dynamics.surface, shift),
  }));
  const plan = planForBumps(base, market, bumps);
  const read = (bumped: Dynamics): GridGreeks => gridGreeks(solveBackward(plan, bumped), bumped, market.spot);
  const [up, down] = bumps.map(read);
  const middle = plan === base ? unbumped : read(dynamics);
  return {
    vega: (up.price - down.price) / (2 * bump),
    vanna: (up.delta - down.delta) / (2 * bump),
    volga: (up.price - 2 * middle.price + down.price) / bump ** 2,
  };
}

function slopeBy(curve: "rate" | "yield", { market }: PriceRequest, base: Plan): number {
  const bumps = [RATE_BUMP, -RATE_BUMP].map((shift) => ({
    ...base.dynamics,
    [curve]: shiftCurve(market[curve], shift),
  }));
  const plan = planForBumps(base, market, bumps);
  const [up, down] = bumps.map((bumped) => valueOf(solveBackward(plan, bumped), market.spot));
  return (up - down) / (2 * RATE_BUMP);
}

/**
 * The distance from the reference price, plus that price's own error. Comparing a scheme with itself on
 * other step counts would miss a domain that is too narrow, and errors in space and time that cancel.
 */
function errorOf(request: PriceRequest, price: number): number {
  const reference = referencePrice(request, REFERENCE_TOLERANCE);
  return Math.abs(price - reference.price) + reference.error;
}

export function namedMeasures(request: MeasuresRequest<NamedMethod>): Measures {
  const wants = (...names: Measure[]): boolean => names.some((name) => request.measures.includes(name));
  const plan = planBackward(request);
  const layer = solveBackward(plan);
  const price = checkedPrice(request, plan, layer);
  const greeks = gridGreeks(layer, plan.dynamics, request.market.spot);
  return {
    ...greeks,
    price,
    ...(wants("vega", "vanna", "volga") && volGreeks(request, plan, greeks)),
    ...(wants("rho") && { rho: slopeBy("rate", request, plan) }),
    ...(wants("phi") && { phi: slopeBy("yield", request, plan) }),
    ...(wants("error") && { error: errorOf(request, price) }),
  };
}
