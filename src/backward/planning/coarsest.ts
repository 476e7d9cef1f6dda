/** The nodes and steps of a contract's coarsest grid. */
import { hasStep } from "../../contracts/contract";
import { stretched, StretchedGrid, type Centre } from "../../grid/stretched";
import { legsOf, type Leg, type Stop } from "../../grid/timeline";
import { accrued } from "../../market/curve";
import { varyingTable } from "../../market/surface";
import { centresOf, hasStandingBoundary, travelOf, wallCentre, WIDTH, type Setting } from "./centres";
import { tableCells, tableCentres, tableLegs } from "./table-grid";

/** Few sizes, so that the options of a book can share lanes. */
const COARSEST_CELLS = [16, 24, 32, 48, 64, 96, 128];
const MOST_COARSE_CELLS = 192;
const MOST_COARSE_STEPS = 64;

/** From this tolerance up, a problem that is not smooth starts coarser. */
const LOOSE = 3e-5;

/**
 * The fewest steps from which the third grid is likely to be the last. Only a smooth problem's error can be
 * foreseen: it is in proportion to the payoff's kink or jump, and falls at third to fourth order.
 */
function leastSteps({ contract, exercise, deviation, smooth, tolerance }: Setting): number {
  if (!smooth) return exercise === "never" ? 5 : tolerance >= LOOSE ? 3 : 4;
  const size = hasStep(contract) ? 3 : contract.barrier ? 1 : Math.min(deviation, 1);
  return Math.round(Math.min(Math.max(0.154 * (size / tolerance) ** 0.27, 3), 15));
}

/** `span` is the grid's length in the stretched coordinate, and `narrowest` its least width. */
function coarsestCells(setting: Setting, span: number, narrowest: number): number {
  const { contract, exercise, deviation } = setting;
  const cell = contract.barrier?.dates ? 0.3 : 0.22;
  const usual = Math.max((span / cell) * Math.max(narrowest / (1.5 * WIDTH * deviation), 1), 18);
  // In this proportion a smooth problem's errors in space and in time largely cancel.
  if (setting.smooth) return Math.min(2 * Math.round(0.121 * usual * leastSteps(setting)), MOST_COARSE_CELLS);
  const wanted = exercise !== "never" && setting.tolerance >= LOOSE ? 0.7 * usual : usual;
  return COARSEST_CELLS.find((cells) => cells >= wanted) ?? MOST_COARSE_CELLS;
}

/** Enough steps that none of them carries a kink far, or discounts by much. */
function coarsestSteps(setting: Setting): number {
  const { contract, market, exercise, deviation, moving } = setting;
  const least = leastSteps(setting);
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
export function gridOf(
  setting: Setting,
  extra: readonly Centre[],
  cliffs: readonly Centre[] = [],
): { grid: StretchedGrid; cells: number } {
  const { contract, market, exercise, range } = setting;
  const { low, high } = range;
  const level = contract.payoff.strike ?? NaN;
  const pinned = exercise !== "never" && level > low * (1 + 1e-9) && level < high * (1 - 1e-9);
  const isWall = pinned && contract.american && hasStep(contract);
  const wanted = isWall ? [...extra, wallCentre(setting, level, level > market.spot ? 1 : -1)] : extra;
  const table = varyingTable(market.vol);
  const centres = table
    ? tableCentres(setting, table, wanted, cliffs)
    : centresOf(setting, [...wanted, ...cliffs]);
  const first = stretched(centres, Math.log(low));
  const span = stretched(centres, Math.log(high)) - first;
  const cells = table ? tableCells(setting, span) : coarsestCells(setting, span, centres[0].width);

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
  const legs = legsOf(stops, coarsestSteps(setting), startsBoundary);
  const table = varyingTable(setting.market.vol);
  return table ? tableLegs(setting, table, legs) : legs;
}
