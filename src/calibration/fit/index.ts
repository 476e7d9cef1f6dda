/**
 * Fits a local-volatility table to implied vols, one column after another, through the forward equation.
 * The table is the model: any positive σ gives prices free of arbitrage, and no quote is ever differentiated.
 */
import { InputError, show } from "../../failure";
import { columnVol } from "../../market/local-table";
import { forward, type Carry } from "../../market/market";
import type { TableVol, VolColumn } from "../../market/volatility";
import { leastBy, median } from "../../math/statistics";
import { distinct } from "../../forward";
import type { Quote } from "../quotes";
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

/** A fitted table, with what it takes to carry it to a moved market. It is plain data. */
export interface Fit {
  readonly request: CalibrationRequest;
  readonly table: TableVol;
}

export function fitQuotes(request: CalibrationRequest): Fit {
  return { request, table: calibrate(request) };
}

/** The table of a moved market. `quotes[i]` is the fit's quote i, moved; one with an expiry of 0 or less is gone. */
export function moveFit({ request }: Fit, quotes: readonly Quote[], carry: Carry): TableVol {
  return calibrate({ ...request, quotes: quotes.filter(({ expiry }) => expiry > 0), carry });
}

/** A price's derivative by each quote's vol, from those by ln σ at the table's points, by column and then level. */
export function quoteSensitivities(fit: Fit, byLogVol: ArrayLike<number>): Float64Array {
  const { quotes, carry } = fit.request;
  const { levels } = fit.table.columns[0];
  const change = (index: number, bump: number): number => {
    const moved = quotes.map((quote, i) => (i === index ? { ...quote, vol: quote.vol + bump } : quote));
    return moveFit(fit, moved, carry)
      .columns.flatMap((column) => levels.map((level) => Math.log(columnVol(column, level))))
      .reduce((sum, logVol, point) => sum + logVol * byLogVol[point], 0);
  };
  return Float64Array.from(quotes, (_, i) => (change(i, 1e-3) - change(i, -1e-3)) / 2e-3);
}
