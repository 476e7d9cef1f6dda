/** A strike × expiry table from one self-refining forward solve. */
import { intrinsicValue } from "../analytic/black";
import { forEachInput, type Failure, type Outcome } from "../failure";
import type { Market } from "../market/market";
import { surfaceOf } from "../market/surface";
import { countBelow } from "../math/search";
import { groupBy } from "../math/statistics";
import type { AutoMethod } from "../requests/method";
import type { ForwardGrid, ForwardGridRequest, ForwardOutput } from "../requests/requests";
import { densityOutput, hatProbabilities, probabilityOutput } from "./distribution";
import { impliedOutput } from "./implied";
import { Mesh } from "./mesh";
import { levelAt, planStages, stageEnd, type Stage } from "./plan";
import { PRICE_RESOLUTION, priceOutput } from "./prices";
import { solveForward, type Output, type Slice } from "./refine";

type Axes = Pick<ForwardGrid, "strikes" | "expiries">;

export interface Point {
  readonly expiry: number;
  readonly strike: number;
}

type SolvedOutput = Exclude<ForwardOutput, "local">;

const OUTPUTS: Record<SolvedOutput, Output> = {
  call: priceOutput("call"),
  put: priceOutput("put"),
  implied: impliedOutput,
  density: densityOutput,
  probability: probabilityOutput,
};

/** The first level at which the solve can stop. */
const OWN_LEVEL = 2;
/** The solver's own nodes stop this far from the forward in ln K, however high the vol. */
const WIDEST_OWN_GRID = 12;

const NO_VOL_TODAY: Failure = {
  failure: "no-answer",
  message: "At expiry 0 every vol gives the payoff, so none is implied. Use a later expiry.",
};
const NO_DENSITY_TODAY: Failure = {
  failure: "no-answer",
  message:
    'At expiry 0 all the probability is at the spot, so the density there is infinite. Use "probability".',
};

function today(output: SolvedOutput, spot: number, strikes: readonly number[]): Outcome<number>[] {
  if (output === "implied") return strikes.map(() => NO_VOL_TODAY);
  if (output === "density") return strikes.map((strike) => (strike === spot ? NO_DENSITY_TODAY : 0));
  if (output !== "probability") return strikes.map((strike) => intrinsicValue(output, spot, strike));
  const put = (i: number): number => intrinsicValue("put", spot, strikes[i]);
  return Array.from(
    hatProbabilities(strikes, (i) => put(i + 1) - put(i)),
    (share) => Math.max(share, 0),
  );
}

function ownStages(market: Market, expiries: readonly number[]): Stage[] {
  return planStages(market, expiries, { ...PRICE_RESOLUTION, limit: WIDEST_OWN_GRID });
}

/** The solver's own times, today included. */
function ownTimes(market: Market, horizon: number): number[] {
  const times = [0];
  for (const { end, steps } of ownStages(market, [horizon]).flatMap(({ legs }) => legs)) {
    const from = times[times.length - 1];
    const count = steps << OWN_LEVEL;
    for (let left = count - 1; left >= 0; left--) times.push(end - ((end - from) * left) / count);
  }
  return times;
}

/** Its own nodes at the last expiry. */
function ownStrikes(market: Market, expiries: readonly number[]): number[] {
  const stage = ownStages(market, expiries).at(-1) as Stage;
  const unit = levelAt(market, stage, stageEnd(stage));
  return Array.from(new Mesh(stage.offsets, OWN_LEVEL).moneyness, (moneyness) => unit * moneyness);
}

/** The distinct values in ascending order. */
export function distinct(values: readonly number[]): number[] {
  return [...new Set(values)].sort((a, b) => a - b);
}

function sliceOf(expiry: number, ascendingStrikes: readonly number[]): Slice {
  return { expiry, strikes: ascendingStrikes, logStrikes: ascendingStrikes.map(Math.log) };
}

/** σ at each strike and expiry. It needs no solve. */
function localVols(market: Market, { strikes, expiries }: Axes): ForwardGrid {
  const surface = surfaceOf(market.vol);
  const row = (strike: number): Outcome<number>[] =>
    forEachInput((expiry: number) => surface.at(strike, expiry))(expiries);
  return { strikes, expiries, values: strikes.map(row) };
}

function laterTimes(expiries: readonly number[]): number[] {
  return distinct(expiries).filter((expiry) => expiry > 0);
}

/** The request's axes, with the solver's own nodes for one that it leaves open. */
export function autoAxes({ market, horizon, ...given }: ForwardGridRequest<AutoMethod>): Axes {
  const expiries = given.expiries ?? ownTimes(market, horizon);
  if (given.strikes) return { strikes: given.strikes, expiries };
  const later = laterTimes(expiries);
  return { strikes: later.length > 0 ? ownStrikes(market, later) : [market.spot], expiries };
}

export function autoForwardGrid(request: ForwardGridRequest<AutoMethod>): ForwardGrid {
  const { market, method, output } = request;
  const { strikes, expiries } = autoAxes(request);
  if (output === "local") return localVols(market, { strikes, expiries });

  const later = laterTimes(expiries);
  const slice = sliceOf(0, distinct(strikes));
  const slices = later.map((expiry) => ({ ...slice, expiry }));
  const solved = later.length > 0 ? solveForward(market, slices, OUTPUTS[output], method) : [];
  const byExpiry = new Map(later.map((expiry, i) => [expiry, solved[i]]));
  const columns = expiries.map((expiry) => byExpiry.get(expiry) ?? today(output, market.spot, slice.strikes));
  const values = strikes.map((strike) => {
    const row = countBelow(slice.strikes, strike);
    return columns.map((column) => column[row]);
  });
  return { strikes, expiries, values };
}

/** The implied vol at each point, from one solve. Every expiry is after today, and has its own strikes. */
export function autoImpliedVols(
  market: Market,
  points: readonly Point[],
  method: AutoMethod,
): Outcome<number>[] {
  const slices = [...groupBy(points, ({ expiry }) => expiry)]
    .map(([expiry, group]) => sliceOf(expiry, distinct(group.map(({ strike }) => strike))))
    .sort((a, b) => a.expiry - b.expiry);
  const expiries = slices.map(({ expiry }) => expiry);
  const vols = solveForward(market, slices, impliedOutput, method);
  return points.map(({ expiry, strike }) => {
    const column = countBelow(expiries, expiry);
    return vols[column][countBelow(slices[column].strikes, strike)];
  });
}
