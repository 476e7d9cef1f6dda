/** Calibrates an `implied` table once for each different market of a book. */
import { InputError, isFailure, type Outcome, toFailure } from "../../src/failure";
import type { Carry } from "../../src/market/market";
import type { TableVol } from "../../src/market/volatility";
import type { Block } from "../cells/values";
import type { Engine } from "../engine/engine";
import { LIMITS } from "../limits";
import type { Options } from "../settings/read";
import { calibratedVol } from "../fitting/fitted-vol";
import type { Shape } from "./broadcast";

interface Setting {
  readonly carry: Carry;
  readonly options: Options;
}

/** The table's cells, summed over its calibrations. */
const MAX_CALIBRATED_CELLS = 1_000_000;

/** Curves and dividends are the same across a book for one `today`, so that stands for them. */
function marketKey({ carry, options }: Setting): string {
  const flat = [carry.rate, carry.yield].map((curve) => (typeof curve === "number" ? curve : "curve"));
  return [carry.spot, ...flat, options.get("today"), options.get("smoothness")].join();
}

/** The local table for each cell of `shape`, or the reason why that cell has none. */
export async function calibrateEach(
  quotes: Block,
  { rows, columns }: Shape,
  engine: Engine,
  settingAt: (row: number, column: number) => Setting,
): Promise<Outcome<TableVol>[][]> {
  const limit = Math.min(
    LIMITS.calibrations,
    Math.floor(MAX_CALIBRATED_CELLS / (quotes.length * quotes[0].length)),
  );
  const markets = new Map<string, Setting>();
  const keyAt = (row: number, column: number): Outcome<string> => {
    try {
      const setting = settingAt(row, column);
      const key = marketKey(setting);
      markets.set(key, setting);
      return key;
    } catch (error) {
      return toFailure(error);
    }
  };
  const keys = Array.from({ length: rows }, (_, row) =>
    Array.from({ length: columns }, (_, column) => {
      const key = keyAt(row, column);
      if (markets.size <= limit) return key;
      throw new InputError(
        `vol is an implied table, which is calibrated for each different spot, rate and yield, and the limit ` +
          `is ${limit} in one call. Calibrate it once with LOCALVOL, and give that table as vol.`,
      );
    }),
  );
  const calibrate = async ([key, { carry, options }]: [string, Setting]): Promise<
    [string, Outcome<TableVol>]
  > => [key, await calibratedVol(quotes, carry, options, engine).catch(toFailure)];
  const tables = new Map(await Promise.all([...markets].map(calibrate)));
  return keys.map((line) =>
    line.map((key) => (isFailure(key) ? key : (tables.get(key) as Outcome<TableVol>))),
  );
}
