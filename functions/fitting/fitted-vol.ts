/** The `vol` argument, ready to price with: quotes are fitted first, on the engine. */
import type { Quote } from "../../src/calibration/quotes";
import type { Carry } from "../../src/market/market";
import type { TableVol, Volatility } from "../../src/market/volatility";
import { onlyCell } from "../tables/block";
import type { Block } from "../cells/values";
import type { Engine } from "../engine/engine";
import { readLocalTable } from "../market/local-table";
import { readVolQuotes } from "../market/quotes";
import { checkVolUnits, readVolCell, volLayout } from "../market/vol";
import type { Options } from "../settings/read";

/** The time at which a formula's units are checked, where there is no one expiry: a day from now. */
const SOON = 1 / 365;

/** The fit behind LOCALVOL and behind an `implied` table. Cells with the same quotes and market share one. */
export function calibrate(
  quotes: Quote[],
  carry: Carry,
  settings: Options,
  engine: Engine,
): Promise<TableVol> {
  return engine.shared("calibrate", { quotes, carry, smoothness: settings.get("smoothness") ?? null });
}

export async function calibratedVol(
  block: Block,
  carry: Carry,
  settings: Options,
  engine: Engine,
): Promise<TableVol> {
  return calibrate(readVolQuotes(block, carry, settings.get("today")), carry, settings, engine);
}

/** A number, a formula, a `local` table, or an `implied` table calibrated to this market. */
export async function readMarketVol(
  block: Block,
  carry: Carry,
  options: Options,
  engine: Engine,
): Promise<Volatility> {
  const layout = volLayout(block);
  if (layout === "implied") return calibratedVol(block, carry, options, engine);
  const vol =
    layout === "local" ? readLocalTable(block, options.get("today")) : readVolCell(onlyCell(block, "vol"));
  if (typeof vol !== "number") checkVolUnits(vol, carry.spot, SOON);
  return vol;
}
