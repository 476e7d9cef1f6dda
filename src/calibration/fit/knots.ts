/**
 * The levels at which each column's vol is free. They are its quotes' strikes, thinned where those crowd
 * and filled in where they are sparse, with one more beyond each end. All columns draw on one set of rows.
 */
import { countBelow } from "../../math/search";
import type { ColumnTargets } from "./targets";

const MOST_CELLS = 9999;
const MOST_ROWS = 300;
/** Spacings, in positions. */
const CLOSEST = 0.08;
const WIDEST = 0.45;
const OVERHANG = 0.6;
const MOST_QUOTED_KNOTS = 40;
/** Within this many deviations of the forward, position is nearly linear in ln K. */
const CORE = 2;

/** A wanted level, and the distance in ln K to the nearest other one in its column. */
interface Wish {
  readonly level: number;
  readonly room: number;
}

function widthOf({ vol, time }: ColumnTargets): number {
  return CORE * Math.min(vol * Math.sqrt(time), 1);
}

/** The scale on which a smile is about equally smooth everywhere: deviations, compressed in the wings. */
export function positionOf(column: ColumnTargets, level: number): number {
  return CORE * Math.asinh(Math.log(level / column.forward) / widthOf(column));
}

/** The level at a position, in no more digits than it needs. */
function roundLevelAt(column: ColumnTargets, position: number): number {
  const level = column.forward * Math.exp(widthOf(column) * Math.sinh(position / CORE));
  return Number(level.toPrecision(Math.min(Math.ceil(2.5 - Math.log10(widthOf(column))), 15)));
}

function quotedKnots(column: ColumnTargets): number[] {
  const strikes = column.targets.map(({ strike }) => strike).sort((a, b) => a - b);
  const positions = strikes.map((strike) => positionOf(column, strike));
  const closest = Math.max(CLOSEST, (positions[positions.length - 1] - positions[0]) / MOST_QUOTED_KNOTS);
  let last = -Infinity;
  return strikes.filter((_, i) => {
    if (positions[i] - last < closest) return false;
    last = positions[i];
    return true;
  });
}

function wishesOf(column: ColumnTargets): Wish[] {
  const levels: number[] = [];
  let last = NaN;
  for (const strike of quotedKnots(column)) {
    const position = positionOf(column, strike);
    if (levels.length === 0) levels.push(roundLevelAt(column, position - OVERHANG));
    const pieces = Math.ceil((position - last) / WIDEST);
    for (let i = 1; i < pieces; i++)
      levels.push(roundLevelAt(column, last + ((position - last) * i) / pieces));
    levels.push(strike);
    last = position;
  }
  levels.push(roundLevelAt(column, last + OVERHANG));
  return levels.map((level, i) => ({
    level,
    room: Math.min(Math.log(level / (levels[i - 1] ?? 0)), Math.log((levels[i + 1] ?? Infinity) / level)),
  }));
}

function nearestRow(rows: readonly number[], level: number): number {
  const above = Math.min(countBelow(rows, level), rows.length - 1);
  return above > 0 && level / rows[above - 1] < rows[above] / level ? rows[above - 1] : rows[above];
}

/** Grants the wishes, tightest first, but for those with a row already within `give` of their room. */
function grant(wishes: readonly Wish[], give: number, most: number): number[] {
  const rows: number[] = [];
  for (const { level, room } of wishes) {
    if (rows.length > 0 && Math.abs(Math.log(nearestRow(rows, level) / level)) <= give * room) continue;
    if (rows.length === most) return grant(wishes, give * 1.2, most);
    rows.splice(countBelow(rows, level), 0, level);
  }
  return rows;
}

/** Each column's knots, ascending. */
export function chooseKnots(columns: readonly ColumnTargets[]): number[][] {
  const wishes = columns.map(wishesOf);
  const most = Math.min(Math.floor(MOST_CELLS / (columns.length + 1)) - 1, MOST_ROWS);
  const tightestFirst = wishes.flat().sort((a, b) => a.room - b.room);
  const rows = grant(tightestFirst, 0.25, most);
  return wishes.map((column) => [...new Set(column.map(({ level }) => nearestRow(rows, level)))]);
}
