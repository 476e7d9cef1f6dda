/**
 * With no spot and no near expiry, early exercise is valued with no yield. On a stock that has one, neither style then
 * fits, and the nearer can be the wrong one. But the premiums depend on the spot, so the prices can show it.
 */
import { isFailure } from "../../failure";
import { leastBy } from "../../math/statistics";
import { attempt } from "./attempt";
import type { Chain, Series } from "./listed";
import { beats, LEAST_RATIO, misfitOf, type Misfit, triedSeries, WITHIN_SPREADS } from "./misfit";
import { fitParity } from "./parity-markets";
import { lacksSpot, LONG_EXPIRY } from "./spot";

/** The rate less the yield is first tried at these, a step apart. */
const STEP = 0.02;
const CARRIES = [-4, -3, -2, -1, 0, 1, 2, 3, 4].map((count) => count * STEP);
const HALVINGS = 7;
/** Under very tight quotes a spot need not fit within the spreads, if it fits this many times better than none. */
const FAR_BETTER = 10;

const NO_FIT: Misfit = { size: Infinity, count: 0 };
const SOURCE = "The prices: early exercise explains them only at this spot";

function misfitAt(chain: Chain, tried: readonly Series[]): Misfit {
  const misfit = attempt(() => misfitOf(chain, tried, fitParity(chain, tried).markets));
  return isFailure(misfit) || Number.isNaN(misfit.size) ? NO_FIT : misfit;
}

/** The chain as it is, unless one spot explains prices that nothing else does. */
export function withSpotFromExercise(chain: Chain, all: readonly Series[]): Chain {
  // Last trades are too ragged to show it.
  if (chain.quotedAs === "vol" || chain.isTraded || chain.spot !== null || all[0].expiry <= LONG_EXPIRY)
    return chain;
  const tried = triedSeries(all);
  const [european, american] = (["european", "american"] as const).map((style) => ({ ...chain, style }));
  const nearest = fitParity(european, tried).markets.at(0);
  if (!nearest || nearest.expiry !== all[0].expiry || !lacksSpot(american, nearest)) return chain;
  const rivals: Misfit[] = [];
  for (const rival of [{ ...european, rate: null }, american]) {
    const misfit = misfitAt(rival, tried);
    if (misfit === NO_FIT || misfit.size < WITHIN_SPREADS) return chain;
    rivals.push(misfit);
  }
  const trialAt = (carry: number): { carry: number; spot: number; misfit: Misfit } => {
    const spot = nearest.forward * Math.exp(-carry * nearest.expiry);
    return { carry, spot, misfit: misfitAt({ ...american, spot }, tried) };
  };
  const trials = CARRIES.map(trialAt);
  let best = leastBy(trials, ({ misfit }) => misfit.size);
  if (trials.every(({ misfit }) => !(misfit.size > LEAST_RATIO * best.misfit.size))) return chain;
  for (let i = 1; i <= HALVINGS; i++) {
    const beside = [-1, 1].map((sign) => trialAt(best.carry + (sign * STEP) / 2 ** i));
    best = leastBy([best, ...beside], ({ misfit }) => misfit.size);
  }
  const isShown = rivals.every(
    (rival) =>
      beats(best.misfit, rival) && best.misfit.size < Math.max(WITHIN_SPREADS, rival.size / FAR_BETTER),
  );
  return isShown ? { ...chain, statedSpots: [{ level: best.spot, source: SOURCE, isNamed: true }] } : chain;
}
