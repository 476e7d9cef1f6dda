/**
 * Fits a local-volatility table to implied vols, one column after another, through the forward equation.
 * The table is the model: any positive σ gives prices free of arbitrage, and no quote is ever differentiated.
 */
import { InputError, show } from "../../failure";
import { median } from "../../math/statistics";
import { HIGHEST_VOL } from "./bounds";
import { fitColumn } from "./column";
import type { Fitted } from "./column-model";
import { chooseKnots } from "./knots";
import { scatterOf } from "./noise";
import type { CalibrationRequest, ColumnPlan, Fit } from "./request";
import { tableOf } from "./table";
import { columnTargets, groupByExpiry } from "./targets";

function plansOf({ quotes }: CalibrationRequest): ColumnPlan[] {
  const groups = groupByExpiry(quotes);
  const knots = chooseKnots(groups.map((group) => group.map((index) => quotes[index])));
  return groups.map((group, i) => ({ group, knots: knots[i] }));
}

export function fitQuotes(request: CalibrationRequest): Fit {
  const { quotes, carry, smoothness } = request;
  const usual = median(quotes.map(({ vol }) => vol));
  if (usual > HIGHEST_VOL)
    throw new InputError(
      `quotes have a median vol of ${show(100 * usual)}%, and a fitted local vol stays under 500%. Check their units.`,
    );
  const plans = plansOf(request);
  const targets = plans.map(({ group }) => columnTargets(quotes, group, carry));
  const scatter = scatterOf(targets);
  let before: Fitted | null = null;
  const columns = targets.map((each, i) => {
    if (each === null) return null;
    const { column, end } = fitColumn(carry, each, plans[i].knots, before, {
      smoothness,
      scatter: scatter[i],
    });
    before = end;
    return column;
  });
  return { request, table: tableOf(request, plans, columns), plans, columns };
}
