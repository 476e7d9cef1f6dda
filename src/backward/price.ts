/** The default solver's price: refined until its estimated error is within the tolerance. */
import { declareContract, priceScale } from "../contracts/declare";
import { declareLayers } from "../contracts/layers";
import { partsOf } from "../contracts/parts";
import type { OptionTerms } from "../contracts/terms";
import type { Market } from "../market/market";
import { NoAnswerError, show } from "../failure";
import { priceBounds } from "../contracts/bounds";
import type { AutoMethod } from "../requests/method";
import type { PriceRequest } from "../requests/requests";
import { planLayers } from "./layers/plan";
import type { Calculation } from "./marching/batch";
import { deviationsFor, planFor, type Plan, type PlanOptions } from "./planning/plan";
import { Ladder } from "./refining/refine";

/** The error that is accepted when the work runs out, if the caller set no tolerance. */
const LAST_RESORT = 1e-4;
/** From this error on, a price is not worth offering. */
const HOPELESS = 0.1;
/** The error that rounding leaves on any grid. */
const ROUNDING = 1e-14;
/** The error from the grid's ends, which refinement cannot see, as a share of the tolerance that placed them. */
const TRUNCATION = 1e-3;

export interface Priced {
  readonly price: number;
  readonly error: number;
  readonly ladder: Ladder;
}

/** The contract's price is the sum over these. */
export function plansFor(
  terms: OptionTerms,
  market: Market,
  tolerance: number,
  frame: PlanOptions["frame"],
): Plan[] {
  // A barrier that is left out moves the Greeks much more than the price, so barriers are looked for further.
  const options = { deviations: deviationsFor(tolerance) + (terms.barrier ? 0.75 : 0), tolerance, frame };
  const layered = declareLayers(terms);
  return layered
    ? [planLayers(layered, market, options)]
    : partsOf(declareContract(terms)).map((part) => planFor(part, market, options));
}

function ladderFor({ terms, market, method }: PriceRequest<AutoMethod>, frame: PlanOptions["frame"]): Ladder {
  return new Ladder(plansFor(terms, market, method.tolerance, frame), market);
}

function refuse(error: number, scale: number, { tolerance, strict }: AutoMethod): never {
  if (!Number.isFinite(error)) {
    throw new NoAnswerError(
      "The solver found no finite price for these inputs. Check the vol, the rate and the expiry.",
    );
  }
  const mend =
    error < HOPELESS * scale
      ? "Set a larger tolerance to see the price."
      : "No tolerance would give a useful price. Check the vol, the rate and the expiry.";
  throw new NoAnswerError(
    `The solver ran out of work at an estimated error of ${show(error, 2)}, which is ${show(error / scale, 2)} of ${show(scale)}; ` +
      `${strict ? `tolerance is ${show(tolerance)}` : `at most ${LAST_RESORT} is accepted`}. ${mend}`,
  );
}

export function* autoPrice(request: PriceRequest<AutoMethod>): Calculation<Priced> {
  const { terms, market, method } = request;
  const scale = priceScale(terms, market.spot);
  const target = method.tolerance * scale;

  let ladder = ladderFor(request, "best");
  do yield* ladder.refine();
  while (ladder.error > target && ladder.canRefine);
  if (ladder.error > target && ladder.plans.some((plan) => plan.hasAlternative)) {
    const other = ladderFor(request, "other");
    do yield* other.refine();
    while (other.error > target && other.canRefine);
    if (other.error < ladder.error) ladder = other;
  }

  const { least, most } = priceBounds(terms, market);
  const price = Math.min(Math.max(ladder.best.price, least), most);
  const unseen =
    scale * (ROUNDING + (ladder.best.exercised === "no" ? TRUNCATION * Math.min(method.tolerance, 1e-4) : 0));
  const error = Math.max(ladder.error, Math.abs(price - ladder.best.price), unseen);
  if (!(error <= (method.strict ? target : Math.max(target, LAST_RESORT * scale))))
    refuse(error, scale, method);
  return { price, error, ladder };
}
