import { isFailure, type Outcome, toFailure } from "../../src/failure";
import type { Measure } from "../../src/requests/requests";
import { bookShape, optionBlocks } from "../book/blocks";
import { Book } from "../book/book";
import { cellAt, Spread } from "../book/broadcast";
import { type Block, toCellError } from "../cells/values";
import { checkResultSize } from "../limits";
import type { WorksheetFunction } from "./common/declaration";
import { measureBook } from "./common/greeks";
import { measureCell, type MeasureName, measuresFor, readMeasure } from "./common/measures";
import { OPTION_PARAMETERS } from "./common/parameters";
import { tabulate } from "./common/results";

type Names = readonly (readonly (Outcome<MeasureName> | null)[])[];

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
      description:
        "A word such as price, delta, gamma, theta/day, vega/1%, rho/1%, phi/1%, vanna, volga or error",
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
    const outcomes = await measureBook(book, measures.flat(2), engine, (index) =>
      cellAt(measures, Math.floor(index / book.columns), index % book.columns),
    );
    return tabulate(shape, (row, column) => {
      const name = cellAt(names, row, column);
      if (name === null || isFailure(name)) return name === null ? "" : toCellError(name);
      return measureCell(outcomes[(row % book.rows) * book.columns + (column % book.columns)], name);
    });
  },
};
