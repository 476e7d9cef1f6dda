/** FDSCENARIO: a position's P&L, or any measure of it, by a move of the spot and a move of the vol. */
import { InputError, isFailure, show, unwrap } from "../../src/failure";
import { surfaceOf } from "../../src/market/surface";
import { moveOf } from "../../src/risk/move";
import { volRoom } from "../../src/risk/scales";
import type { Holding } from "../book/book";
import { holdingsOf, type Position, readPosition } from "../book/position";
import { checkBookWork } from "../book/work";
import { describe, keyOf } from "../cells/cell";
import { isPercentText, readNumber } from "../cells/number";
import type { Block, InputCell } from "../cells/values";
import { checkMoves, checkOptionCount, checkResultSize } from "../limits";
import { holdsQuotes } from "../risk/moved";
import { measureScenarios } from "../risk/scenarios";
import { readOptions } from "../settings/read";
import { isLeftOut, onlyCell } from "../tables/block";
import { type Axis, layOutGrid, readMoves, valuesOf } from "./common/axis";
import type { WorksheetFunction } from "./common/declaration";
import { type MeasureName, measuresFor, positionValue, readMeasure, solvesFor } from "./common/measures";
import { positionParameters } from "./common/parameters";

const SPOT_MOVES = [-0.2, -0.1, -0.05, -0.02, 0, 0.02, 0.05, 0.1, 0.2];
/** The first of these that leaves the lowest vol this share of itself. */
const VOL_MOVES = [
  [-0.05, -0.02, 0, 0.02, 0.05],
  [-0.02, -0.01, 0, 0.01, 0.02],
  [-0.01, -0.005, 0, 0.005, 0.01],
  [0, 0.005, 0.01, 0.02, 0.05],
];
const LEAST_LEFT = 0.4;
/** Without a % sign, a move this large is one that has lost it. */
const LARGEST_BARE_MOVE = 1;

const PROFIT = /^(p&l|pnl|pl|p\/l|profit)$/;

/** null for P&L. */
function readShown(block: Block | null): MeasureName | null {
  if (block === null || isLeftOut(block)) return null;
  const cell = onlyCell(block, "measure");
  return typeof cell === "string" && PROFIT.test(keyOf(cell)) ? null : readMeasure(cell);
}

function readMove(cell: InputCell, name: string, largest: number): number | null {
  const move = readNumber(cell, name);
  if (move === null || isPercentText(cell) || (move > -LARGEST_BARE_MOVE && move <= largest)) return move;
  throw new InputError(
    `${name} is ${describe(cell)}, which means ${show(100 * move)}%. Enter ${show(move)}%, or the text "${show(100 * move)}%" if that is meant.`,
  );
}

function readSpotMove(cell: InputCell): number | null {
  const move = readMove(cell, "spotMoves: a move", LARGEST_BARE_MOVE);
  if (move === null || move > -1) return move;
  throw new InputError(`spotMoves has ${describe(cell)}, which leaves no spot. Give a move above -100%.`);
}

function lowestVol({ request: { market, terms }, quotes }: Holding): number {
  if (quotes?.sticky === "strike" || quotes?.sticky === "moneyness") return volRoom(quotes.surface.quotes);
  const { vol, spot } = market;
  if (typeof vol === "number" || vol.kind === "formula") return surfaceOf(vol).at(spot, terms.expiry / 2);
  return vol.columns.reduce((least, { vols }) => vols.reduce((a, b) => Math.min(a, b), least), Infinity);
}

function defaultVolMoves(holdings: readonly Holding[]): Axis {
  const lowest = holdings.reduce((least, holding) => Math.min(least, lowestVol(holding)), Infinity);
  return (
    VOL_MOVES.find(([first]) => lowest + first >= LEAST_LEFT * lowest) ?? VOL_MOVES[VOL_MOVES.length - 1]
  );
}

/** It is asked after the legs have been read, so that a leg's bad terms are refused under its own number. */
function readHorizon({ book, legs }: Position, settings: Block | null): number {
  if (legs.quantities.every((_, leg) => book.setupAt(leg, 0).options.sourceOf("horizon") !== "terms"))
    return readOptions(settings).get("horizon") ?? 0;
  throw new InputError(
    "legs has horizon among its terms, but time passes for all of them. Move it to settings.",
  );
}

export const FDSCENARIO: WorksheetFunction = {
  name: "FDSCENARIO",
  description: "A position's P&L, or any measure of it, as the spot and the vol move",
  parameters: [
    ...positionParameters(),
    {
      name: "spotMoves",
      description: "A row or column of relative moves, such as -10%. Default: -20% to 20%",
      optional: true,
    },
    {
      name: "volMoves",
      description: "A row or column of moves in vol points, such as 2%. Default: -5% to 5%",
      optional: true,
    },
    {
      name: "measure",
      description: 'Any measure of FDGREEK, such as "delta". Default: the P&L',
      optional: true,
    },
  ],
  async calculate(args, engine) {
    onlyCell(args[1] as Block, "spot");
    const position = readPosition(args);
    const { book, legs } = position;
    const spotMoves = readMoves(args[7], "spotMoves", readSpotMove) ?? SPOT_MOVES;
    const givenVolMoves = readMoves(args[8], "volMoves", (cell) => readMove(cell, "volMoves: a move", 0.999));
    const shown = readShown(args[9]);
    const name = shown ?? "price";
    const columns = givenVolMoves?.length ?? VOL_MOVES[0].length;
    checkResultSize(spotMoves.length + 1, columns + 1);
    const cells = spotMoves.length * columns;
    checkOptionCount(cells * book.count, "legs in each scenario");
    const measures = measuresFor([name]);
    const solves = cells * solvesFor(measures, book.needsCalibration);
    checkBookWork(book, () => solves);
    if (book.needsCalibration) await book.calibrate(engine);

    const holdings = holdingsOf(position);
    const elapsed = readHorizon(position, args[5]);
    if (holdings.some((holding) => holdsQuotes(holding) && holding.quotes.surface.fit)) checkMoves(solves);
    const volMoves = givenVolMoves ?? defaultVolMoves(holdings);
    const moves = valuesOf(spotMoves).flatMap((spot) =>
      valuesOf(volMoves).map((vol) => moveOf({ spot: 1 + spot, vol, elapsed })),
    );
    const [today, ...moved] = await measureScenarios(holdings, [moveOf({}), ...moves], measures, engine);
    const start = shown === null ? unwrap(positionValue(today, legs.quantities, name)) : 0;
    const width = valuesOf(volMoves).length;
    return layOutGrid(`${shown ?? "P&L"} spot\\vol`, spotMoves, volMoves, (row, column) => {
      const value = positionValue(moved[row * width + column], legs.quantities, name);
      return isFailure(value) ? value : value - start;
    });
  },
};
