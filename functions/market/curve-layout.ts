/** Which cells of a range are a curve's times, and which are its figures. */
import { InputError } from "../../src/failure";
import { describe, isBlank } from "../cells/cell";
import { isNumberless, isPercentText, looseNumber } from "../cells/number";
import { isTimeText, tenorYears, type Today } from "../cells/time";
import type { Block } from "../cells/values";
import { cellsAt, isFilled, type Line, showShape, transpose } from "../tables/block";
import { bareCells, likelier } from "../tables/body";
import { isDataRow, labelsOf } from "../tables/lines";
import { byKinds, findTable, type FoundTable } from "../tables/table";
import { TIME_LABEL } from "../tables/times";
import { curveByDate } from "./curve-by-date";

export type CurveName = "rate" | "yield";

export interface CurveColumn {
  /** In lower case, and "" where there is none. */
  readonly label: string;
  readonly cells: Line;
}

export interface CurveLayout {
  readonly times: CurveColumn;
  readonly figures: CurveColumn;
  /** The columns that are not read, and the lines around the table. Either can show the figures' unit. */
  readonly others: readonly CurveColumn[];
  readonly notes: Block;
}

export const RATE_LABEL = /rate|yield|zero|%|\bpct|percent|\bbps?\b/;
export const FACTOR_LABEL =
  /fa[ck]tor|facteur|fattore|因子|^disc\w*\.? ?fact?\b|\bdfs?\b|^disc(ount)?\.?( ?\(.*\)| ?%)?$|\b[pzb]\(0, ?t\)|bond price/;
const ZERO_LABEL = /zero|\bspot|\bzc\b/;
const FORWARD_LABEL = /forward|fwd/;
/** The quotes that a curve was built from, which are read only if they are all that there is. */
const QUOTE_LABEL = /\bpar\b|swap|market|coupon/;
const NOT_MATURITY = /start|settle|as ?of|valu|effective|trade|quote|curve|today|update/;
const SEARCH = byKinds(TIME_LABEL, new RegExp(`${RATE_LABEL.source}|${FACTOR_LABEL.source}`));

/** Rates are under this, unless they are percents or a borrow's. */
export const USUAL_RATE = 0.2;
const LARGEST_PERCENT = 100;

const withoutUnit = (label: string): string =>
  label.replace(/\(.*\)|\[.*\]|(in )?(%|percent|pct|bps?)$/g, "").trim();

function timesAmong(columns: readonly CurveColumn[], name: CurveName): CurveColumn {
  const labelled = columns.filter(
    ({ label }) => TIME_LABEL.test(label) && !/rate|yield/.test(label) && !FACTOR_LABEL.test(label),
  );
  const varies = ({ cells }: CurveColumn): boolean => cells.some((cell) => cell !== cells[0]);
  const maturities = labelled.filter(({ label }) => !NOT_MATURITY.test(label));
  const isFigures = ({ label }: CurveColumn): boolean =>
    withoutUnit(label) === name || FACTOR_LABEL.test(label);
  return maturities.find(varies) ?? maturities[0] ?? labelled[0] ?? columns[isFigures(columns[0]) ? 1 : 0];
}

/** Counts with their units in a column of their own, as 3 beside "MO", are tenors. */
function withUnits(times: CurveColumn, columns: readonly CurveColumn[]): CurveColumn {
  const joined = columns.map(({ cells }) =>
    times.cells.map((count, i) =>
      looseNumber(count) > 0 && !/\d/.test(String(cells[i])) ? `${count} ${cells[i]}` : null,
    ),
  );
  const isTenor = (cell: string | null): boolean => cell !== null && tenorYears(cell) !== null;
  return { ...times, cells: joined.find((cells) => cells.every(isTenor)) ?? times.cells };
}

function figuresAmong(others: readonly CurveColumn[], name: CurveName): CurveColumn {
  const having = (pattern: RegExp, among = others): CurveColumn[] =>
    among.filter(({ label }) => pattern.test(label));
  const rates = others.filter(
    ({ label }) => ![FORWARD_LABEL, QUOTE_LABEL, FACTOR_LABEL].some((kind) => kind.test(label)),
  );
  // Another currency's curve serves as a yield, but a table of a rate and something else does not.
  const isOfCurve = ({ label }: CurveColumn): boolean =>
    [/rate|zero/, FACTOR_LABEL, TIME_LABEL].some((kind) => kind.test(label));
  const isOneCurve = name === "rate" || (others.every(isOfCurve) && having(/rate|zero/, rates).length < 2);
  const choices = [
    others.filter(({ label }) => withoutUnit(label) === name).slice(0, 1),
    others,
    having(new RegExp(name), rates),
    ...(isOneCurve ? [having(ZERO_LABEL, rates), having(FACTOR_LABEL)] : []),
    having(new RegExp(name)),
    having(/^mid\b/),
    others.filter(
      ({ label, cells }) =>
        !(TIME_LABEL.test(label) && !RATE_LABEL.test(label)) && !cells.every(isNumberless),
    ),
  ];
  const [figures] = choices.find(({ length }) => length === 1) ?? [];
  if (!figures)
    throw new InputError(
      `${name} is a table with no one column named "${name}". Head the column to read "${name}".`,
    );
  if (!FORWARD_LABEL.test(figures.label)) return figures;
  throw new InputError(
    `${name} has the column ${describe(figures.label)}, but a curve holds zero rates or discount factors. Convert it.`,
  );
}

function headedLayout({ header, rows }: FoundTable, name: CurveName): Omit<CurveLayout, "notes"> {
  const all = labelsOf(header).map((label, i) => ({ label, cells: cellsAt(rows, i) }));
  // Above a curve that runs across, a title looks like the heading of a line of zeros.
  const isZeros = ({ label, cells }: CurveColumn): boolean =>
    label !== "" && !/curve/.test(label) && !cells.every(isBlank);
  const used = all.filter((column) => isFilled(column.cells) || isZeros(column));
  const columns = used.length < 2 ? all : used;
  const times = timesAmong(columns, name);
  // A column that is named but empty must be found, or its neighbour would be read in its place.
  const others = all.filter(
    (column) =>
      column !== times &&
      (withoutUnit(column.label) === name ||
        (columns.includes(column) && (column.label !== "" || columns.length === 2))),
  );
  const figures = figuresAmong(others, name);
  return { times: withUnits(times, columns), figures, others: others.filter((column) => column !== figures) };
}

function timesAscend(rows: Block): boolean {
  return rows.every(
    ([time], i) => i === 0 || isTimeText(time) || !(looseNumber(time) <= looseNumber(rows[i - 1][0])),
  );
}

function arePointsUnder(most: number): (rows: Block) => boolean {
  return (rows) =>
    rows.every(
      ([time, rate]) =>
        !isPercentText(time) &&
        !(looseNumber(time) < 0) &&
        (isPercentText(rate) || Math.abs(looseNumber(rate)) < most),
    );
}

/** Two rows of two can be read either way. A reading needs rates, then times that ascend, and then usual figures. */
function orientSquare(down: Block, across: Block, name: CurveName): Block {
  const arePoints = [1, LARGEST_PERCENT].map(arePointsUnder).find((holds) => holds(down) || holds(across));
  if (!arePoints) return down;
  const arePercents = !arePointsUnder(1)(down);
  const hasWholeTimes = (rows: Block): boolean =>
    arePercents && rows.every(([time]) => Number.isInteger(time));
  const rows = likelier(down, across, [arePoints, timesAscend, arePointsUnder(USUAL_RATE), hasWholeTimes]);
  if (rows) return rows;
  throw new InputError(
    `${name} is a curve that could be read down or across. Give it the header time, ${name}.`,
  );
}

/** In time, rate and yield without a header, yields of 0 can't be told from a blank margin. */
function endsInThirdLineOfZeros(block: Block): boolean {
  if (block[0].length === 3) return block.every((row) => row[2] === 0);
  return block.length === 3 && block[0].length > 3 && block[2].every((cell) => cell === 0);
}

function barePoints(selected: Block, name: CurveName): Block {
  const filled = selected.filter(isFilled);
  const cells = bareCells(filled.length >= 2 ? filled : selected);
  const left = Math.min(
    transpose(cells).findIndex((line) => !line.every(isBlank)),
    cells[0].length - 2,
  );
  const block = left > 0 ? cells.map((row) => row.slice(left)) : cells;
  if (name === "rate" || !endsInThirdLineOfZeros(selected)) {
    if (block[0].length === 2 && block.length !== 2) return block;
    const across = transpose(block).filter(isFilled);
    if (block[0].length === 2) return orientSquare(block.filter(isFilled), across, name);
    if (block.length === 2 && timesAscend(across)) return across;
  }
  throw new InputError(
    `${name} is a block of ${showShape(selected)}, but a curve is two columns, or two rows with times ascending. ` +
      `For any other layout, add a header that names the time and the ${name}.`,
  );
}

/** `block` has two rows and two columns at least. */
export function findCurve(block: Block, name: CurveName, today: Today): CurveLayout {
  const byDate = curveByDate(block, name, today);
  if (byDate) return byDate;
  const table = findTable(block, SEARCH);
  const notes = block.filter((line) => !isDataRow(line) && line !== table?.header);
  if (table) return { ...headedLayout(table, name), notes };
  const rows = barePoints(block, name);
  const [times, figures] = [0, 1].map((column) => ({ label: "", cells: cellsAt(rows, column) }));
  return { times, figures, others: [], notes };
}
