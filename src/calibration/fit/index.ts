/**
 * Fits a local-volatility table to implied vols, one column after another, through the forward equation.
 * The table is the model: any positive σ gives prices free of arbitrage, and no quote is ever differentiated.
 */
import { InputError, show } from "../../failure";
import { columnVol } from "../../market/local-table";
import { forward } from "../../market/market";
import type { TableVol, VolColumn } from "../../market/volatility";
import { leastBy, median } from "../../math/statistics";
import { distinct } from "../../forward";
import { fitColumn, HIGHEST_VOL } from "./column";
import type { Fitted } from "./column-model";
import { chooseKnots } from "./knots";
import { scatterOf } from "./noise";
import type { CalibrationRequest } from "./request";
import { columnTargets } from "./targets";

/** When every quote is too far out to have a price, the vol of the nearest holds everywhere. */
function flatTable({ quotes, carry }: CalibrationRequest): TableVol {
  const nearest = leastBy(
    quotes,
    ({ expiry, strike, vol }) =>
      Math.abs(Math.log(strike / forward(carry, expiry))) / (vol * Math.sqrt(expiry)),
  );
  const vols = [Math.min(nearest.vol, HIGHEST_VOL)];
  return { kind: "table", times: [nearest.expiry], columns: [{ levels: [nearest.strike], vols }] };
}

/** Gives every column a value at every level, which changes nothing of σ and leaves the table no blanks. */
function fill(columns: readonly VolColumn[]): VolColumn[] {
  const levels = distinct(columns.flatMap((column) => column.levels));
  return columns.map((column) => ({ levels, vols: levels.map((level) => columnVol(column, level)) }));
}

/** Every column of the result has the same levels. */
export function calibrate(request: CalibrationRequest): TableVol {
  const { quotes, carry, smoothness } = request;
  const usual = median(quotes.map(({ vol }) => vol));
  if (usual > HIGHEST_VOL)
    throw new InputError(
      `quotes have a median vol of ${show(100 * usual)}%, and a fitted local vol stays under 500%. Check their units.`,
    );
  const targets = columnTargets(quotes, carry);
  if (targets.length === 0) return flatTable(request);

  const scatter = scatterOf(targets);
  let before: Fitted | null = null;
  const columns = chooseKnots(targets).map((levels, i): VolColumn => {
    const { logVols, end } = fitColumn(carry, targets[i], levels, before, {
      smoothness,
      scatter: scatter[i],
    });
    before = end;
    return { levels, vols: Array.from(logVols, Math.exp) };
  });
  return { kind: "table", times: targets.map(({ time }) => time), columns: fill(columns) };
}
