/**
 * The default solver's Greeks. Delta and gamma are read off the grid, and theta follows from the equation.
 * The others come from bumped markets on the same grids, so that the grids' errors cancel.
 */
import { priceScale } from "../contracts/declare";
import { NoAnswerError } from "../failure";
import { forwardRate, shiftCurve } from "../market/curve";
import type { Market } from "../market/market";
import { surfaceOf } from "../market/surface";
import type { AutoMethod } from "../requests/method";
import type { Measure, Measures, MeasuresRequest } from "../requests/requests";
import type { Calculation } from "./marching/batch";
import { autoPrice } from "./price";
import type { Reading } from "./marching/read-off";
import { richardson, trialAt, type Ladder } from "./refining/refine";
import { solve } from "./refining/solve";

/**
 * The change allowed in delta and gamma, in tolerances of their size, and the relative bumps for first and second
 * derivatives. The rougher a solution is, the less can be asked of it and the further its bumps must reach.
 */
const SMOOTH = { greekTolerance: 10, slopeBump: 1e-5, bendBump: 5e-3 };
const JAGGED = { greekTolerance: 100, slopeBump: 1e-5, bendBump: 5e-3 };
const FREE_BOUNDARY = { greekTolerance: 3000, slopeBump: 1e-4, bendBump: 3e-2 };
/** Greeks that still move by more than this share of their size when the work runs out are refused. */
const UNSETTLED = 0.03;

type Sizes = typeof SMOOTH;

interface Bump {
  readonly market: Market;
  readonly volShift: number;
}

/** Refines beyond the price's needs: a short option's price is within the tolerance long before its gamma is. */
function* settleShape(
  { terms, market, method }: MeasuresRequest<AutoMethod>,
  ladder: Ladder,
  sizes: Sizes,
): Calculation<void> {
  const { move } = ladder;
  // A wide distribution spreads a kink or a jump over many moves.
  const spread = Math.max(ladder.plans[0].deviation, 1) ** 2;
  const atTheMoney =
    (terms.payoff === "vanilla" ? 0.4 * move : 0.25 * priceScale(terms, market.spot)) / spread;
  const change = (): number =>
    ladder.shapeChange /
    Math.max(atTheMoney, Math.abs(ladder.best.delta) * move, Math.abs(ladder.best.gamma) * move * move);
  const target = Math.min(sizes.greekTolerance * Math.max(method.tolerance, 1e-7), UNSETTLED);
  while (change() > target && ladder.canRefine) yield* ladder.refine();
  if (!(change() <= UNSETTLED)) {
    throw new NoAnswerError(
      "The Greeks of this contract did not settle on the finest grid. FDPRICE still gives its price.",
    );
  }
}

/** For each bump, the extrapolated change in the price and in delta. */
function* changes(ladder: Ladder, bumps: readonly Bump[]): Calculation<Pick<Reading, "price" | "delta">[]> {
  const { level, readings } = ladder;
  const trials = bumps.flatMap(({ market, volShift }) => [
    trialAt(level - 1, market, volShift),
    trialAt(level, market, volShift),
  ]);
  const bumped = yield* solve(ladder.plans, trials);
  const change = (bump: number, key: "price" | "delta"): number =>
    richardson(
      bumped[2 * bump][key] - readings[level - 1][key],
      bumped[2 * bump + 1][key] - readings[level][key],
    );
  return bumps.map((_, bump) => ({ price: change(bump, "price"), delta: change(bump, "delta") }));
}

function* sensitivities(
  { market, terms, measures }: MeasuresRequest<AutoMethod>,
  ladder: Ladder,
  sizes: Sizes,
): Calculation<Measures> {
  const { deviation } = ladder.plans[0];
  const vol = deviation / Math.sqrt(terms.expiry);
  const volStep = sizes.slopeBump * vol;
  const rateStep = (sizes.slopeBump * Math.min(deviation, 1)) / terms.expiry;
  const bendStep = sizes.bendBump * vol;

  const bumps: Bump[] = [];
  const add = (wanted: boolean, bump: Bump): number => (wanted ? bumps.push(bump) - 1 : -1);
  const bent = measures.includes("vanna") || measures.includes("volga");
  const vega = add(measures.includes("vega"), { market, volShift: volStep });
  const rho = add(measures.includes("rho"), {
    market: { ...market, rate: shiftCurve(market.rate, rateStep) },
    volShift: 0,
  });
  const phi = add(measures.includes("phi"), {
    market: { ...market, yield: shiftCurve(market.yield, rateStep) },
    volShift: 0,
  });
  const up = add(bent, { market, volShift: bendStep });
  const down = add(bent, { market, volShift: -bendStep });
  const moved = bumps.length > 0 ? yield* changes(ladder, bumps) : [];
  return {
    vega: vega < 0 ? undefined : moved[vega].price / volStep,
    rho: rho < 0 ? undefined : moved[rho].price / rateStep,
    phi: phi < 0 ? undefined : moved[phi].price / rateStep,
    vanna: bent ? (moved[up].delta - moved[down].delta) / (2 * bendStep) : undefined,
    volga: bent ? (moved[up].price + moved[down].price) / (bendStep * bendStep) : undefined,
  };
}

function thetaOf({ price, delta, gamma }: Reading, market: Market): number {
  const { spot } = market;
  const rate = forwardRate(market.rate, 0);
  const spread = surfaceOf(market.vol).at(spot, 1e-12) * spot;
  return rate * price - (rate - forwardRate(market.yield, 0)) * spot * delta - 0.5 * spread * spread * gamma;
}

const isGreek = (measure: Measure): boolean => measure !== "price" && measure !== "error";

export function* autoMeasures(request: MeasuresRequest<AutoMethod>): Calculation<Measures> {
  const { price, error, ladder } = yield* autoPrice(request);
  if (!request.measures.some(isGreek)) return { price, error };

  const sizes =
    ladder.regularity === "smooth" ? SMOOTH : request.terms.exercise === "european" ? JAGGED : FREE_BOUNDARY;
  yield* settleShape(request, ladder, sizes);
  const { best } = ladder;
  const { delta, gamma } = best;
  if (best.exercised !== "no")
    return { price, error, delta, gamma, theta: 0, vega: 0, rho: 0, phi: 0, vanna: 0, volga: 0 };
  const { vega, rho, phi, vanna, volga } = yield* sensitivities(request, ladder, sizes);
  return { price, error, delta, gamma, theta: thetaOf(best, request.market), vega, rho, phi, vanna, volga };
}
