/**
 * The levels at which each column's vol is free. They are its quotes' strikes, thinned where those crowd
 * and filled in where they are sparse, with one more beyond each end. All columns draw on one set of rows.
 *
 * Only strikes and expiries have a say, so no move of the spot or of a vol changes a knot. An exchange lists
 * more strikes where the money is, and thinning by count keeps that.
 */
import { distinct } from "../../forward";
import { countBelow } from "../../math/search";
import type { Quote } from "../quotes";

const MOST_CELLS = 9999;
const MOST_ROWS = 300;
/** Thinning leaves about this many strikes. The odd figures here keep even ladders of strikes off the thresholds. */
const MOST_QUOTED = 32.3;
/** Filling cuts the strikes' range into about this many pieces, and no gap into more than the second. */
const FEWEST_PIECES = 12.3;
const MOST_PIECES_OF_GAP = 3;
/** Strikes this much closer than their average are one knot. */
const CLOSEST = 0.13;
/** A wish is met by a row within this share of its room. */
const GIVE = 0.26;
/** An overhang is as long as the gap beside it, or this share of the strikes' range. */
const OVERHANG = 0.11;

// These are in ln K at one year, and in proportion to √T.
/** Thinning leaves no wider gap. A list without spreads may run on far beyond any price, so its count says less. */
const WIDEST_WITH_SPREADS = 0.11;
const WIDEST_PLAIN = 0.035;
const SHORTEST_PIECE = 0.014;
const LONGEST_OVERHANG = 0.33;
const LONE_OVERHANG = 0.11;

/** A wanted level, and the distance in ln K to the nearest other one in its column. */
interface Wish {
  readonly level: number;
  readonly room: number;
  readonly isStrike: boolean;
}

function thinned(strikes: readonly number[], wide: number): number[] {
  const last = strikes.length - 1;
  const stride = Math.ceil(last / MOST_QUOTED);
  const closest = (CLOSEST * Math.log(strikes[last] / strikes[0])) / Math.max(last, FEWEST_PIECES);
  const kept = [0];
  for (let i = 1, from = 0; i <= last; i++) {
    const isDue = i === last || i - from >= stride || Math.log(strikes[i + 1] / strikes[from]) > wide;
    if (isDue && Math.log(strikes[i] / strikes[from]) > closest) kept.push((from = i));
  }
  return kept.map((i) => strikes[i]);
}

function wishesOf(quotes: readonly Quote[]): Wish[] {
  const root = Math.sqrt(Math.min(quotes[quotes.length - 1].expiry, 25));
  const widest = quotes.some(({ bidVol }) => bidVol !== undefined) ? WIDEST_WITH_SPREADS : WIDEST_PLAIN;
  const strikes = thinned(distinct(quotes.map(({ strike }) => strike)), widest * root);
  const gaps = strikes.slice(1).map((strike, i) => Math.log(strike / strikes[i]));
  const [lowest, highest] = [strikes[0], strikes[gaps.length]];
  const range = Math.log(highest / lowest);
  const piece = Math.max(range / FEWEST_PIECES, SHORTEST_PIECE * root);
  const overhang = (gap = LONE_OVERHANG * root): number =>
    Math.exp(Math.min(Math.max(gap, OVERHANG * range), LONGEST_OVERHANG * root));
  const inner = gaps.flatMap((gap, i) => {
    const pieces = Math.min(Math.ceil(gap / piece), MOST_PIECES_OF_GAP);
    return Array.from({ length: pieces }, (_, n) => strikes[i] * Math.exp((gap * n) / pieces));
  });
  const levels = [lowest / overhang(gaps[0]), ...inner, highest, highest * overhang(gaps.at(-1))];
  return levels.map((level, i) => {
    const room = Math.log(Math.min(level / (levels[i - 1] ?? 0), (levels[i + 1] ?? Infinity) / level));
    // Rounding must not break a tie, or strikes that move with the spot would get other knots.
    return { level, room: Math.fround(room), isStrike: strikes.includes(level) };
  });
}

function nearestRow(rows: readonly number[], level: number): number {
  const above = Math.min(countBelow(rows, level), rows.length - 1);
  return above > 0 && level / rows[above - 1] < (1 + 1e-12) * (rows[above] / level) ? above - 1 : above;
}

/** Grants the wishes, tightest first, but for those with a row already within `give` of their room. */
function grant(wishes: readonly Wish[], give: number, most: number): Wish[] {
  const rows: number[] = [];
  const granted: Wish[] = [];
  for (const wish of wishes) {
    const { level, room } = wish;
    if (rows.length > 0 && Math.abs(Math.log(rows[nearestRow(rows, level)] / level)) <= give * room) continue;
    if (rows.length === most) return grant(wishes, give * 1.2, most);
    rows.splice(countBelow(rows, level), 0, level);
    granted.push(wish);
  }
  return granted.sort((a, b) => a.level - b.level);
}

/** A level that is no strike has no more digits than it needs. */
function rounded({ level, room, isStrike }: Wish): number {
  return isStrike
    ? level
    : Number(level.toPrecision(Math.min(Math.ceil(2.5 - Math.log10(Math.min(room, 1))), 15)));
}

/** Each column's knots, ascending. */
export function chooseKnots(columns: readonly (readonly Quote[])[]): number[][] {
  const wishes = columns.map(wishesOf);
  const most = Math.min(Math.floor(MOST_CELLS / (columns.length + 1)) - 1, MOST_ROWS);
  const tightestFirst = wishes.flat().sort((a, b) => a.room - b.room);
  const granted = grant(tightestFirst, GIVE, most);
  const rows = granted.map(({ level }) => level);
  return wishes.map((column) => {
    const own = column.map(({ level }) => nearestRow(rows, level));
    // Crowded rows can leave a narrow smile with one, and a column needs two.
    if (own[0] === own[own.length - 1]) own.push(own[0] > 0 ? own[0] - 1 : 1);
    return distinct(own.map((row) => rounded(granted[row])));
  });
}

/** The knots that quotes can reach: one beyond those around their strikes. The column is flat from there on. */
export function knotsInReach(knots: readonly number[], strikes: readonly number[]): number[] {
  const lowest = strikes.reduce((least, strike) => Math.min(least, strike));
  const highest = strikes.reduce((most, strike) => Math.max(most, strike));
  return knots.slice(Math.max(countBelow(knots, lowest) - 2, 0), countBelow(knots, highest) + 3);
}
