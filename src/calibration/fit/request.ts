/** What the fit is asked, and what it answers: plain data. */
import type { Carry } from "../../market/market";
import type { TableVol, VolColumn } from "../../market/volatility";
import type { Quote } from "../quotes";

export interface CalibrationRequest {
  /** At least one, in any order. In a moved fit, those with an expiry of 0 or less are gone. */
  readonly quotes: readonly Quote[];
  readonly carry: Carry;
  /** The weight of the roughness penalty; null to choose it from the quotes' noise, expiry by expiry. */
  readonly smoothness: number | null;
}

export interface Fit {
  readonly request: CalibrationRequest;
  /** Every column has the same levels. */
  readonly table: TableVol;
  /** One for each group of quotes, whether or not the table has a column for it. */
  readonly plans: readonly ColumnPlan[];
  /** One for each plan; null where no quote is near enough to the money, or all have expired. */
  readonly columns: readonly (FittedColumn | null)[];
}

/** The choices that only strikes and expiries decide. */
export interface ColumnPlan {
  /** The places of its quotes in the request, by expiry and then strike. */
  readonly group: readonly number[];
  readonly knots: readonly number[];
}

/** Of ln σ. */
export interface Bounds {
  readonly lowest: number;
  readonly highest: number;
}

/** What a column's model is made from, besides the market. */
export interface Frame {
  readonly knots: readonly number[];
  readonly bounds: Bounds;
  /** The grid is laid out for this column, and serves any that is not far from it. */
  readonly layout: VolColumn;
  /** The change in ln F since then. */
  readonly drift: number;
  /** The time steps of the grid's coarser level. */
  readonly steps: number;
}

/** A column's knots as the roughness penalty sees them. */
export interface Span {
  readonly positions: readonly number[];
  /** For each interval: 1 with quotes on both sides of it, and 0 beyond the last that counts. */
  readonly pinned: readonly number[];
}

/** What extrapolation does to the coarser grid's results, at each quote. */
export interface Corrections {
  /** It multiplies the price by these. */
  readonly factors: readonly number[];
  /** It adds these to what dividends that ruin take from the mean. */
  readonly shortfalls: readonly number[];
}

export interface FittedColumn {
  /** It holds between these times. */
  readonly start: number;
  readonly time: number;
  /** The vol around the money. */
  readonly vol: number;
  readonly frame: Frame;
  readonly span: Span;
  /** The weight of the roughness of a change to it. */
  readonly stiffness: number;
  /** At each knot: ln σ, except near a bound. */
  readonly unknowns: readonly number[];
  /** For each quote that counts: its place in the request, the weight of its squared error, and the model's vol. */
  readonly indexes: readonly number[];
  readonly weights: readonly number[];
  readonly vols: readonly number[];
  readonly corrections: Corrections;
}
