/** Two volatilities whose prices lie on either side of a quote. */
import { NoAnswerError, show, toFailure, unwrap, type Failure } from "../failure";
import type { Sample } from "../math/roots";
import type { ImpliedVolRequest } from "../requests/requests";
import { contractName, showBound } from "./limits";
import { LEAST_VOL, MOST_VOL, refuseBeyondSearch, startOf } from "./vanilla";

/** The price at a vol, less the quote. */
export type Miss = (vol: number) => number;

export type Bracket = readonly [Sample, Sample];

const GOLDEN = 0.381966;

/** For a price that rises with the vol: steps outwards from a guess. */
export function bracketRising(request: ImpliedVolRequest, miss: Miss): Bracket {
  const { vol } = startOf(request);
  let here = { x: vol, y: miss(vol) };
  for (let ratio = 1.1; ; ratio = Math.min(ratio * ratio, 3)) {
    const x = here.y > 0 ? Math.max(here.x / ratio, LEAST_VOL) : Math.min(here.x * ratio, MOST_VOL);
    if (x === here.x) refuseBeyondSearch(request, x, here.y + request.price);
    const next = { x, y: miss(x) };
    if (next.y > 0 !== here.y > 0) return [here, next];
    here = next;
  }
}

/** Golden-section search for the closest approach between `left` and `right`. It stops if the quote is crossed. */
function closestApproach(miss: Miss, left: number, middle: Sample, right: number): Sample {
  let best = middle;
  while (right - left > 1e-3 * best.x) {
    const x = best.x + GOLDEN * (right - best.x > best.x - left ? right - best.x : left - best.x);
    const next = { x, y: miss(x) };
    if (next.y > 0 !== middle.y > 0) return next;
    const [better, worse] = Math.abs(next.y) < Math.abs(best.y) ? [next, best] : [best, next];
    if (worse.x < better.x) left = worse.x;
    else right = worse.x;
    best = better;
  }
  return best;
}

function refuseOutOfRange(
  { terms, price }: ImpliedVolRequest,
  closest: Sample,
  lowest: number,
  highest: number,
): never {
  const [relation, extreme] = closest.y < 0 ? ["above", "most"] : ["below", "least"];
  throw new NoAnswerError(
    `price ${show(price, 12)} is ${relation} ${showBound(closest.y + price, price)}, the ${extreme} this ${contractName(terms)} ` +
      `can be worth at any vol from ${show(100 * lowest, 2)}% to ${show(100 * highest, 2)}%. Check the price and the terms.`,
  );
}

/**
 * For a price that need not rise with the vol: the first crossing on the way up through `vols`. Prices within
 * `noise` cannot be told apart. A vol at which there is no price is stepped over.
 */
export function bracketLowest(
  request: ImpliedVolRequest,
  miss: Miss,
  vols: readonly number[],
  noise: number,
): Bracket {
  const seen: Sample[] = [];
  let closest: Sample | undefined;
  let refusal: Failure | undefined;
  for (const x of vols) {
    try {
      seen.push({ x, y: miss(x) });
    } catch (error) {
      refusal = toFailure(error);
      continue;
    }
    const [here, before, earlier] = [seen.at(-1) as Sample, seen.at(-2), seen.at(-3)];
    if (before && !earlier && Math.abs(before.y) <= noise && Math.abs(here.y) <= noise) {
      throw new NoAnswerError(
        `price ${show(request.price, 12)} is just what this ${contractName(request.terms)} is worth with no volatility, so any low vol fits.`,
      );
    }
    if (before && here.y > 0 !== before.y > 0) return [before, here];
    let nearest = here;
    if (before && earlier && Math.abs(before.y) + noise < Math.min(Math.abs(earlier.y), Math.abs(here.y))) {
      nearest = closestApproach(miss, earlier.x, before, here.x);
      if (nearest.y > 0 !== before.y > 0) return [earlier, nearest];
    }
    if (!closest || Math.abs(nearest.y) < Math.abs(closest.y)) closest = nearest;
  }
  if (!closest) return unwrap<Bracket>(refusal as Failure);
  return refuseOutOfRange(request, closest, seen[0].x, seen[seen.length - 1].x);
}
