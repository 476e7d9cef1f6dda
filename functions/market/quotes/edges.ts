/** A matrix may have a second header, on either edge: strikes beside moneyness, or dates and forwards beside tenors. */
import { isBlankOrZero } from "../../cells/cell";
import { looseNumber } from "../../cells/number";
import { isTimeText, tenorYears, type Today } from "../../cells/time";
import type { Block, InputCell } from "../../cells/values";
import { filledIn, type Line, transpose } from "../../tables/block";
import { isWords } from "../../tables/lines";
import { isDateOrTenor, TIME_LABEL } from "../../tables/times";
import { isAtTheMoney } from "./entries";
import { headingKey, HEADINGS } from "./headings";

/** Words that only say what the figures under them are. */
const CAPTION =
  /^(in)?(mid|market)?(iv|ivol|(imp|impl|implied)?vol(s|atility)?)?(mid|pct|percent)?$|^(date|usd|eur|gbp|jpy|chf)$/;
/** Strikes are printed to four figures or so. */
const ROUNDING = 0.002;
/** A tenor and the years to its date differ by less than this share. */
const SAME_TENOR = 0.25;
const CORNER = /strike|moneyness|\bk\b|\\|^(implied|iv|(implied )?vol(s|atility)?)$/i;

export const isForward = (label: InputCell): boolean =>
  HEADINGS.forward.test(headingKey(label).replace(/^(imp(l|lied)?|atm)/, ""));

/** The date that a tenor stands for, or the days to it. */
export function isExpiryAgain(label: InputCell): boolean {
  return [/^date$/, HEADINGS.expiry, HEADINGS.days, HEADINGS.years].some((pattern) =>
    pattern.test(headingKey(label)),
  );
}

/** What a vendor prints beside its forwards, to show how it came to them. */
export const isCarry = (label: InputCell): boolean =>
  /^(imp(l|lied)?)?(riskfree(rate)?|(interest|zero)?rate|(div|dividend)?(yld|yield)|divs?|dividends?)(pct|percent)?$/.test(
    headingKey(label),
  );

function isCaption(line: Line): boolean {
  const words = filledIn(line.slice(1));
  return (
    words.length > 0 && words.every((cell) => typeof cell === "string" && CAPTION.test(headingKey(cell)))
  );
}

const shareOf = (cell: InputCell): number => (isAtTheMoney(cell) ? NaN : looseNumber(cell));

/** Whether `strikes` are `shares` of one spot. */
function areStrikesOf(shares: Line, strikes: Line): boolean {
  const spots = strikes
    .map((strike, i) => looseNumber(strike) / shareOf(shares[i]))
    .filter((spot) => spot > 0 && spot < Infinity);
  const isAround = (par: number): boolean =>
    shares.every((cell) => !(Math.abs(Math.log(shareOf(cell) / par)) > Math.log(4)) || cell === 0);
  return (
    spots.length > 1 &&
    spots.length >= Math.min(3, shares.filter((cell) => shareOf(cell) > 0).length) &&
    (isAround(1) || isAround(100)) &&
    spots.every((spot) => Math.abs(spot / spots[0] - 1) < ROUNDING)
  );
}

export interface Edged {
  readonly matrix: Block;
  /** Whether the matrix gives strikes beside its moneyness, and so is read by them. */
  readonly hasStrikes: boolean;
}

/** Under a line of tenors or dates, figures with a label of their own describe those expiries, unless they restate them. */
function isUnderTimes(edge: Line, above: Block): boolean {
  const [label] = edge;
  if (!isWords(label) || edge.some(isDateOrTenor)) return false;
  if (TIME_LABEL.test(label.toLowerCase()) || CORNER.test(label) || HEADINGS.strike.test(headingKey(label)))
    return false;
  const count = filledIn(edge.slice(1)).length;
  const times = above.find((line) => line.slice(1).filter(isTimeText).length >= count);
  const restates = (cell: InputCell, i: number): boolean =>
    Math.abs(looseNumber(edge[i]) / (tenorYears(String(cell)) ?? NaN) - 1) < SAME_TENOR;
  return times !== undefined && times.filter(restates).length < count;
}

function withOneTop([edge, ...rows]: Block, above: Block, today: Today): Edged {
  const upper = above.at(-1);
  if (!upper) return { matrix: [edge, ...rows], hasStrikes: false };
  const label = isBlankOrZero(edge[0]) ? edge[1] : edge[0];
  const isAside =
    isForward(label) ||
    isCarry(label) ||
    isUnderTimes(edge, above) ||
    (today === undefined && /date/.test(headingKey(label)));
  if (isCaption(edge)) return withOneTop([upper, ...rows], above.slice(0, -1), today);
  // Once one line is set aside, dates above it are too, and the tenors are read.
  if (isAside && upper.slice(1).some((cell) => looseNumber(cell) > 0 || isTimeText(cell)))
    return withOneTop([upper, edge, ...rows], above.slice(0, -1), undefined);
  const isOpen = (cell: InputCell): boolean => isBlankOrZero(cell) || HEADINGS.strike.test(headingKey(cell));
  const headed = edge.map((cell, i) =>
    i > 0 && isOpen(cell) && [isForward, isExpiryAgain, isCarry].some((is) => is(upper[i])) ? upper[i] : cell,
  );
  const hasStrikes =
    areStrikesOf(upper.slice(1), edge.slice(1)) && !areStrikesOf(edge.slice(1), upper.slice(1));
  return { matrix: [headed, ...rows], hasStrikes };
}

/** The matrix with one line on each edge. `above` are the lines over its lowest header. */
export function withOneEdge(rows: Block, above: Block, today: Today): Edged {
  const top = withOneTop(
    rows,
    above.filter((line) => !isCaption(line)),
    today,
  );
  const columns = transpose(top.matrix).filter(
    (line, i) => i === 0 || !(isBlankOrZero(line[0]) && isCaption(line)),
  );
  const [outer, inner = [], ...others] = columns;
  const couldBeEdge =
    isBlankOrZero(inner[0]) ||
    HEADINGS.strike.test(headingKey(inner[0])) ||
    (isBlankOrZero(outer[0]) && isExpiryAgain(inner[0]));
  if (!couldBeEdge || !areStrikesOf(outer.slice(1), inner.slice(1)))
    return { ...top, matrix: transpose(columns) };
  const side = outer.map((cell, i) =>
    (i === 0 ? isBlankOrZero(cell) : !isBlankOrZero(inner[i])) ? inner[i] : cell,
  );
  return { matrix: transpose([side, ...others]), hasStrikes: true };
}
