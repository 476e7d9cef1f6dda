/**
 * Greeks against the quotes, as weighted sums of prices in moved markets. The differences are central, and so of
 * second order, except theta's. Beside a barrier they reach to one side only.
 *
 * A bump must be small beside the distance over which the price bends, and large beside the solver's error.
 * Each is a rung of a fixed ladder, so that the options of a book share their moved surfaces.
 */
import { lagrangeWeights } from "../math/lagrange";
import type { Greeks, Measure } from "../requests/requests";
import { moveOf, type ParallelMove } from "./move";

const GREEKS = [
  "delta",
  "gamma",
  "theta",
  "vega",
  "rho",
  "phi",
  "vanna",
  "volga",
] as const satisfies (keyof Greeks)[];
export type Greek = (typeof GREEKS)[number];

export function isGreek(measure: Measure): measure is Greek {
  return (GREEKS as readonly Measure[]).includes(measure);
}

/** What sizes the bumps of one contract. */
export interface Scales {
  readonly spot: number;
  /** The at-the-money vol at its expiry. */
  readonly vol: number;
  /** Its lowest over all the expiries, and how far all the quotes can fall together. Every contract has the same. */
  readonly lowestVol: number;
  readonly volRoom: number;
  /** The years until the first date on which the value jumps or has a kink. */
  readonly firstKink: number;
  /** The years until anything at all happens. */
  readonly firstEvent: number;
  /** The years for which today's rate and yield hold. */
  readonly firstBreak: number;
  /** The shares of itself by which the spot can rise and fall before the price has a kink. */
  readonly up: number;
  readonly down: number;
}

export interface Term {
  readonly move: ParallelMove;
  readonly weight: number;
}

export interface Stencil {
  readonly terms: ReadonlyMap<Greek, readonly Term[]>;
  /** The factor by which the prices need a tighter tolerance, where the bumps are small. */
  readonly tightening: number;
}

const RUNG = 3;
/** The largest bump of the spot, and its largest share of a standard deviation. Tuned on the real chains. */
const SPOT_BUMP = 0.01;
const SPOT_SHARE = 0.15;
const LEAST_SPOT_BUMP = SPOT_BUMP / RUNG ** 6;
/** A share of the lowest at-the-money vol. */
const VOL_SHARE = 0.04;
/** A bump to both sides needs this many times its size as room on each. */
const CLEARANCE = 1.5;
const RATE_BUMP = 0.002;
/** Theta's step is a day at most, and at most these shares of the time to the first kink and the first event. */
const DAY = 1 / 365;
const KINK_SHARE = 0.03;
const EVENT_SHARE = 0.5;

function rungBelow(top: number, most: number, least: number): number {
  let size = top;
  while (size > most && size > least) size /= RUNG;
  return size;
}

/** The moves of one input, from 0. Beside an edge they are all on the side away from it. */
function offsetsOf(step: number, up: number, down: number): number[] {
  if (Math.min(up, down) > CLEARANCE * step) return [0, step, -step];
  return [0, 1, 2, 3].map((count) => (up > down ? count : -count) * step);
}

/** The sum that gives a derivative by one input, whose offsets are in `unit`s. */
function derivative(
  offsets: readonly number[],
  order: "slope" | "curvature",
  moveBy: (offset: number) => Partial<ParallelMove>,
  unit = 1,
): Term[] {
  const weights = lagrangeWeights(Float64Array.from(offsets), 0, offsets.length, 0);
  const scale = order === "slope" ? unit : unit * unit;
  return offsets.map((offset, i) => ({ move: moveOf(moveBy(offset)), weight: weights[i][order] / scale }));
}

export function stencilFor(greeks: readonly Greek[], scales: Scales): Stencil {
  const { up, down } = scales;
  const most = Math.min(SPOT_SHARE * scales.vol * Math.sqrt(scales.firstKink), Math.max(up, down) / 4);
  const spotStep = rungBelow(SPOT_BUMP, most, LEAST_SPOT_BUMP);
  const bySpot = (order: "slope" | "curvature"): Term[] =>
    derivative(offsetsOf(spotStep, up, down), order, (offset) => ({ spot: 1 + offset }), scales.spot);
  const byVol = (order: "slope" | "curvature"): Term[] =>
    derivative(offsetsOf(VOL_SHARE * scales.lowestVol, Infinity, scales.volRoom), order, (vol) => ({ vol }));
  const byCurve = (curve: "rate" | "yield"): Term[] =>
    derivative([RATE_BUMP, -RATE_BUMP], "slope", (shift) => ({ [curve]: shift }));
  const longest = Math.min(KINK_SHARE * scales.firstKink, EVENT_SHARE * scales.firstEvent, scales.firstBreak);
  const timeStep = rungBelow(DAY, longest, 0);

  const termsOf: Record<Greek, () => Term[]> = {
    delta: () => bySpot("slope"),
    gamma: () => bySpot("curvature"),
    theta: () => derivative([0, timeStep], "slope", (elapsed) => ({ elapsed })),
    vega: () => byVol("slope"),
    rho: () => byCurve("rate"),
    phi: () => byCurve("yield"),
    vanna: () =>
      bySpot("slope").flatMap(({ move, weight }) =>
        byVol("slope").map((by) => ({ move: { ...move, vol: by.move.vol }, weight: weight * by.weight })),
      ),
    volga: () => byVol("curvature"),
  };
  const size = Math.min(spotStep / SPOT_BUMP, Math.sqrt(timeStep / DAY));
  return {
    terms: new Map(greeks.map((greek) => [greek, termsOf[greek]().filter(({ weight }) => weight !== 0)])),
    tightening: size > 1 / 4 ? 1 : Math.max(size, 0.01),
  };
}
