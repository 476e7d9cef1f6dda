/** Where the nodes should be dense: wherever the solution has a short scale, and over that scale. */
import type { Contract } from "../../contracts/contract";
import type { Centre } from "../../grid/stretched";
import type { Stop } from "../../grid/timeline";
import { accrued } from "../../market/curve";
import { accruedCarry, dividendsUpTo, forward, type Market } from "../../market/market";
import type { Range } from "./domain";
import { perpetualPower, type Exercise, type OneBoundary } from "./early-exercise";

/** The width of the dense zone, in standard deviations. Like the other ratios here, it minimised the work on random books. */
export const WIDTH = 1.5;
const PULL_TO_SPOT = 0.4;

export interface Setting {
  readonly contract: Contract;
  readonly market: Market;
  readonly exercise: Exercise;
  readonly stops: readonly Stop[];
  readonly range: Range;
  readonly moving: boolean;
  /** The standard deviation of ln S at expiry. */
  readonly deviation: number;
  /** Today's spot on the grid, as a logarithm. */
  readonly start: number;
  /** What the coarsest grid is sized for, or 0 for the usual size. */
  readonly tolerance: number;
  /** Whether the error can be foreseen: there is a tolerance, no event before expiry and no kink in the market. */
  readonly smooth: boolean;
}

/** How far, in ln S, a feature of the solution is carried across the grid on the way back to today. */
export function travelOf({ contract: { expiry }, market, moving }: Setting): number {
  const carry = accruedCarry(market, expiry);
  if (dividendsUpTo(market.dividends, expiry).length === 0) return moving ? 0 : -carry;
  const growth = Math.log(Math.max(forward(market, expiry) / market.spot, 0.05 * Math.exp(carry)));
  return (moving ? carry : 0) - growth;
}

/** The scale, in ln S, over which the value dies away from a standing boundary on `side`. */
function layerWidth({ contract: { expiry }, market, deviation }: Setting, side: 1 | -1): number {
  const power = perpetualPower(
    side,
    accrued(market.rate, expiry),
    accruedCarry(market, expiry),
    deviation ** 2,
  );
  return Math.max(1 / Math.abs(power), 1e-10);
}

/** Whether the drift carries the spot away from a boundary on `side`, so that only a layer beside it matters. */
function driftsAway(market: Market, expiry: number, side: 1 | -1): boolean {
  return side * accruedCarry(market, expiry) < 0;
}

/** Whether an exercise boundary settles near the strike, with the drift holding the spot off it. */
export function hasStandingBoundary(
  { expiry }: Contract,
  market: Market,
  exercise: Exercise,
): exercise is OneBoundary {
  return (
    typeof exercise === "object" &&
    driftsAway(market, expiry, exercise.side) &&
    dividendsUpTo(market.dividends, expiry).length === 0
  );
}

/** The error is made on the way from the strike at expiry to the spot today, and most of it near the strike. */
function payoffCentre(setting: Setting): Centre {
  const { contract, market, exercise, range, deviation, start } = setting;
  const { strike } = contract.payoff;
  const travel = travelOf(setting);
  const width = Math.hypot(WIDTH * deviation, travel / 2);
  if (strike === null || strike <= range.low || strike >= range.high)
    return { at: start - travel / 2, width };

  const kink = Math.log(strike);
  if (!hasStandingBoundary(contract, market, exercise) || setting.moving) {
    return { at: kink + travel / 2 + PULL_TO_SPOT * (start - kink - travel), width };
  }
  const layer = 1 / Math.hypot(1 / (1.2 * deviation), 1 / (1.5 * layerWidth(setting, exercise.side)));
  return { at: kink + 0.3 * exercise.side * layer, width: layer };
}

/** A level that the holder meets continuously: a barrier, or the strike of an American digital. */
export function wallCentre(setting: Setting, level: number, side: 1 | -1): Centre {
  const { contract, market, deviation } = setting;
  const away = driftsAway(market, contract.expiry, side);
  const width = away
    ? Math.min(deviation, 2 * layerWidth(setting, side))
    : Math.hypot(deviation, travelOf(setting));
  return { at: Math.log(level), width };
}

/** The shortest time in which a jump at a monitoring date is smoothed: before the next date, or today. */
function shortestGap(dates: readonly number[]): number {
  return dates.reduce((least, time, i) => Math.min(least, time - (dates[i - 1] ?? 0)), Infinity);
}

function barrierCentres(setting: Setting): Centre[] {
  const { contract, deviation } = setting;
  const { barrier } = contract;
  if (!barrier) return [];
  const sides = ([-1, 1] as const).filter((side) =>
    side < 0 ? barrier.lower > 0 : barrier.upper < Infinity,
  );
  return sides.map((side) => {
    const level = side < 0 ? barrier.lower : barrier.upper;
    if (!barrier.dates) return wallCentre(setting, level, side);
    const gap = Math.max(Math.min(shortestGap(barrier.dates) / contract.expiry, 1), 1e-6);
    const sweep = setting.moving ? accruedCarry(setting.market, contract.expiry) / 2 : 0;
    return {
      at: Math.log(level) + sweep,
      width: Math.hypot(1.3 * deviation * Math.sqrt(gap), sweep),
    };
  });
}

/** A kink from an exercise date that is soon is still sharp today. */
function soonCentres({ contract, stops, deviation, start }: Setting): Centre[] {
  const soonest = stops.filter((stop) => stop.exercisable || (contract.american && stop.dividend)).at(-1);
  const share = soonest ? soonest.time / contract.expiry : 1;
  return share < 1 / 16 ? [{ at: start, width: 2 * deviation * Math.sqrt(Math.max(share, 1e-6)) }] : [];
}

/** A centre is not needed inside a narrower one. */
export function withoutCovered(centres: Centre[]): Centre[] {
  const kept: Centre[] = [];
  for (const centre of centres.sort((a, b) => a.width - b.width)) {
    const covered = kept.some(({ at, width }) => Math.hypot(width, at - centre.at) < 1.5 * centre.width);
    if (!covered) kept.push(centre);
  }
  return kept;
}

export function centresOf(setting: Setting, extra: readonly Centre[]): Centre[] {
  const main = payoffCentre(setting);
  if (!setting.contract.barrier && setting.stops.length === 1 && extra.length === 0) return [main];
  return withoutCovered([main, ...extra, ...barrierCentres(setting), ...soonCentres(setting)]);
}
