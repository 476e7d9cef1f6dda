/** What the functions that give Greeks share. */
import type { Measure } from "../../../src/requests/requests";
import type { Book } from "../../book/book";
import { checkBookWork } from "../../book/work";
import type { Table } from "../../cells/values";
import type { Engine } from "../../engine/engine";
import type { Measured } from "../../risk/measure";
import { measureWithTilts } from "../../risk/tilts";
import { GREEK_COLUMNS, measureCell, type MeasureName, measuresFor, solvesFor } from "./measures";

const GREEK_MEASURES = measuresFor(GREEK_COLUMNS);

/** `all` are the measures that any option is asked for. */
export async function measureBook(
  book: Book,
  all: readonly Measure[],
  engine: Engine,
  measuresAt: (index: number) => readonly Measure[] = () => all,
): Promise<Measured> {
  const solves = solvesFor(all, book.needsCalibration);
  checkBookWork(book, () => solves);
  if (book.needsCalibration) await book.calibrate(engine);
  return measureWithTilts(book.count, (index) => book.holding(index), measuresAt, engine);
}

/** The measures of FDGREEKS, for each option of a book. */
export function solveGreeks(book: Book, engine: Engine): Promise<Measured> {
  return measureBook(book, GREEK_MEASURES, engine);
}

export function greeksTable(columns: readonly MeasureName[], outcomes: Measured): Table {
  return [[...columns], ...outcomes.map((outcome) => columns.map((name) => measureCell(outcome, name)))];
}
