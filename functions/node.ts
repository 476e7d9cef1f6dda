/**
 * The package's entry point: each worksheet function under its own name, with the same arguments.
 * An argument is a bare value or a 2-D array, and null or undefined leaves one out.
 */
import { callFunction } from "./worksheet/call";
import type { Argument, Table } from "./cells/values";
import { inPlaceEngine } from "./engine/in-place";

type Terms = [settings?: Argument, barrier?: Argument, dividends?: Argument, terms?: Argument];
type Contract = [type: Argument, spot: Argument, strike: Argument, expiry: Argument, rate: Argument];
type Option = [...Contract, vol: Argument, dividendYield?: Argument, ...Terms];
type Position = [
  legs: Argument,
  spot: Argument,
  rate: Argument,
  vol: Argument,
  dividendYield?: Argument,
  settings?: Argument,
  dividends?: Argument,
];
type Download = [chain: Argument, spot?: Argument, rate?: Argument, terms?: Argument, dividends?: Argument];
type Market = [
  spot?: Argument,
  rate?: Argument,
  dividendYield?: Argument,
  settings?: Argument,
  dividends?: Argument,
];

function offer<Args extends Argument[]>(name: string): (...args: Args) => Promise<Table> {
  return (...args) => callFunction(name, args, inPlaceEngine);
}

/** The price, from the PDE. */
export const FDPRICE = offer<Option>("FDPRICE");
/** A header row, then the price, the Greeks and the estimated error of each option. */
export const FDGREEKS = offer<Option>("FDGREEKS");
/** Chosen measures, broadcast against the options. */
export const FDGREEK = offer<[measure: Argument, ...Option]>("FDGREEK");
/** The price, from a closed form. */
export const BSPRICE = offer<Option>("BSPRICE");
/** A header row, then the price and the Greeks of each option, from closed forms. */
export const BSGREEKS = offer<Option>("BSGREEKS");
/** The constant volatility that gives a price. */
export const IMPVOL = offer<[...Contract, price: Argument, dividendYield?: Argument, ...Terms]>("IMPVOL");
/** A European's strike, from its delta. */
export const DELTASTRIKE =
  offer<
    [
      type: Argument,
      spot: Argument,
      delta: Argument,
      expiry: Argument,
      rate: Argument,
      vol: Argument,
      dividendYield?: Argument,
      settings?: Argument,
    ]
  >("DELTASTRIKE");
/** A strike × expiry table of European values, from one forward solve. */
export const DUPIREGRID =
  offer<
    [
      spot: Argument,
      strikes: Argument,
      expiries: Argument,
      rate: Argument,
      vol: Argument,
      dividendYield?: Argument,
      settings?: Argument,
      output?: Argument,
      dividends?: Argument,
    ]
  >("DUPIREGRID");
/** An option's value by spot and time. */
export const FDGRID = offer<[times: Argument, ...Option]>("FDGRID");
/** An autocall's chances of a call, a coupon and a loss, on each observation. */
export const FDOUTCOMES = offer<Option>("FDOUTCOMES");
/** The range of spots in which to exercise, by time. */
export const EXERCISEBOUNDARY = offer<Option>("EXERCISEBOUNDARY");
/** The price and the Greeks of a position of several legs. */
export const FDSTRATEGY = offer<Position>("FDSTRATEGY");
/** A position's vega to the quotes, by strike and expiry. */
export const VEGAGRID = offer<[...Position, strikes?: Argument, expiries?: Argument]>("VEGAGRID");
/** A position's P&L, or any measure of it, as the spot and the vol move. */
export const FDSCENARIO =
  offer<[...Position, spotMoves?: Argument, volMoves?: Argument, measure?: Argument]>("FDSCENARIO");
/** Prices, errors and the observed order, over a list of step counts or widths. */
export const FDCONVERGE = offer<[vary: Argument, steps: Argument, ...Option]>("FDCONVERGE");
/** A downloaded option chain as a table of quotes. */
export const OPTIONCHAIN = offer<Download>("OPTIONCHAIN");
/** How OPTIONCHAIN reads a chain, and what it doubts. */
export const CHAINREPORT = offer<Download>("CHAINREPORT");
/** The rate and yield curves that give the quotes' forwards. */
export const IMPCURVE =
  offer<[quotes: Argument, spot?: Argument, rate?: Argument, settings?: Argument, dividends?: Argument]>(
    "IMPCURVE",
  );
/** Any table of implied vols as a list with its forwards, spot and rates. */
export const QUOTELIST = offer<[quotes: Argument, ...Market]>("QUOTELIST");
/** A surface that is quoted by delta, as a table of quotes. */
export const DELTAQUOTES =
  offer<[table: Argument, spot: Argument, rate: Argument, dividendYield: Argument, terms?: Argument]>(
    "DELTAQUOTES",
  );
/** The call-spread, butterfly and calendar arbitrages in the quotes. */
export const ARBCHECK = offer<[quotes: Argument, ...Market]>("ARBCHECK");
/** A local-volatility table that reprices the quotes. */
export const LOCALVOL = offer<[quotes: Argument, ...Market]>("LOCALVOL");
/** Each quote's implied volatility beside the one that `vol` gives. */
export const VOLFIT = offer<[quotes: Argument, vol: Argument, ...Market]>("VOLFIT");
