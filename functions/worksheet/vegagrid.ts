/** VEGAGRID: a position's vega to the quotes, by strike and expiry. */
import { InputError, show, unwrap } from "../../src/failure";
import { SAME_TIME } from "../../src/market/market";
import { countBelow } from "../../src/math/search";
import { roundLevels } from "../../src/risk/buckets";
import { typicalVol } from "../../src/risk/scales";
import type { Holding } from "../book/book";
import { holdingsOf, readPosition } from "../book/position";
import { checkBookWork } from "../book/work";
import type { Block } from "../cells/values";
import type { QuotedVol } from "../fitting/vol-quotes";
import { checkResultSize } from "../limits";
import { bucketVegas } from "../risk/bucket-vegas";
import { readOptions } from "../settings/read";
import { isLeftOut, onlyCell } from "../tables/block";
import { type Axis, layOutGrid, readExpiries, readStrikes, valuesOf } from "./common/axis";
import type { WorksheetFunction } from "./common/declaration";
import { positionParameters } from "./common/parameters";

const SOLVES = 10;
/** The default strikes reach this many standard deviations from the spot, and this many beyond a strike or a barrier. */
const AROUND_SPOT = 1.5;
const AROUND_LEVEL = 0.5;

function defaultStrikes(holdings: readonly Holding[], { surface }: QuotedVol): number[] {
  const { spot } = holdings[0].request.market;
  if (surface.fit === null) return [spot];
  let [lowest, highest] = [spot, spot];
  for (const { terms } of holdings.map(({ request }) => request)) {
    const deviation = typicalVol(surface.quotes, spot, terms.expiry) * Math.sqrt(terms.expiry);
    const levels = [terms.strike, terms.barrier?.lower, terms.barrier?.upper].filter(
      (level) => level && level < Infinity,
    ) as number[];
    const ends = (sign: number): number[] => [
      spot * Math.exp(sign * AROUND_SPOT * deviation),
      ...levels.map((level) => level * Math.exp(sign * AROUND_LEVEL * deviation)),
    ];
    [lowest, highest] = [Math.min(lowest, ...ends(-1)), Math.max(highest, ...ends(1))];
  }
  const strikes = surface.quotes.map(({ strike }) => strike).sort((a, b) => a - b);
  const within = (level: number): number =>
    Math.min(Math.max(level, strikes[0]), strikes[strikes.length - 1]);
  return roundLevels(within(lowest), within(highest));
}

/** A bad or repeated bucket would hand its vega to its neighbours, so it spoils the whole grid. */
function bucketsOf(axis: Axis, name: string): number[] {
  const buckets = axis.flatMap((entry) => (entry === null ? [] : [unwrap(entry)])).sort((a, b) => a - b);
  const twin = buckets.find((bucket, i) => bucket - buckets[i - 1] <= SAME_TIME * bucket);
  if (twin === undefined) return buckets;
  throw new InputError(`${name} has ${show(twin)} twice. Keep one.`);
}

/** Buckets that are all this many times above or below the spot are shares of it that have lost their percent sign. */
const FURTHEST_BUCKETS = 20;

function checkNear(strikes: readonly number[], spot: number): void {
  const [lowest, highest] = [strikes[0], strikes[strikes.length - 1]];
  if (lowest === highest || (highest * FURTHEST_BUCKETS > spot && lowest < FURTHEST_BUCKETS * spot)) return;
  throw new InputError(
    `strikes runs from ${show(lowest)} to ${show(highest)}, nowhere near the spot, ${show(spot)}. Give prices, or text such as "90%".`,
  );
}

/** No quote expires today, so a 0 is a blank. */
const blankIfZero = (entry: Axis[number]): Axis[number] => (entry === 0 ? null : entry);
const isGiven = (block: Block | null): block is Block => !isLeftOut(block);

export const VEGAGRID: WorksheetFunction = {
  name: "VEGAGRID",
  description: "A position's vega to the quotes, as a strike × expiry grid",
  parameters: [
    ...positionParameters(),
    {
      name: "strikes",
      description: 'The buckets, as prices or text such as "90%". Default: round levels that span the risk',
      optional: true,
    },
    {
      name: "expiries",
      description: "The buckets, as years, tenors or dates. Default: those of the quotes",
      optional: true,
    },
  ],
  async calculate(args, engine) {
    onlyCell(args[1] as Block, "spot");
    const position = readPosition(args);
    if (!position.book.needsCalibration) {
      throw new InputError(
        "vol has no quotes for the vega to fall on. Give a quote list, such as OPTIONCHAIN's result, or an implied table.",
      );
    }
    checkBookWork(position.book, () => SOLVES);
    await position.book.calibrate(engine);
    const holdings = holdingsOf(position);
    const quotes = holdings[0].quotes as QuotedVol;
    const { spot } = holdings[0].request.market;
    const [strikeCells, expiryCells] = args.slice(7);
    const strikes =
      (isGiven(strikeCells) && readStrikes(strikeCells, spot)) || defaultStrikes(holdings, quotes);
    const expiries =
      (isGiven(expiryCells) &&
        readExpiries(expiryCells, readOptions(args[5]).get("today"))?.map(blankIfZero)) ||
      quotes.expiries;
    checkResultSize(strikes.length + 1, expiries.length + 1);

    const buckets = { strikes: bucketsOf(strikes, "strikes"), expiries: bucketsOf(expiries, "expiries") };
    checkNear(buckets.strikes, spot);
    const vegas = await bucketVegas(holdings, position.legs.quantities, buckets, engine);
    const rows = valuesOf(strikes).map((strike) => countBelow(buckets.strikes, strike));
    const columns = valuesOf(expiries).map((expiry) => countBelow(buckets.expiries, expiry));
    return layOutGrid(
      "vega/1% K\\T",
      strikes,
      expiries,
      (row, column) => vegas[rows[row] * columns.length + columns[column]] / 100,
    );
  },
};
