/** The nodes and steps of a contract's coarsest grid. */
import { hasStep, type Contract } from "../../contracts/contract";
import { stretched, StretchedGrid, type Centre } from "../../grid/stretched";
import { legsOf, type Leg, type Stop } from "../../grid/timeline";
import { accrued } from "../../market/curve";
import { centresOf, hasStandingBoundary, travelOf, wallCentre, WIDTH, type Setting } from "./centres";

/** Few sizes, so that the options of a book can share lanes. */
const COARSEST_CELLS = [16, 24, 32, 48, 64, 96, 128, 192];
const MOST_COARSE_STEPS = 64;

/**
 * How much finer than usual to start, so that the third grid is likely to be the last. Only a smooth problem's
 * error can be foreseen: it is in proportion to the payoff's kink or jump, and falls at third to fourth order.
 */
export function finenessFor(contract: Contract, deviation: number, tolerance: number | undefined): number {
  if (tolerance === undefined) return 1;
  const size = hasStep(contract) ? 3 : contract.barrier ? 1 : Math.min(deviation, 1);
  return Math.min(Math.max((size / tolerance / 4e5) ** 0.27, 0.6), 3);
}

/** `span` is the grid's length in the stretched coordinate, and `narrowest` its least width. */
function coarsestCells({ contract, deviation, fineness }: Setting, span: number, narrowest: number): number {
  const cell = contract.barrier?.dates ? 0.3 : 0.22;
  const wanted = fineness * Math.max((span / cell) * Math.max(narrowest / (1.5 * WIDTH * deviation), 1), 18);
  return COARSEST_CELLS.find((cells) => cells >= wanted) ?? COARSEST_CELLS[COARSEST_CELLS.length - 1];
}

/** Enough steps that none of them carries a kink far, or discounts by much. */
function coarsestSteps(setting: Setting): number {
  const { contract, market, exercise, deviation, moving } = setting;
  const least = Math.round(setting.fineness * (exercise === "never" ? 5 : 4));
  if (moving) return least;
  const carried = hasStandingBoundary(contract, market, exercise)
    ? 0
    : Math.abs(travelOf(setting)) / deviation;
  const discounted = Math.max(
    Math.abs(accrued(market.rate, contract.expiry)),
    Math.abs(accrued(market.yield, contract.expiry)),
  );
  return Math.ceil(Math.max(least, Math.min(2 * carried, MOST_COARSE_STEPS), 2 * discounted));
}

/**
 * An American's strike is a node. A digital is exercised on reaching it. A vanilla's kink, if it lay between
 * nodes, would get corrections that dip under the exercise floor.
 */
export function gridOf(setting: Setting, extra: readonly Centre[]): { grid: StretchedGrid; cells: number } {
  const { contract, market, exercise, range } = setting;
  const { low, high } = range;
  const level = contract.payoff.strike ?? NaN;
  const pinned = exercise !== "never" && level > low * (1 + 1e-9) && level < high * (1 - 1e-9);
  const isWall = pinned && contract.american && hasStep(contract);
  const centres = centresOf(
    setting,
    isWall ? [...extra, wallCentre(setting, level, level > market.spot ? 1 : -1)] : extra,
  );
  const first = stretched(centres, Math.log(low));
  const span = stretched(centres, Math.log(high)) - first;
  const cells = coarsestCells(setting, span, centres[0].width);

  const below = pinned ? Math.round((cells * (stretched(centres, Math.log(level)) - first)) / span) : 0;
  const inside = Math.min(Math.max(below, 2), cells - 2);
  const pin = isWall || below === inside ? { level, share: inside / cells } : null;
  return { grid: new StretchedGrid({ low, high, centres, pin }), cells };
}

export function legsFor(setting: Setting): Leg[] {
  const { contract, exercise, stops } = setting;
  const handsOver = typeof contract.barrier?.onHit === "object";
  const exercisedHigh = contract.payoff.above.shares > 0;
  const startsBoundary = (stop: Stop): boolean =>
    stop === stops[0]
      ? exercise !== "never" || handsOver
      : exercise !== "never" && exercisedHigh && stop.dividend !== null;
  return legsOf(stops, coarsestSteps(setting), startsBoundary);
}
