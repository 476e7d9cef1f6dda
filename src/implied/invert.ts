/** Inverts any pricer. Where several vols give the price, as they can for a digital or a barrier, it is the lowest. */
import { priceScale } from "../contracts/declare";
import { layeredName, type OptionTerms } from "../contracts/terms";
import { bisection, inverseQuadratic } from "../math/roots";
import type { ImpliedVolRequest } from "../requests/requests";
import { bracketLowest, bracketRising } from "./bracket";

/** How finely a pricer can be searched. */
export interface Search {
  /** Where to look for a crossing, ascending. */
  readonly vols: readonly number[];
  /** The pricer's error, as a share of the contract's scale. */
  readonly noise: number;
  /** In vol. */
  readonly tolerance: number;
}

function geometric(from: number, to: number, count: number): number[] {
  return Array.from({ length: count + 1 }, (_, i) => from * (to / from) ** (i / count));
}

export const CLOSED_FORM_SEARCH: Search = { vols: geometric(1e-5, 10, 120), noise: 1e-15, tolerance: 1e-14 };

/** A fixed grid gives nonsense at very low vols, which would cross the quote. */
const NAMED_SCHEME_SEARCH: Search = { vols: geometric(0.01, 5, 24), noise: 1e-12, tolerance: 1e-11 };

const SOLVED_VOLS = [1e-5, 1e-4, 1e-3, 3e-3, ...geometric(0.01, 5, 20)];

/** Below this, drift swamps diffusion, and a solve in layers is slow. */
const LEAST_LAYERED_VOL = 0.01;

export function autoSearch(tolerance: number): Search {
  return { vols: SOLVED_VOLS, noise: tolerance / 10, tolerance: tolerance / 10 };
}

export function risesWithVol({ payoff, barrier }: OptionTerms): boolean {
  return payoff === "vanilla" && barrier === null;
}

export function invertPrice(
  request: ImpliedVolRequest,
  priceAt: (vol: number) => number,
  search = NAMED_SCHEME_SEARCH,
): number {
  const { terms, carry, price, solver } = request;
  const miss = (vol: number): number => priceAt(vol) - price;
  const vols = layeredName(terms) ? search.vols.filter((vol) => vol >= LEAST_LAYERED_VOL) : search.vols;
  const [a, b] = risesWithVol(terms)
    ? bracketRising(request, miss)
    : bracketLowest(request, miss, vols, search.noise * priceScale(terms, carry.spot));
  return (solver === "bisection" ? bisection : inverseQuadratic)(miss, a, b, search.tolerance);
}
