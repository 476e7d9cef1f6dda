/**
 * The coarsest grid under a table. A fitted table's first column covers a few days, in which σ changes several-fold
 * close to the spot, and its later columns differ most in the wings. The ratios here minimised the work on random
 * contracts under fourteen tables of 1 to 50 columns, most of them fitted to real chains.
 */
import { hasStep } from "../../contracts/contract";
import type { Centre } from "../../grid/stretched";
import { hasEvent, type Leg } from "../../grid/timeline";
import { columnIndex, columnVol } from "../../market/local-table";
import type { TableVol } from "../../market/volatility";
import { centresOf, withoutCovered, type Setting } from "./centres";
import { deviationByLevel } from "./surface-walk";

/** On a one-year vanilla's first grid at the default tolerance: a cell in the stretched coordinate, and the steps. */
const CELL = 0.5;
const STEPS = 4.9;
/** The usual centres' widths are multiplied by this, as the one at the spot takes nodes from them. */
const NARROWING = 0.36;
const CLIFF_WEIGHT = 0.7;
/** In standard deviations. The averages under the hats deal with a cliff that is wider. */
const SHEER = 0.15;
/** The least and the most of the time to expiry over which the spot's centre is measured. */
const SOONEST = 0.002;
const LATEST = 0.2;

/** Few sizes, so that the options of a book can share lanes. */
const CELLS = [16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160];
const MOST_CELLS = 192;

/** The largest jump in the value, or the size of its kink over a standard deviation, as a share of the price scale. */
function sharpness({ contract, deviation }: Setting): number {
  if (contract.payoff.strike === null) return 2;
  if (hasStep(contract)) return contract.barrier ? 2 : 1.2;
  return contract.barrier ? 0.5 : Math.min(Math.max(deviation, 0.05), 1);
}

/** 1 for a one-year vanilla at the default tolerance. The third grid's error falls at third to fourth order. */
function fineness(setting: Setting): number {
  if (setting.tolerance === 0) return 1;
  return Math.min(Math.max(((5e-6 * sharpness(setting)) / setting.tolerance) ** 0.27, 0.6), 2);
}

/** The usual centres, narrowed, and one at the spot that is as wide as the first column spreads it. */
export function tableCentres(
  setting: Setting,
  table: TableVol,
  extra: readonly Centre[],
  cliffs: readonly Centre[],
): Centre[] {
  const { contract, market, start, deviation } = setting;
  const { expiry } = contract;
  const deviationAt = deviationByLevel(table, [], expiry);
  const usual = centresOf(setting, extra).map(({ at, width, weight = 1 }) => ({
    at,
    width: NARROWING * width * Math.sqrt(Math.min(deviationAt(Math.exp(at)) / deviation, 2)),
    weight,
  }));
  const soon = Math.min(Math.max(table.times[0], SOONEST * expiry), LATEST * expiry);
  const today = { at: start, width: deviationByLevel(table, [], soon)(market.spot), weight: 1 };
  const sheer = withoutCovered(cliffs.filter(({ width }) => width < SHEER * deviation));
  return [...usual, today, ...sheer.map(({ at, width }) => ({ at, width, weight: CLIFF_WEIGHT }))];
}

/** `span` is the grid's length in the stretched coordinate. */
export function tableCells(setting: Setting, span: number): number {
  const wanted = (span * (setting.contract.barrier?.dates ? 1.08 : fineness(setting))) / CELL;
  return CELLS.find((cells) => 1.06 * cells >= wanted) ?? MOST_CELLS;
}

/** The share of the steps that comes before a share of the variance. They crowd towards today and towards a kink. */
function graded(share: number): number {
  return Math.asin(Math.sqrt(Math.min(Math.max(share, 0), 1))) / (Math.PI / 2);
}

/**
 * Gives each leg more steps if its column holds much of the variance at the spot, the strike or a barrier.
 * Every leg has at least one, so the small ones are given more than their share, and the large ones less.
 */
export function tableLegs(setting: Setting, table: TableVol, legs: readonly Leg[]): Leg[] {
  const { contract, market } = setting;
  const { payoff, barrier } = contract;
  const columns = legs.map(({ start, end }) => columnIndex(table, (start.time + end) / 2));
  const shares = legs.map(() => 0);
  const variances = legs.map(() => 0);
  for (const level of [market.spot, payoff.strike ?? 0, barrier?.lower ?? 0, barrier?.upper ?? 0]) {
    if (level === 0 || level === Infinity) continue;
    let left = 0;
    for (let i = 0, vol = 0; i < legs.length; i++) {
      if (i === 0 || columns[i] !== columns[i - 1]) vol = columnVol(table.columns[columns[i]], level);
      left += variances[i] = vol * vol * (legs[i].start.time - legs[i].end);
    }
    for (let i = 0, atKink = left, before = 1; i < legs.length; i++) {
      if (hasEvent(legs[i].start)) [atKink, before] = [left, 1];
      const after = graded((left -= variances[i]) / atKink);
      if (before - after > shares[i]) shares[i] = before - after;
      before = after;
    }
  }
  const steps = STEPS * fineness(setting);
  // Between monitoring dates, the two steps that each leg has already are nearly enough.
  const power = barrier?.dates ? 2 : 0.8;
  return legs.map(({ start, end, origin, steps: least }, i) => {
    // An exercise boundary moves fastest as it sets out. Later, even steps do as well and share one matrix.
    const setsOut = origin !== null && origin - start.time < start.time - end;
    const extra =
      origin === null ? 0 : 0.7 * (Math.sqrt(1 - end / origin) - Math.sqrt(1 - start.time / origin));
    // Today's point of mass needs two steps to spread out.
    const spreads = start.time > 3 * end ? 2 : 1;
    const count = Math.max(least, spreads, Math.ceil(steps * (shares[i] ** power + extra)));
    return { start, end, steps: count, origin: setsOut ? origin : null };
  });
}
