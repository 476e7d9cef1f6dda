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
 * derivatives. The rougher a solution is, the less can be asked of it and the further a second derivative's bumps must
 * reach. An exercise boundary moves with the logarithm of the rate, so a first derivative's bump is smallest there.
 */
const SMOOTH = { greekTolerance: 10, slopeBump: 1e-5, bendBump: 5e-3 };
const JAGGED = { greekTolerance: 100, slopeBump: 1e-5, bendBump: 5e-3 };
const TABLE = { greekTolerance: 1000, slopeBump: 1e-5, bendBump: 5e-3 };
const FREE_BOUNDARY = { greekTolerance: 3000, slopeBump: 1e-6, bendBump: 3e-2 };
/** The change allowed in an American's vega, rho and phi, in tolerances of their size, and the most grids spent on it. */
const SLOPE_TOLERANCE = 1000;
const MOST_SLOPE_GRIDS = 3;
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

type Change = Pick<Reading, "price" | "delta">;

/** For each level, and then for each bump, the change in the price and in delta. */
function* changesAt(
  ladder: Ladder,
  bumps: readonly Bump[],
  levels: readonly number[],
): Calculation<Change[][]> {
  const trials = levels.flatMap((level) =>
    bumps.map(({ market, volShift }) => trialAt(level, market, volShift)),
  );
  const bumped = trials.length > 0 ? yield* solve(ladder.plans, trials) : [];
  return levels.map((level, i) =>
    bumped.slice(i * bumps.length, (i + 1) * bumps.length).map(({ price, delta }) => ({
      price: price - ladder.readings[level].price,
      delta: delta - ladder.readings[level].delta,
    })),
  );
}

interface Slope extends Bump {
  readonly name: "vega" | "rho" | "phi";
  readonly step: number;
  /** Its size at the money. */
  readonly usual: number;
}

function slopesOf({ market, terms, measures }: MeasuresRequest, deviation: number, size: number): Slope[] {
  const { expiry } = terms;
  const scale = priceScale(terms, market.spot);
  const volStep = (size * deviation) / Math.sqrt(expiry);
  const ofCurve = (name: "rho" | "phi", curve: "rate" | "yield"): Slope => {
    const step = (size * Math.min(deviation, 1)) / expiry;
    const moved = { ...market, [curve]: shiftCurve(market[curve], step) };
    return { name, market: moved, volShift: 0, step, usual: (0.5 * scale * expiry) / (1 + expiry / 3) };
  };
  const slopes: Slope[] = [];
  if (measures.includes("vega"))
    slopes.push({
      name: "vega",
      market,
      volShift: volStep,
      step: volStep,
      usual: 0.4 * scale * Math.sqrt(expiry),
    });
  if (measures.includes("rho")) slopes.push(ofCurve("rho", "rate"));
  if (measures.includes("phi")) slopes.push(ofCurve("phi", "yield"));
  return slopes;
}

/**
 * From the grids up to `level`. An American's are refined until they settle: where early exercise is worth little,
 * its price is within the tolerance long before the boundary is in its place.
 */
function* firstDerivatives(
  request: MeasuresRequest<AutoMethod>,
  ladder: Ladder,
  sizes: Sizes,
  level: number,
): Calculation<Measures> {
  const slopes = slopesOf(request, ladder.plans[0].deviation, sizes.slopeBump);
  const american = request.terms.exercise === "american";
  const levels = [level, level - 1, level - 2, level - 3].slice(0, american ? level + 1 : 2);
  const grids = yield* changesAt(ladder, slopes, levels);
  const slopeAt = (grid: number, i: number): number =>
    richardson(grids[grid + 1][i].price, grids[grid][i].price) / slopes[i].step;
  const target =
    (ladder.regularity === "rough" ? 0.5 : 1) * SLOPE_TOLERANCE * Math.max(request.method.tolerance, 1e-7);
  const changeAt = (grid: number, i: number): number =>
    grid + 2 < grids.length ? slopeAt(grid, i) - slopeAt(grid + 1, i) : 0;
  // Two extrapolations can agree by chance, so the change before theirs counts a little too.
  const moves = ({ usual }: Slope, i: number): boolean =>
    Math.hypot(changeAt(0, i), 0.06 * changeAt(1, i)) >
    target * Math.max(Math.abs(slopeAt(0, i)), usual / 10);
  for (let next = level + 1; american && next <= level + MOST_SLOPE_GRIDS && slopes.some(moves); next++) {
    if (next > ladder.level && !ladder.canRefine) break;
    if (next > ladder.level) yield* ladder.refine();
    grids.unshift(...(yield* changesAt(ladder, slopes, [next])));
  }
  const found: Measures = {};
  slopes.forEach(({ name }, i) => (found[name] = slopeAt(0, i)));
  return found;
}

function* secondDerivatives(
  { market, terms }: MeasuresRequest,
  ladder: Ladder,
  sizes: Sizes,
): Calculation<Measures> {
  const step = (sizes.bendBump * ladder.plans[0].deviation) / Math.sqrt(terms.expiry);
  const bumps = [step, -step].map((volShift) => ({ market, volShift }));
  const [coarse, fine] = yield* changesAt(ladder, bumps, [ladder.level - 1, ladder.level]);
  const change = (bump: 0 | 1, key: keyof Change): number => richardson(coarse[bump][key], fine[bump][key]);
  return {
    vanna: (change(0, "delta") - change(1, "delta")) / (2 * step),
    volga: (change(0, "price") + change(1, "price")) / (step * step),
  };
}

function sizesFor({ terms }: MeasuresRequest, { regularity }: Ladder): Sizes {
  if (regularity === "smooth") return SMOOTH;
  if (terms.exercise !== "european") return FREE_BOUNDARY;
  return regularity === "table" ? TABLE : JAGGED;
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

  const { measures } = request;
  const sizes = sizesFor(request, ladder);
  const priced = ladder.level;
  yield* settleShape(request, ladder, sizes);
  // Under a table it is the first column's features that hold gamma back, and the bumps do not feel them.
  const level = ladder.plans[0].tabled ? priced : ladder.level;
  const first: Measures =
    ladder.best.exercised === "no" ? yield* firstDerivatives(request, ladder, sizes, level) : {};
  const { best } = ladder;
  const { delta, gamma } = best;
  if (best.exercised !== "no")
    return { price, error, delta, gamma, theta: 0, vega: 0, rho: 0, phi: 0, vanna: 0, volga: 0 };
  const bent = measures.includes("vanna") || measures.includes("volga");
  const { vanna, volga } = bent ? yield* secondDerivatives(request, ladder, sizes) : first;
  const { vega, rho, phi } = first;
  return { price, error, delta, gamma, theta: thetaOf(best, request.market), vega, rho, phi, vanna, volga };
}
