/**
 * The `…option` arguments, broadcast into a book of options in reading order. What they share is read at
 * once. An option's own cells are read only when it is asked for, so a large book never blocks the page.
 */
import { averageVol } from "../../src/calibration/term-structure";
import type { OptionTerms } from "../../src/contracts/terms";
import { InputError, type Outcome, unwrap } from "../../src/failure";
import type { Pulls } from "../../src/market/conventions";
import type { Carry } from "../../src/market/market";
import { pullsOf, type Quotation } from "../../src/market/quotation";
import type { Volatility } from "../../src/market/volatility";
import type { ImpliedVolRequest, PriceRequest } from "../../src/requests/requests";
import type { Block, InputCell } from "../cells/values";
import type { Engine } from "../engine/engine";
import { broadcastShape, cellAt, Memo, type Shape, Spread } from "./broadcast";
import { calibrateEach } from "./calibrations";
import { describe, isBlank, isBlankOrZero } from "../cells/cell";
import { optionTerms, type Stated, STATED_BARRIER } from "./contract";
import { LEVELS, readLevel, readPositive, required } from "../cells/number";
import { bookShape, type OptionBlocks, rateCells } from "./blocks";
import { isOneEach, type Setup, setupForEach, sharedSetup } from "./setup";
import { needsStrike, type OptionType, readType } from "./type";
import { checkSticky, checkVolUnits, type QuoteLayout, volLayout } from "../market/vol";
import { quotationOf, solverCarry } from "../fitting/fitted-vol";
import type { QuotedVol } from "../fitting/vol-quotes";

const readSpot = (cell: InputCell): number => required(readLevel(cell, "spot"), "spot");
const readStrike = (cell: InputCell): number | null => readLevel(cell, "strike");
const readPrice = (cell: InputCell): number => required(readPositive(cell, "price"), "price");

/** One option in its market. */
export interface Holding {
  readonly request: PriceRequest;
  /** null where `vol` holds no quotes. */
  readonly quotes: QuotedVol | null;
  /** Both are null where the solver's curves are the quoted ones. */
  readonly quotation: Quotation | null;
  readonly pulls: Pulls | null;
}

export class Book implements Shape {
  readonly rows: number;
  readonly columns: number;
  readonly count: number;
  /** null where `terms` gives each option its own. */
  readonly shared: Setup | null;
  /** null where `vol` holds no quotes. */
  readonly layout: QuoteLayout | null;

  private readonly own: Spread<Setup> | null;
  private readonly type: Spread<OptionType | null>;
  private readonly spot: Spread<number>;
  private readonly strike: Spread<number | null>;
  private readonly price: Spread<number> | null;
  private calibrated: readonly (readonly Outcome<QuotedVol>[])[] | null = null;
  private uses: Memo<Stated, boolean> | null = null;

  /** A book that `solves` nothing ignores the options of the solver. */
  constructor(
    readonly blocks: OptionBlocks,
    private readonly solves = true,
  ) {
    const shape = bookShape(blocks);
    this.rows = shape.rows;
    this.columns = shape.columns;
    this.count = shape.rows * shape.columns;
    this.own = isOneEach(blocks.terms, shape) ? setupForEach(blocks, blocks.terms, solves) : null;
    this.shared = this.own ? null : sharedSetup(blocks, solves);
    const layout = blocks.vol && volLayout(blocks.vol);
    this.layout = layout === "cells" || layout === "local" ? null : layout;
    this.type = new Spread(blocks.type, readType);
    this.spot = new Spread(blocks.spot, readSpot, LEVELS);
    this.strike = new Spread(blocks.strike, readStrike, LEVELS);
    this.price = blocks.price && new Spread(blocks.price, readPrice, LEVELS);
  }

  /** Whether `vol` holds quotes, so that `calibrate` must come before any request. */
  get needsCalibration(): boolean {
    return this.layout !== null;
  }

  async calibrate(engine: Engine): Promise<void> {
    const { spot, rate, vol, terms } = this.blocks;
    const yields = rateCells(this.blocks.yield, "yield");
    const parts = [spot, rateCells(rate, "rate"), yields, this.own && terms];
    const shape = broadcastShape(["spot", "rate", "yield", "terms"], parts);
    this.calibrated = await calibrateEach(
      vol as Block,
      this.layout as QuoteLayout,
      shape,
      engine,
      (row, column) => {
        const setup = this.setupAt(row, column);
        const carry = this.carryAt(row, column, setup);
        const isLeftOut =
          this.blocks.yield === null || (yields !== null && isBlank(cellAt(yields, row, column)));
        return {
          ...carry,
          yield: isLeftOut ? null : carry.yield,
          conventions: setup.conventions,
          options: setup.options,
        };
      },
    );
  }

  withTerms(terms: Block): Book {
    return new Book({ ...this.blocks, terms }, this.solves);
  }

  setupAt(row: number, column: number): Setup {
    return this.shared ?? (this.own as Spread<Setup>).at(row, column);
  }

  /** null for a blank element: one with no type, or with no strike where it needs one. */
  typeAt(row: number, column: number): OptionType | null {
    const type = this.type.at(row, column);
    return type === null || (needsStrike(type) && this.strike.at(row, column) === null) ? null : type;
  }

  priceRequest(index: number): PriceRequest | null {
    const row = Math.floor(index / this.columns);
    const column = index - row * this.columns;
    const type = this.typeAt(row, column);
    if (type === null) return null;
    const setup = this.setupAt(row, column);
    const quoted = this.carryAt(row, column, setup);
    const terms = this.termsAt(row, column, type, quoted.spot, setup);
    const quotes = this.quotesAt(row, column);
    const vol =
      (quotes && this.volOf(quotes, terms)) ?? (setup.dated.vol as Spread<Volatility>).at(row, column);
    if (typeof vol !== "number" && quotes === null) {
      checkVolUnits(vol, quoted.spot, terms.expiry / 2);
      if (this.solves) checkSticky(vol, setup.options.get("sticky"));
    }
    const {
      spot,
      rate,
      yield: carried,
      dividends,
    } = setup.conventions || quotes ? solverCarry(quoted, setup.conventions, [terms.expiry], quotes) : quoted;
    return { terms, market: { spot, rate, yield: carried, dividends, vol }, method: setup.method };
  }

  /** The request, with what its risk needs beside it. */
  holding(index: number): Holding | null {
    const request = this.priceRequest(index);
    if (request === null) return null;
    const [row, column] = [Math.floor(index / this.columns), index % this.columns];
    const setup = this.setupAt(row, column);
    const { conventions } = setup;
    const quotes = this.quotesAt(row, column);
    const quotation = conventions && quotationOf(this.carryAt(row, column, setup), conventions, quotes);
    return {
      request,
      quotes,
      quotation,
      pulls: quotation && pullsOf(quotation, request.market, request.terms.expiry),
    };
  }

  impliedVolRequest(index: number): ImpliedVolRequest | null {
    const row = Math.floor(index / this.columns);
    const column = index - row * this.columns;
    const type = this.typeAt(row, column);
    if (type === null) return null;
    const setup = this.setupAt(row, column);
    const carry = this.carryAt(row, column, setup);
    const terms = this.termsAt(row, column, type, carry.spot, setup);
    return {
      terms,
      carry: setup.conventions ? solverCarry(carry, setup.conventions, [terms.expiry], null) : carry,
      price: (this.price as Spread<number>).at(row, column),
      method: setup.method,
      solver: setup.options.get("solver") ?? "auto",
    };
  }

  /** Without a barrier, a closed form sees only the total variance of a term structure. */
  private volOf({ surface }: QuotedVol, { expiry, barrier }: OptionTerms): Volatility {
    const isAveraged = !this.solves && surface.fit === null && barrier === null && expiry > 0;
    return isAveraged ? averageVol(surface.table, expiry) : surface.table;
  }

  private quotesAt(row: number, column: number): QuotedVol | null {
    return this.calibrated && unwrap(cellAt(this.calibrated, row, column));
  }

  /** As it was quoted. */
  private carryAt(row: number, column: number, { dated }: Setup): Carry {
    return {
      spot: this.spot.at(row, column),
      rate: dated.rate.at(row, column),
      yield: dated.yield.at(row, column),
      dividends: dated.dividends,
    };
  }

  private termsAt(
    row: number,
    column: number,
    type: OptionType,
    spot: number,
    { contract, dated }: Setup,
  ): OptionTerms {
    for (const stated of contract.stated) this.checkUsed(stated, type, row, column);
    const barrier = this.blocks.barrier && cellAt(this.blocks.barrier, row, column);
    if (!isBlankOrZero(barrier)) this.checkUsed(STATED_BARRIER, type, row, column);
    // Where the strike is ignored the spot stands in, so that nothing that scales with it goes astray.
    const strike = needsStrike(type) ? (this.strike.at(row, column) as number) : spot;
    const [expiry, expiryCell] = [dated.expiry.at(row, column), cellAt(this.blocks.expiry, row, column)];
    return optionTerms(type, { spot, strike, expiry, expiryCell, barrier }, contract);
  }

  /** In a mixed book, what one type needs is ignored by the others. Where none needs it, the type is suspect. */
  private checkUsed(stated: Stated, type: OptionType, row: number, column: number): void {
    if (stated.isUsedBy(type)) return;
    this.uses ??= new Memo(({ isUsedBy }) =>
      [...new Set(this.blocks.type.flat())].some((cell) => mayUse(cell, isUsedBy)),
    );
    if (this.uses.get(stated)) return;
    const given = describe(cellAt(this.blocks.type, row, column));
    throw new InputError(`${stated.name} is given, but type ${given} ${stated.complaint}`);
  }
}

/** A type that can't be read has its own error, and must not spoil the rest of the book. */
function mayUse(cell: InputCell, isUsedBy: Stated["isUsedBy"]): boolean {
  try {
    const type = readType(cell);
    return type !== null && isUsedBy(type);
  } catch (error) {
    if (error instanceof InputError) return true;
    throw error;
  }
}
