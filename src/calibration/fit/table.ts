/** The table of a fit. */
import { NoAnswerError, show } from "../../failure";
import { distinct } from "../../forward";
import { columnVol } from "../../market/local-table";
import type { TableVol, VolColumn } from "../../market/volatility";
import { leastBy } from "../../math/statistics";
import { HIGHEST_VOL, volsOf } from "./bounds";
import type { CalibrationRequest, ColumnPlan, FittedColumn } from "./request";
import { distanceOf } from "./targets";

/** When every quote is too far out to have a price, this one's vol holds everywhere. */
export function nearestQuote({ quotes, carry }: CalibrationRequest): number {
  return leastBy([...quotes.keys()], (i) => (quotes[i].expiry > 0 ? distanceOf(quotes[i], carry) : Infinity));
}

/** σ at the column's own knots. */
export function ownColumn({ frame, unknowns }: FittedColumn): VolColumn {
  return { levels: frame.knots, vols: volsOf(unknowns, frame.bounds) };
}

/** Each column gets a value at every plan's knots, which changes nothing of σ and leaves the table no blanks. */
export function tableOf(
  request: CalibrationRequest,
  plans: readonly ColumnPlan[],
  columns: readonly (FittedColumn | null)[],
): TableVol {
  const levels = distinct(plans.flatMap(({ knots }) => knots));
  const fitted = columns.filter((column) => column !== null);
  if (fitted.length === 0) {
    const { expiry, vol } = request.quotes[nearestQuote(request)];
    return {
      kind: "table",
      times: [expiry],
      columns: [{ levels, vols: levels.map(() => Math.min(vol, HIGHEST_VOL)) }],
    };
  }
  const lost = fitted.find(({ unknowns }) => !unknowns.every(Number.isFinite));
  if (lost)
    throw new NoAnswerError(
      `The fit found no local vol for the quotes at expiry ${show(lost.time)}. Check them, or leave them out.`,
    );
  return {
    kind: "table",
    times: fitted.map(({ time }) => time),
    columns: fitted
      .map(ownColumn)
      .map((own) => ({ levels, vols: levels.map((level) => columnVol(own, level)) })),
  };
}
