/** Fits the quotes in `vol` for each different market of a book. */
import { InputError, isFailure, type Outcome, toFailure } from "../../src/failure";
import type { Block } from "../cells/values";
import type { Engine } from "../engine/engine";
import type { Beside } from "../fitting/quote-reader";
import { type QuotedVol, VolQuotes } from "../fitting/vol-quotes";
import { checkMoves, LIMITS } from "../limits";
import type { QuoteLayout } from "../market/vol";
import type { Shape } from "./broadcast";

/** The table's cells, summed over its calibrations. */
const MAX_CALIBRATED_CELLS = 1_000_000;

/** The surface for each cell of `shape`, or the reason why that cell has none. */
export async function calibrateEach(
  block: Block,
  layout: QuoteLayout,
  { rows, columns }: Shape,
  engine: Engine,
  marketAt: (row: number, column: number) => Beside,
): Promise<Outcome<QuotedVol>[][]> {
  const limit = Math.min(
    LIMITS.calibrations,
    Math.floor(MAX_CALIBRATED_CELLS / (block.length * block[0].length)),
  );
  const quotes = new VolQuotes(block, layout);
  const [markets, fits] = [new Map<string, Beside>(), new Set<string>()];
  const keyAt = (row: number, column: number): Outcome<string> => {
    try {
      const market = marketAt(row, column);
      const key = quotes.surfaceKey(market);
      fits.add(quotes.fitKey(market));
      markets.set(key, market);
      return key;
    } catch (error) {
      return toFailure(error);
    }
  };
  const keys = Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) => {
      const key = keyAt(row, column);
      if (layout === "term structure") return key;
      checkMoves(markets.size);
      if (fits.size <= limit) return key;
      throw new InputError(
        `vol is ${layout === "implied" ? "an implied table" : "a quote list"}, which is calibrated for each different spot, rate and yield, and the limit ` +
          `is ${limit} in one call. Calibrate it once with LOCALVOL, and give that table as vol.`,
      );
    }),
  );
  quotes.checkSpots([...markets.values()]);
  const calibrate = async ([key, market]: [string, Beside]): Promise<[string, Outcome<QuotedVol>]> => [
    key,
    await quotes.at(market, engine).catch(toFailure),
  ];
  const surfaces = new Map(await Promise.all([...markets].map(calibrate)));
  return keys.map((line) =>
    line.map((key) => (isFailure(key) ? key : (surfaces.get(key) as Outcome<QuotedVol>))),
  );
}
