/** Quotes as a matrix: strikes along one edge and expiries along the other. */
import { InputError, show } from "../../../src/failure";
import type { Block, InputCell } from "../../cells/values";
import { describe, isBlankOrZero } from "../../cells/cell";
import { cellsAt, type Line, transpose } from "../../tables/block";
import { isNumberless, isPercentText, looseNumber, readLevel } from "../../cells/number";
import { type Body, likelier } from "../../tables/body";
import { checkTimes } from "../../tables/times";
import { isTimeText, serialOf, tenorYears, type Today } from "../../cells/time";
import { refuseDeltaLadder } from "./by-delta";
import { isCarry, isExpiryAgain, isForward, withOneEdge } from "./edges";
import {
  isAtTheMoney,
  namesForwardShare,
  strikeReader,
  volReader,
  type Context,
  type Entry,
  type QuoteTable,
} from "./entries";
import { expiryReader, isMonthText, unitIn, type TimeUnit } from "./expiries";

const STRIKE_WORD = "(k|s|strikes?|moneyness)";
const TIME_WORD = "(t|times?|expiry|expiries|maturity|maturities|tenors?|terms?|days|dte|weeks|months|years)";
const between = (first: string, second: string): RegExp =>
  new RegExp(`(\\b|implied)${first} ?[\\\\/|] ?${second}\\b`, "i");
const STRIKES_DOWN = between(STRIKE_WORD, TIME_WORD);
const STRIKES_ACROSS = between(TIME_WORD, STRIKE_WORD);
/** The corners of tables that have this shape, but do not hold implied volatilities. */
const OTHER_TABLE = /^(local|call|put|density|probability|value) ?[KST]\\[KST]$|^local/i;
const OTHER_MEASURE = /\b((call|put|option) (prices|premiums)|total variance)/i;

const LONGEST_EXPIRY = 100;

function spans(axis: Line, level: number): boolean {
  const values = axis.map(looseNumber).filter((value) => value > 0);
  return values.some((value) => value <= level) && values.some((value) => value >= level);
}

/** Whether the axis holds a number that is neither years nor a date within reach of today. */
function exceedsAnyTime(axis: Line, today: Today): boolean {
  const isDate = (value: number): boolean =>
    today === undefined
      ? value >= 10_000
      : Math.abs(value - serialOf(today)) < LONGEST_EXPIRY * 365 || isTimeText(String(value));
  return axis.map(looseNumber).some((value) => value > LONGEST_EXPIRY && !isDate(value));
}

/** The matrix with its strikes down the first column, by its corner or by the first sign that tells the axes apart. */
function orient(block: Block, corner: string, isMoneyness: boolean, context: Context): Block {
  if (STRIKES_DOWN.test(corner)) return block;
  if (STRIKES_ACROSS.test(corner)) return transpose(block);
  const [down, across] = [cellsAt(block, 0).slice(1), block[0].slice(1)];
  const strikes = likelier(down, across, [
    (axis) => !axis.some((cell) => isMonthText(cell) || (isTimeText(cell) && isNumberless(cell))),
    (axis) => axis.some((cell) => isPercentText(cell) || isAtTheMoney(cell)),
    (axis) => spans(axis, isMoneyness ? 100 : (context.spot ?? NaN)),
    (axis) => isMoneyness && spans(axis, 1),
    (axis) => exceedsAnyTime(axis, context.today),
  ]);
  if (strikes !== null) return strikes === down ? block : transpose(block);
  // As a vol, a table has strikes down unless something says otherwise.
  if (context.name === "vol") return block;
  const reason =
    context.spot === null ? "no spot is given" : `the spot, ${show(context.spot)}, does not tell them apart`;
  throw new InputError(
    `${context.name} is a matrix whose strikes could run down or across: ${reason}. ` +
      `Type K\\T in its corner for strikes down, or T\\K for strikes across.`,
  );
}

/** A column of expiry 0, as DUPIREGRID can give, holds no volatility. */
function isExpiryZero(cell: InputCell): boolean {
  return looseNumber(cell) === 0 || (typeof cell === "string" && tenorYears(cell) === 0);
}

/** In a title, "in days", "(days)" and "days to expiry" give a unit, and "the last 30 days" does not. */
function unitInTitles(titles: string): TimeUnit | null {
  return unitIn(titles.match(/\bin \w+|\(\w+\)|\w+ to (exp|mat)|^\w+$/gi)?.join(" ") ?? "");
}

/** The titles can say that the strikes are moneyness, or the expiries days. */
export function readMatrix(body: Body, context: Context): QuoteTable {
  const titles = body.titles.flatMap((line) => line.filter((cell) => typeof cell === "string")).join(" ");
  const { name, today } = context;
  const { matrix, hasStrikes } = withOneEdge(body.rows, body.above, today);
  const corner = typeof matrix[0][0] === "string" ? matrix[0][0].trim() : "";
  if (OTHER_TABLE.test(corner)) {
    throw new InputError(
      `${name} has ${describe(corner)} in its corner, but must hold implied volatilities.`,
    );
  }
  const labels = `${corner} ${titles}`;
  const measure = /vol|\biv\b/i.test(labels) ? undefined : OTHER_MEASURE.exec(labels)?.[0];
  if (measure)
    throw new InputError(`${name} is headed ${describe(measure)}, but must hold implied volatilities.`);
  const isLabelled = !hasStrikes && /moneyness/i.test(labels);
  const refuseLadder = (axis: Line, unit: number): void => {
    const isMarked =
      isLabelled || STRIKES_DOWN.test(corner) || STRIKES_ACROSS.test(corner) || /strike/i.test(corner);
    if (!isMarked) refuseDeltaLadder(axis, unit, name, "type K\\T in its corner, or T\\K if they run across");
  };
  for (const axis of [matrix[0], cellsAt(matrix, 0)]) refuseLadder(axis.slice(1), 1);
  const [[, ...expiryCells], ...lines] = orient(matrix, corner, isLabelled, context);
  const forwardCells = lines.find(([label]) => isForward(label));
  const rows = lines.filter(
    ([label]) => !isForward(label) && !isExpiryAgain(label) && !(forwardCells && isCarry(label)),
  );
  refuseLadder(cellsAt(rows, 0), 0.01);
  checkTimes(
    expiryCells.filter((_, column) => rows.some((row) => looseNumber(row[column + 1]) > 0)),
    name,
  );
  const readExpiry = expiryReader(expiryCells, unitIn(corner) ?? unitInTitles(titles), today, name);
  const readVol = volReader(rows.flatMap((row) => row.slice(1)));
  const strikes = strikeReader(cellsAt(rows, 0), isLabelled);
  const levels = rows.map(([cell]) => strikes.read(cell, `A strike of ${name}`));
  const strikeNames = rows.map(([cell]) => describe(cell));
  const entries = expiryCells.flatMap((expiryCell, column): Entry[] => {
    if (isExpiryZero(expiryCell) || rows.every((row) => isBlankOrZero(row[column + 1]))) return [];
    const expiry = readExpiry(expiryCell, `An expiry of ${name}`);
    if (expiry === null) return [];
    const forward = readLevel(forwardCells?.[column + 1] ?? null, `A forward of ${name}`);
    const stated = forward === null ? {} : { stated: { forward } };
    const place = `The vol at expiry ${describe(expiryCell)} and strike`;
    return rows.flatMap((row, i): Entry[] => {
      const vol = readVol(row[column + 1], `${place} ${strikeNames[i]} of ${name}`);
      const strike = levels[i];
      if (vol === null) return [];
      if (strike === null)
        throw new InputError(`${name} has vols whose strike is blank or 0. Fill it in, or clear them.`);
      return [{ expiry, strike, vol, ...stated }];
    });
  });
  const isOfForward = [corner, ...body.titles.flat()].some((cell) => namesForwardShare(String(cell)));
  return { entries, isMoneyness: strikes.isMoneyness, isOfForward };
}
