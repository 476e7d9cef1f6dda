/**
 * Greeks against the quotes, as weighted sums of prices in moved markets. The differences are central, and so of
 * second order, except theta's, and the spot's beside a barrier.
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
  /** The at-the-money vol, and the lowest of all the quotes. */
  readonly vol: number;
  readonly lowestVol: number;
  /** The years until the first date on which the value jumps or has a kink. */
  readonly firstKink: number;
  /** The years until anything at all happens. */
  readonly firstEvent: number;
  /** The years for which today's rate and yield hold. */
  readonly firstBreak: number;
  /** The levels beyond which today's spot would make it another contract. */
  readonly levels: readonly number[];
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
/** Shares of the at-the-money vol, and of the lowest. */
const VOL_SHARE = 0.04;
const LOWEST_VOL_SHARE = 0.5;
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

/** The relative moves of the spot, from 0. Beside a level they are all on the side away from it. */
function spotOffsets({ spot, vol, firstKink, levels }: Scales): number[] {
  const room = (side: number): number =>
    Math.min(...levels.map((level) => side * (level / spot - 1)).filter((distance) => distance >= 0));
  const [up, down] = [room(1), room(-1)];
  const most = Math.min(SPOT_SHARE * vol * Math.sqrt(firstKink), Math.max(up, down) / 4);
  const step = rungBelow(SPOT_BUMP, most, LEAST_SPOT_BUMP);
  if (Math.min(up, down) > step) return [0, step, -step];
  return [0, 1, 2, 3].map((count) => (up > down ? count : -count) * step);
}

function central(part: "vol" | "rate" | "yield", step: number): Term[] {
  return [1, -1].map((sign) => ({ move: moveOf({ [part]: sign * step }), weight: sign / (2 * step) }));
}

export function stencilFor(greeks: readonly Greek[], scales: Scales): Stencil {
  const offsets = spotOffsets(scales);
  const weights = lagrangeWeights(Float64Array.from(offsets), 0, offsets.length, 0);
  const bySpot = (part: "slope" | "curvature", power: number): Term[] =>
    offsets.map((offset, i) => ({
      move: moveOf({ spot: 1 + offset }),
      weight: weights[i][part] / scales.spot ** power,
    }));
  const volStep = Math.min(VOL_SHARE * scales.vol, LOWEST_VOL_SHARE * scales.lowestVol);
  const longest = Math.min(KINK_SHARE * scales.firstKink, EVENT_SHARE * scales.firstEvent, scales.firstBreak);
  const elapsed = rungBelow(DAY, longest, 0);

  const termsOf: Record<Greek, () => Term[]> = {
    delta: () => bySpot("slope", 1),
    gamma: () => bySpot("curvature", 2),
    theta: () =>
      [1, 0].map((days) => ({ move: moveOf({ elapsed: days * elapsed }), weight: (2 * days - 1) / elapsed })),
    vega: () => central("vol", volStep),
    rho: () => central("rate", RATE_BUMP),
    phi: () => central("yield", RATE_BUMP),
    vanna: () =>
      bySpot("slope", 1).flatMap(({ move, weight }) =>
        central("vol", volStep).map((by) => ({
          move: { ...move, vol: by.move.vol },
          weight: weight * by.weight,
        })),
      ),
    volga: () =>
      [1, 0, -1].map((sign) => ({
        move: moveOf({ vol: sign * volStep }),
        weight: (sign ? 1 : -2) / volStep ** 2,
      })),
  };
  const size = Math.min(Math.abs(offsets[1]) / SPOT_BUMP, Math.sqrt(elapsed / DAY));
  return {
    terms: new Map(greeks.map((greek) => [greek, termsOf[greek]().filter(({ weight }) => weight !== 0)])),
    tightening: size > 1 / 4 ? 1 : Math.max(size, 0.01),
  };
}
