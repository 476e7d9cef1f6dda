/** A `local` table: levels of S down the first column, times across the first row, and gaps allowed. */
import { InputError, show } from "../../src/failure";
import { SAME_TIME } from "../../src/market/market";
import type { TableVol, VolColumn } from "../../src/market/volatility";
import type { Block, InputCell } from "../cells/values";
import { checkDateCount } from "../limits";
import { describe, isBlankOrZero, keyOf } from "../cells/cell";
import { LARGEST_BARE_VOL, readLevel, readVolNumber } from "../cells/number";
import { isTimeText, readTime, type Today } from "../cells/time";
import { type Line, transpose } from "../tables/block";
import { RecentReadings } from "../tables/recent";
import { findTable } from "../tables/table";
import { checkTimes } from "../tables/times";

/** A corner that says T\K, or the same in words. */
const TIMES_DOWN = /(t|time|expiry|tenor|maturity)s?[\\/](k|s|level)/;

interface Row {
  readonly level: number;
  readonly cells: Line;
}

function refuse(fault: string): never {
  throw new InputError(`vol: the local table has ${fault}`);
}

function readRow(cells: Line): Row {
  if (isTimeText(cells[0])) refuse(`the time ${describe(cells[0])} down its side. Add T\\K to its corner.`);
  const level = readLevel(cells[0], "vol: a level of the local table");
  return { level: level ?? refuse("vols whose level is blank or 0. Fill it in."), cells };
}

function readRows(body: Block): Row[] {
  const hasVols = (cells: Line): boolean => cells.some((cell, column) => column > 0 && !isBlankOrZero(cell));
  const rows = body.filter(hasVols).map(readRow);
  const repeated = rows
    .sort((a, b) => a.level - b.level)
    .find(({ level }, i) => level === rows[i - 1]?.level);
  return repeated ? refuse(`the level ${show(repeated.level)} twice. Keep one.`) : rows;
}

const isPlainVol = (cell: InputCell): cell is number =>
  typeof cell === "number" && cell > 0 && cell < LARGEST_BARE_VOL;

/** Columns without gaps share `levels`, which are those of all the rows. */
function readColumn(rows: readonly Row[], levels: number[], column: number, timeCell: InputCell): VolColumn {
  const vols = levels.slice();
  let hasGaps = false;
  for (let i = 0; i < rows.length; i++) {
    const cell = rows[i].cells[column];
    if (isPlainVol(cell)) vols[i] = cell;
    else if (isBlankOrZero(cell)) vols[i] = 0;
    else vols[i] = readVolNumber(cell, `vol at level ${show(levels[i])} and time ${describe(timeCell)}`) ?? 0;
    hasGaps ||= vols[i] === 0;
  }
  if (!hasGaps) return { levels, vols };
  return { levels: levels.filter((_, i) => vols[i] > 0), vols: vols.filter((vol) => vol > 0) };
}

/** The edge is the line that starts with the corner. */
const EDGE = { score: ([corner]: Line) => Number(/^local/.test(keyOf(String(corner)))), enough: 1 };

/** A tenor, or a date that starts with its year. */
const PLAIN_TIME = /^\d+[a-z]+$|^\d{4}-/i;

/** A table with only plain figures on its edges is not searched, which would cost as much as a price. */
function withoutNotes(block: Block): Block {
  const isPlain = (cell: InputCell, i: number): boolean =>
    i === 0 || typeof cell !== "string" || cell === "" || PLAIN_TIME.test(cell);
  const table =
    block[0].every(isPlain) && block.every((row, i) => isPlain(row[0], i)) ? null : findTable(block, EDGE);
  return table ? [table.header, ...table.rows] : block;
}

function readTable(block: Block, today: Today): TableVol {
  const found = withoutNotes(block);
  const [header, ...body] = TIMES_DOWN.test(keyOf(String(found[0][0]))) ? transpose(found) : found;
  checkDateCount("vol", header.filter((cell, i) => i > 0 && !isBlankOrZero(cell)).length);
  const rows = readRows(body);
  const used = [...header.keys()].filter((i) => i > 0 && rows.some(({ cells }) => !isBlankOrZero(cells[i])));
  const dated = used.map((index) => {
    const time = readTime(header[index], "vol: a time of the local table", today);
    if (time === null) refuse("vols whose time is blank. Fill it in.");
    if (time < 0 && today === undefined) refuse(`the negative time ${show(time)}.`);
    return { time, index };
  });
  const timeCells = used.map((index) => header[index]);
  checkTimes(timeCells, "vol");
  dated.sort((a, b) => a.time - b.time);
  const repeated = dated.find(({ time }, i) => i > 0 && time - dated[i - 1].time <= SAME_TIME);
  if (repeated) refuse(`the time ${show(repeated.time)} twice. Keep one.`);

  const levels = rows.map(({ level }) => level);
  // A column for today or earlier holds for no time, unless it is the last.
  const kept = dated
    .filter(({ time }, i) => time > SAME_TIME || i === dated.length - 1)
    .map(({ time, index }) => ({ time, column: readColumn(rows, levels, index, header[index]) }))
    .filter(({ column }) => column.vols.length > 0);
  if (kept.length === 0) refuse("no vols. Select all of it: levels down, times across and the vols between.");
  const times = kept.map(({ time }) => Math.max(time, 0));
  return { kind: "table", times, columns: kept.map(({ column }) => column) };
}

const recent = new RecentReadings<TableVol>();

/** The same cells give the same object, so the solver too prepares its columns once. */
export function readLocalTable(block: Block, today: Today): TableVol {
  return recent.of(block, String(today), (cells) => readTable(cells, today));
}

/** How far above a table's levels a spot must be for the table to be suspect. */
const FAR_ABOVE = 5;
const LARGEST_MONEYNESS = 3;

/** σ is flat beyond the levels, so a table of moneyness, or one laid the wrong way round, would price without a sign. */
export function checkTableAxes({ times, columns: [{ levels }] }: TableVol, spot: number): void {
  const highest = levels[levels.length - 1];
  if (spot <= FAR_ABOVE * highest || levels.length < 2) return;
  const start = `vol is a local table with levels up to ${show(highest)}, far below the spot, ${show(spot)}.`;
  if (times[0] <= spot && spot <= times[times.length - 1] && times[0] > highest) {
    throw new InputError(`${start} If its times run down, add T\\K to its corner.`);
  }
  if (levels[0] < 1 && highest > 1 && highest <= LARGEST_MONEYNESS && spot > FAR_ABOVE * LARGEST_MONEYNESS) {
    throw new InputError(`${start} If they are moneyness, multiply them by the spot.`);
  }
}
