/** A market in the figures that a desk quoted: what a change in them does to a solver's curves, and how they age. */
import {
  type Basis,
  basisOf,
  type Conventions,
  deliveredCarry,
  type Pulls,
  quotedRate,
  settledCarry,
  settledCurve,
  spanOf,
  stretched,
  yieldKeeping,
} from "./conventions";
import { accrued, type Curve, curveAfter, forwardRate, shiftCurve } from "./curve";
import type { Carry } from "./market";

export interface Quotation {
  readonly rate: Curve;
  readonly yield: Curve;
  readonly conventions: Conventions;
  /** What a quote list's forwards give in place of `yield`, as of settlement. */
  readonly impliedYield: Curve | null;
  /** A quote list's expiries, for each of which one simple rate holds too. */
  readonly expiries: readonly number[];
}

const DAY = 1 / 365;
const STEP = 1e-5;

/** The figures that stand for a continuous curve, on a basis. */
function onBasis(curve: Curve, basis: Basis, span: number): Curve {
  if (typeof curve === "number") return quotedRate(curve, basis, 0, Math.max(span, DAY));
  return { times: curve.times, zeroRates: curve.times.map((time) => quotedRate(curve, basis, 0, time)) };
}

function shifted(quoted: Curve, shift: number): Curve {
  return typeof quoted === "number"
    ? quoted + shift
    : { ...quoted, zeroRates: quoted.zeroRates.map((rate) => rate + shift) };
}

/** How the solver's curve moves for each 1.00 that is added to every quoted figure. */
function slopeOf(quotation: Quotation, name: "rate" | "yield", expiry: number): Curve {
  const { conventions, impliedYield, expiries } = quotation;
  const { underlying, rateBasis, yieldBasis } = conventions;
  if (expiry === 0 || underlying === "margined future" || (underlying === "future" && name === "yield"))
    return 0;
  const span = spanOf(conventions, expiry);
  const basis = name === "rate" ? rateBasis : yieldBasis;
  const isImplied = name === "yield" && impliedYield !== null;
  const quoted = isImplied ? onBasis(impliedYield, basis, span) : quotation[name];
  if (basisOf(quoted, basis) === "continuous") return span / expiry;
  const [up, down] = [STEP, -STEP].map((shift) =>
    stretched(
      settledCurve(shifted(quoted, shift), basis, isImplied ? 0 : conventions.settlement, [
        span,
        ...expiries,
      ]),
      span / expiry,
    ),
  );
  if (typeof up === "number" || typeof down === "number")
    return (accrued(up, expiry) - accrued(down, expiry)) / (2 * STEP * expiry);
  return {
    times: up.times,
    zeroRates: up.zeroRates.map((rate, i) => (rate - down.zeroRates[i]) / (2 * STEP)),
  };
}

const meanOf = (curve: Curve, expiry: number): number =>
  typeof curve === "number" ? curve : accrued(curve, expiry) / expiry;

/** The continuous rates from settlement on, before any lag of delivery. */
function settledRate({ rate, conventions, expiries }: Quotation, expiry: number): Curve {
  return settledCurve(rate, conventions.rateBasis, conventions.settlement, [
    spanOf(conventions, expiry),
    ...expiries,
  ]);
}

/** The rate at which the interest to delivery runs off today. One figure stays as quoted, and a curve comes true. */
function runOff(quoted: Curve, basis: Basis, settlement: number, span: number): number {
  const first = forwardRate(settledCurve(quoted, basis, settlement, [0]), 0);
  const isSimple = typeof quoted === "number" && basis !== "continuous" && basis !== "annual";
  return isSimple ? first / (1 + first * span) : first;
}

/** What turns the Greeks of `solver`, the curves that a solver follows, into those of the quoted figures. */
export function pullsOf(quotation: Quotation, solver: Carry, expiry: number): Pulls {
  const { conventions, impliedYield } = quotation;
  const { underlying, rateBasis, yieldBasis, settlement } = conventions;
  const span = spanOf(conventions, expiry);
  const [byRate, byYield] = (["rate", "yield"] as const).map((name) =>
    meanOf(slopeOf(quotation, name, expiry), expiry),
  );
  const excess = (followed: Curve, runsOff: number): number =>
    expiry === 0 || underlying === "margined future" ? 0 : (forwardRate(followed, 0) - runsOff) / expiry;
  const rate = excess(solver.rate, runOff(quotation.rate, rateBasis, settlement, span));
  // A future's forward and a quote list's do not feel what the rate does.
  const carried =
    underlying !== "spot" || impliedYield !== null
      ? rate
      : excess(solver.yield, runOff(quotation.yield, yieldBasis, settlement, span));
  return {
    rho: { rate: byRate, yield: underlying === "spot" ? 0 : byRate },
    phi: { rate: 0, yield: byYield },
    theta: { rate, yield: carried },
  };
}

/** What is left of a curve's slope once its pull, a parallel shift with the same interest to expiry, is taken out. */
export function tiltOf(quotation: Quotation, name: "rate" | "yield", expiry: number): Curve {
  const slope = slopeOf(quotation, name, expiry);
  return shiftCurve(slope, -meanOf(slope, expiry));
}

function figuresAfter(quoted: Curve, given: Basis, elapsed: number): Curve {
  if (typeof quoted === "number") return quoted;
  const basis = basisOf(quoted, given);
  const left = curveAfter(settledCurve(quoted, basis, 0, []), elapsed);
  const curve = typeof left === "number" ? { times: [1], zeroRates: [left] } : left;
  return basis === "continuous" ? { ...curve, isContinuous: true } : onBasis(curve, basis, 0);
}

/**
 * The figures `elapsed` years on, when `left` years remain to expiry. One figure stays as it is quoted, the forwards
 * of a curve or a quote list come true, and settlement and delivery keep their lags.
 */
export function quotationAfter(quotation: Quotation, elapsed: number, left: number): Quotation {
  const { conventions, impliedYield, expiries } = quotation;
  const { rateBasis, yieldBasis, settlement, delivery } = conventions;
  const later = {
    rate: figuresAfter(quotation.rate, rateBasis, elapsed),
    yield: figuresAfter(quotation.yield, yieldBasis, elapsed),
    conventions: {
      ...conventions,
      delivery: delivery === null ? null : Math.max(delivery - elapsed, settlement),
    },
    impliedYield: null,
    expiries: expiries.map((expiry) => expiry - elapsed).filter((expiry) => expiry > 0),
  };
  if (impliedYield === null) return later;
  const [rate, carried] = [settledRate(quotation, left + elapsed), impliedYield].map((curve) =>
    curveAfter(curve, elapsed),
  );
  return { ...later, impliedYield: yieldKeeping({ rate, yield: carried }, settledRate(later, left), left) };
}

/** `carry` with the curves that a solver follows. Several expiries must all deliver at the lag of settlement. */
export function followedCarry(carry: Carry, quotation: Quotation, expiries: readonly number[]): Carry {
  const { conventions, impliedYield } = quotation;
  const spans = expiries.map((expiry) => spanOf(conventions, expiry));
  const quoted = { ...carry, rate: quotation.rate, yield: quotation.yield };
  const given = settledCarry(quoted, conventions, [...spans, ...quotation.expiries]);
  const settled = impliedYield === null ? given : { ...given, yield: impliedYield };
  const delivered = deliveredCarry(settled, spans[0], expiries[0]);
  if (impliedYield === null || delivered === settled) return delivered;
  // A quote list's forwards run to delivery already.
  return { ...delivered, yield: yieldKeeping(settled, delivered.rate, expiries[0]) };
}
