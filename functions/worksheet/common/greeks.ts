/** What the functions that give Greeks share. */
import type { Outcome } from "../../../src/failure";
import type { Measure, Measures, MeasuresRequest } from "../../../src/requests/requests";
import type { Book } from "../../book/book";
import { checkBookWork } from "../../book/work";
import type { Table } from "../../cells/values";
import type { Engine } from "../../engine/engine";
import { GREEK_COLUMNS, measureCell, type MeasureName, measuresFor, solvesFor } from "./measures";

type Outcomes = readonly (Outcome<Measures> | null)[];

const GREEK_MEASURES = measuresFor(GREEK_COLUMNS);

export function measuresRequest(
  book: Book,
  index: number,
  measures: readonly Measure[],
): MeasuresRequest | null {
  const request = measures.length > 0 ? book.priceRequest(index) : null;
  return request && { terms: request.terms, market: request.market, method: request.method, measures };
}

/** The measures of FDGREEKS, for each option of a book. */
export async function solveGreeks(book: Book, engine: Engine): Promise<Outcomes> {
  const solves = solvesFor(GREEK_MEASURES);
  checkBookWork(book, () => solves);
  if (book.needsCalibration) await book.calibrate(engine);
  return engine.map("measures", book.count, (index) => measuresRequest(book, index, GREEK_MEASURES));
}

export function greeksTable(columns: readonly MeasureName[], outcomes: Outcomes): Table {
  return [[...columns], ...outcomes.map((outcome) => columns.map((name) => measureCell(outcome, name)))];
}
