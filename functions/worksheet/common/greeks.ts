/** FDGREEKS and BSGREEKS, a row for each option; and FDGREEK, whose measures broadcast. */
import { isFailure, type Outcome, toFailure } from "../../../src/failure";
import type { Measure, Measures, MeasuresRequest } from "../../../src/requests/requests";
import { type Block, type Table, toCellError } from "../../cells/values";
import type { WorksheetFunction } from "./declaration";
import type { Engine } from "../../engine/engine";
import { checkResultSize } from "../../limits";
import { Book, bookShape, optionBlocks } from "../../book/book";
import { cellAt, Spread } from "../../book/broadcast";
import { checkBookWork } from "../../book/work";
import {
  CLOSED_FORM_COLUMNS,
  GREEK_COLUMNS,
  measureCell,
  type MeasureName,
  measuresFor,
  readMeasure,
  solvesFor,
} from "./measures";
import { OPTION_PARAMETERS } from "./parameters";
import { CLOSED_FORM_SOLVES } from "./prices";
import { tabulate } from "./results";

type Outcomes = readonly (Outcome<Measures> | null)[];
type Names = readonly (readonly (Outcome<MeasureName> | null)[])[];

const GREEK_MEASURES = measuresFor(GREEK_COLUMNS);

function measuresRequest(book: Book, index: number, measures: readonly Measure[]): MeasuresRequest | null {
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

function greeksTable(columns: readonly MeasureName[], outcomes: Outcomes): Table {
  return [[...columns], ...outcomes.map((outcome) => columns.map((name) => measureCell(outcome, name)))];
}

export const FDGREEKS: WorksheetFunction = {
  name: "FDGREEKS",
  description: "The price, the Greeks and the estimated error of each option, by finite differences",
  parameters: OPTION_PARAMETERS,
  async calculate(args, engine) {
    const book = new Book(optionBlocks(args));
    checkResultSize(book.count + 1, GREEK_COLUMNS.length);
    return greeksTable(GREEK_COLUMNS, await solveGreeks(book, engine));
  },
};

export const BSGREEKS: WorksheetFunction = {
  name: "BSGREEKS",
  description: "The price and the Greeks of each option, from its Black–Scholes closed form",
  parameters: OPTION_PARAMETERS,
  async calculate(args, engine) {
    const book = new Book(optionBlocks(args), false);
    checkResultSize(book.count + 1, CLOSED_FORM_COLUMNS.length);
    checkBookWork(book, () => CLOSED_FORM_SOLVES);
    if (book.needsCalibration) await book.calibrate(engine);
    const outcomes = await engine.map("closedFormGreeks", book.count, (index) => book.priceRequest(index));
    return greeksTable(CLOSED_FORM_COLUMNS, outcomes);
  },
};

function readNames(block: Block): Names {
  const names = new Spread(block, readMeasure);
  return block.map((cells, row) =>
    cells.map((_, column) => {
      try {
        return names.at(row, column);
      } catch (error) {
        return toFailure(error);
      }
    }),
  );
}

/** What each option is asked for. Along an axis on which the book repeats, one solve serves every name. */
function measuresByOption(names: Names, book: Book): Measure[][][] {
  const bands = book.rows === 1 ? [names] : names.map((line) => [line]);
  const wanted = (found: Names[number]): Measure[] =>
    measuresFor(found.filter((name) => typeof name === "string"));
  return bands.map((band) =>
    book.columns === 1
      ? [wanted(band.flat())]
      : band[0].map((_, column) => wanted(band.map((line) => line[column]))),
  );
}

export const FDGREEK: WorksheetFunction = {
  name: "FDGREEK",
  description: "Chosen measures of an option; a row of names against a column of options is a risk table",
  parameters: [
    {
      name: "measure",
      description: "price, delta, gamma, theta, vega, rho, theta/day, vega/1%, rho/1%, vanna, volga or error",
    },
    ...OPTION_PARAMETERS,
  ],
  async calculate(args, engine) {
    const [blocks, block] = [optionBlocks(args), args[0] as Block];
    const shape = bookShape(blocks, { name: "measure", block });
    checkResultSize(shape.rows, shape.columns);
    const book = new Book(blocks);
    const names = readNames(block);
    const measures = measuresByOption(names, book);
    const solves = solvesFor(measures.flat(2));
    checkBookWork(book, () => solves);
    if (book.needsCalibration) await book.calibrate(engine);
    const outcomes = await engine.map("measures", book.count, (index) =>
      measuresRequest(book, index, cellAt(measures, Math.floor(index / book.columns), index % book.columns)),
    );
    return tabulate(shape, (row, column) => {
      const name = cellAt(names, row, column);
      if (name === null || isFailure(name)) return name === null ? "" : toCellError(name);
      return measureCell(outcomes[(row % book.rows) * book.columns + (column % book.columns)], name);
    });
  },
};
