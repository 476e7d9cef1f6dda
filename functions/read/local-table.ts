/** A `local` table: levels of S down the first column, times across the first row, and gaps allowed. */
import { InputError, show } from "../../src/failure";
import { SAME_TIME } from "../../src/market/market";
import type { TableVol, VolColumn } from "../../src/market/volatility";
import type { Block, InputCell } from "../cells";
import { describe, isBlankOrZero, keyOf, transpose } from "./cell";
import { readLevel, readVolNumber } from "./number";
import { readTime } from "./time";

interface Row {
  readonly level: number;
  readonly cells: readonly InputCell[];
}

function readRows(body: Block): Row[] {
  const rows = body
    .filter((cells) => cells.some((cell, column) => column > 0 && !isBlankOrZero(cell)))
    .map((cells) => {
      const level = readLevel(cells[0], "vol: a level of the local table");
      if (level === null)
        throw new InputError("vol: the local table has vols whose level is blank or 0. Fill it in.");
      return { level, cells };
    })
    .sort((a, b) => a.level - b.level);
  const repeated = rows.find(({ level }, i) => i > 0 && level === rows[i - 1].level);
  if (repeated)
    throw new InputError(`vol: the local table has the level ${show(repeated.level)} twice. Keep one.`);
  return rows;
}

function readColumn(rows: readonly Row[], column: number, timeCell: InputCell): VolColumn {
  const levels: number[] = [];
  const vols: number[] = [];
  for (const { level, cells } of rows) {
    const cell = cells[column];
    const isPlain = typeof cell === "number" && cell > 0 && cell < 1;
    if (!isPlain && isBlankOrZero(cell)) continue;
    const vol = isPlain
      ? cell
      : readVolNumber(cell, `vol at level ${show(level)} and time ${describe(timeCell)}`);
    if (vol === null) continue;
    levels.push(level);
    vols.push(vol);
  }
  return { levels, vols };
}

export function readLocalTable(block: Block, today: number | undefined): TableVol {
  const isTransposed = /t[\\/][ks]/.test(keyOf(String(block[0][0])));
  const [header, ...body] = isTransposed ? transpose(block) : block;
  const rows = readRows(body);
  const dated = header
    .flatMap((timeCell, index) => {
      if (index === 0 || rows.every(({ cells }) => isBlankOrZero(cells[index]))) return [];
      const time = readTime(timeCell, "vol: a time of the local table", today);
      if (time === null)
        throw new InputError("vol: the local table has vols whose time is blank. Fill it in.");
      if (time < 0 && today === undefined)
        throw new InputError(`vol: the local table has the negative time ${show(time)}.`);
      return [{ time, index }];
    })
    .sort((a, b) => a.time - b.time);
  const repeated = dated.find(({ time }, i) => i > 0 && time - dated[i - 1].time <= SAME_TIME);
  if (repeated)
    throw new InputError(`vol: the local table has the time ${show(repeated.time)} twice. Keep one.`);

  // A column for today or earlier holds for no time, unless it is the last.
  const kept = dated
    .filter(({ time }, i) => time > SAME_TIME || i === dated.length - 1)
    .map(({ time, index }) => ({ time, column: readColumn(rows, index, header[index]) }))
    .filter(({ column }) => column.vols.length > 0);
  if (kept.length === 0) {
    throw new InputError(
      "vol is a local table with no vols. Select all of it: levels down, times across and the vols between.",
    );
  }
  return {
    kind: "table",
    times: kept.map(({ time }) => Math.max(time, 0)),
    columns: kept.map(({ column }) => column),
  };
}
