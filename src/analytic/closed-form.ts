/** Black–Scholes prices and Greeks of every European contract that has a closed form. */
import {
  isHit,
  linearAt,
  payoffAt,
  type Barrier,
  type Contract,
  type Linear,
  type Payoff,
} from "../contracts/contract";
import { declareContract } from "../contracts/declare";
import { layeredName, type OptionTerms } from "../contracts/terms";
import { NoAnswerError } from "../failure";
import { curveBreaks, discount, forwardRate, type Curve } from "../market/curve";
import { dividendsUpTo, forward, SAME_TIME, type Market } from "../market/market";
import { surfaceOf } from "../market/surface";
import type { Greeks } from "../requests/requests";
import { blackPrice } from "./black";
import { diffusionTo } from "./diffusion";
import { valueOfHit } from "./first-passage";
import { NEGLIGIBLE, valueOfReturns, valueWithin } from "./images";
import { Jet } from "./jet";

const EVERYWHERE = { lower: 0, upper: Infinity };

/** The volatility, if it is the same at every spot and time up to expiry. */
function constantVol({ vol, spot }: Market, expiry: number): number | null {
  if (typeof vol === "number") return vol;
  const surface = surfaceOf(vol);
  if (surface.variesInSpot || surface.variesInTime) return null;
  const last = surface.at(spot, expiry);
  const isFlat = surface.breaks.every((time) => time >= expiry || surface.at(spot, time) === last);
  return isFlat && last > 0 ? last : null;
}

function isFlatUpTo(curve: Curve, expiry: number): boolean {
  const last = forwardRate(curve, expiry);
  return curveBreaks(curve).every(
    (time) => time >= expiry || Math.abs(forwardRate(curve, time) - last) < 1e-13,
  );
}

/** What stands in the way of a closed form, or null. */
function obstacle(terms: OptionTerms, market: Market): string | null {
  const { exercise, barrier, expiry } = terms;
  const layered = layeredName(terms);
  if (layered) return `A${layered.slice(1)}`;
  if (exercise === "american") return "An American option";
  if (exercise !== "european" && exercise[0] < expiry - SAME_TIME) return "A Bermudan option";
  if (constantVol(market, expiry) === null) return "An option under a local volatility";
  const dividends = dividendsUpTo(market.dividends, expiry);
  if (dividends.some(({ cash }) => cash !== 0)) return "An option with cash dividends before its expiry";
  if (!barrier) return null;
  if (barrier.monitoring) return "A barrier that is monitored on dates";
  if (dividends.some(({ fraction }) => fraction !== 0))
    return "A barrier option with dividends before its expiry";
  if (!isFlatUpTo(market.rate, expiry)) return "A barrier option with a rate curve";
  return isFlatUpTo(market.yield, expiry) ? null : "A barrier option with a yield curve";
}

export function hasClosedForm(terms: OptionTerms, market: Market): boolean {
  return obstacle(terms, market) === null;
}

/** The volatility to put in the formula. */
function requireClosedForm(terms: OptionTerms, market: Market): number {
  const reason = obstacle(terms, market);
  if (reason)
    throw new NoAnswerError(
      `${reason} has no closed form${layeredName(terms) ? " here" : ""}. Use FDPRICE or FDGREEKS.`,
    );
  return constantVol(market, terms.expiry) as number;
}

/**
 * The time by which the spot has left a corridor, to rounding; Infinity for one barrier. The series
 * need look no further, which bounds their length however narrow the corridor is.
 */
function exitTime({ lower, upper }: Barrier, market: Market, vol: number): number {
  const slowestCarry = Math.min(forwardRate(market.rate, 0), forwardRate(market.yield, 0), 0);
  const decay = 0.5 * ((Math.PI * vol) / Math.log(upper / lower)) ** 2 + slowestCarry;
  return decay > 0 ? NEGLIGIBLE / decay : Infinity;
}

function barrierValue({ payoff, expiry }: Contract, barrier: Barrier, market: Market, vol: number): Jet {
  const { lower, upper, onHit } = barrier;
  const horizon = Math.min(expiry, exitTime(barrier, market, vol));
  const model = diffusionTo(horizon, market, vol);
  const survivors =
    horizon < expiry
      ? new Jet(0)
      : valueWithin(model, payoff, barrier).minus(valueOfReturns(model, payoff, barrier));
  if (typeof onHit === "number") {
    const paid = { cash: onHit, shares: barrier.sharesOnHit };
    return onHit === 0 && paid.shares === 0 ? survivors : survivors.plus(valueOfHit(model, barrier, paid));
  }
  if (horizon < expiry) return contractValue(onHit, market, vol);
  return survivors
    .plus(valueWithin(model, onHit.payoff, { lower: 0, upper: lower }))
    .plus(valueWithin(model, onHit.payoff, { lower: upper, upper: Infinity }))
    .plus(valueOfReturns(model, onHit.payoff, barrier));
}

/** On the strike, delta is the mean of its two sides. */
function expiredValue(payoff: Payoff, spot: number): Jet {
  const shareAbove = (1 + Math.sign(spot - (payoff.strike ?? 0))) / 2;
  return new Jet(
    payoffAt(payoff, spot),
    shareAbove * payoff.above.shares + (1 - shareAbove) * payoff.below.shares,
  );
}

/** What the holder has today: an amount or the plain contract, if the spot is already on or beyond a barrier. */
function holding(contract: Contract, spot: number): Contract | Linear {
  const { barrier } = contract;
  if (!barrier || !isHit(barrier, spot)) return contract;
  return typeof barrier.onHit === "number"
    ? { cash: barrier.onHit, shares: barrier.sharesOnHit }
    : barrier.onHit;
}

function contractValue(held: Contract | Linear, market: Market, vol: number): Jet {
  if ("cash" in held) return new Jet(linearAt(held, market.spot), held.shares);
  if (held.expiry === 0) return expiredValue(held.payoff, market.spot);
  if (held.barrier) return barrierValue(held, held.barrier, market, vol);
  return valueWithin(diffusionTo(held.expiry, market, vol), held.payoff, EVERYWHERE);
}

function vanillaPrice({ side, strike, expiry }: OptionTerms, market: Market, vol: number): number {
  return (
    discount(market.rate, expiry) * blackPrice(side, forward(market, expiry), strike, vol * Math.sqrt(expiry))
  );
}

function isPlainVanilla(terms: OptionTerms): boolean {
  return terms.payoff === "vanilla" && !terms.barrier;
}

/** No payoff or rebate is negative, so a price below zero is rounding. */
export function closedFormPrice(terms: OptionTerms, market: Market): number {
  const vol = requireClosedForm(terms, market);
  if (isPlainVanilla(terms)) return vanillaPrice(terms, market, vol);
  return Math.max(contractValue(holding(declareContract(terms), market.spot), market, vol).value, 0);
}

/** Theta follows from the pricing equation, with today's forward rates. It is 0 once nothing is left to run. */
export function closedFormGreeks(terms: OptionTerms, market: Market): Greeks {
  const vol = requireClosedForm(terms, market);
  const { spot } = market;
  const held = holding(declareContract(terms), spot);
  const { value, dSpot, dSpotSpot, dVol, dRate, dYield, dSpotVol, dVolVol } = contractValue(
    held,
    market,
    vol,
  );
  const rate = forwardRate(market.rate, 0);
  const growth = rate - forwardRate(market.yield, 0);
  const isRunning = !("cash" in held) && terms.expiry > 0;
  return {
    price: isPlainVanilla(terms) ? vanillaPrice(terms, market, vol) : Math.max(value, 0),
    delta: dSpot,
    gamma: dSpotSpot,
    theta: isRunning ? rate * value - growth * spot * dSpot - 0.5 * (vol * spot) ** 2 * dSpotSpot : 0,
    vega: dVol,
    rho: dRate,
    phi: dYield,
    vanna: dSpotVol,
    volga: dVolVol,
  };
}
