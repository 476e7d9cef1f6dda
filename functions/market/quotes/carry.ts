/** The market of a quote table: what the arguments give, and the rest from the table's own columns. */
import {
  checkSpot,
  impliedYield,
  spotFromForward,
  type ForwardPoint,
} from "../../../src/calibration/implied-yield";
import { InputError, show } from "../../../src/failure";
import { type Conventions, settledCarry } from "../../../src/market/conventions";
import type { Curve } from "../../../src/market/curve";
import { forward, type Carry, type Dividend } from "../../../src/market/market";
import { groupBy, median } from "../../../src/math/statistics";
import { checkUnderlying } from "../conventions";
import { refuseLostRate } from "../curve";
import type { Entry, StatedCarry } from "./entries";

/** null for an argument that was left out. */
export interface GivenCarry {
  readonly spot: number | null;
  readonly rate: Curve | null;
  readonly yield: Curve | null;
  readonly dividends: readonly Dividend[];
}

const FORWARD_TOLERANCE = 0.0025;

/** One column's value at each expiry that has one. `entries` ascend in expiry. */
function column(
  entries: readonly Entry[],
  field: keyof StatedCarry,
  name: string,
): { expiry: number; value: number }[] {
  const stating = entries.filter(({ stated }) => stated?.[field] !== undefined);
  return [...groupBy(stating, ({ expiry }) => expiry)].map(([expiry, rows]) => {
    // A blank rate can arrive as 0, so a 0 beside another value is a blank.
    const values = rows.map(({ stated }) => stated?.[field] ?? 0).filter((value) => value !== 0);
    const value = values.length > 0 ? median(values) : 0;
    const scale = field === "forward" || field === "spot" ? value : 1;
    const odd = values.find((other) => Math.abs(other - value) > FORWARD_TOLERANCE * scale);
    if (odd === undefined) return { expiry, value };
    throw new InputError(
      `${name} has both ${show(value)} and ${show(odd)} as the ${field} at expiry ${show(expiry)}. Give one ${field} for each expiry.`,
    );
  });
}

export function statedForwards(entries: readonly Entry[], name: string): ForwardPoint[] {
  return column(entries, "forward", name).map(({ expiry, value }) => ({ expiry, forward: value }));
}

export const isOnFuture = (conventions: Conventions | null): boolean =>
  conventions !== null && conventions.underlying !== "spot";

/** A future's price is its forward, whatever spot was inferred for the table by discounting that. */
export function statedSpot(entries: readonly Entry[], isFuture: boolean, name: string): number | null {
  const first = (field: "forward" | "spot"): number | undefined => column(entries, field, name).at(0)?.value;
  return (isFuture ? first("forward") : undefined) ?? first("spot") ?? null;
}

function statedCurve(entries: readonly Entry[], field: "rate" | "yield", name: string): Curve | null {
  const points = column(entries, field, name);
  if (points.length === 0) return null;
  if (points.every(({ value }) => value === points[0].value)) return points[0].value;
  const curve = { times: points.map(({ expiry }) => expiry), zeroRates: points.map(({ value }) => value) };
  refuseLostRate(curve, field);
  return curve;
}

function checkForwards(
  forwards: readonly ForwardPoint[],
  carry: Carry,
  name: string,
  isFuture: boolean,
): void {
  for (const point of forwards) {
    const given = forward(carry, point.expiry);
    if (Math.abs(given / point.forward - 1) <= FORWARD_TOLERANCE) continue;
    const clash = isFuture
      ? `a future's forward is its own price, ${show(given)}. Keep the quotes on one future, or set "underlying=spot".`
      : `spot, rate, yield and dividends give ${show(given)}. Use IMPCURVE of the quotes as the rate and the yield.`;
    throw new InputError(
      `${name} has the forward ${show(point.forward)} at expiry ${show(point.expiry)}, but ${clash}`,
    );
  }
}

/** The arguments as of settlement. A table's own columns are continuous, and as of settlement already. */
function settledArguments(
  given: GivenCarry,
  conventions: Conventions,
  entries: readonly Entry[],
): GivenCarry {
  checkUnderlying(conventions, given);
  const quoted = { spot: 1, rate: given.rate ?? 0, yield: given.yield ?? 0, dividends: given.dividends };
  const settled = settledCarry(quoted, conventions, [...new Set(entries.map(({ expiry }) => expiry))]);
  const hasRate = given.rate !== null || conventions.underlying === "margined future";
  return {
    ...given,
    rate: hasRate ? settled.rate : null,
    yield: given.yield === null ? null : settled.yield,
  };
}

/** `entries` ascend in expiry. The result is as of settlement, on continuous curves. */
export function carryOf(
  entries: readonly Entry[],
  asQuoted: GivenCarry,
  conventions: Conventions | null,
  name: string,
): Carry {
  const given = conventions ? settledArguments(asQuoted, conventions, entries) : asQuoted;
  const { dividends } = given;
  const forwards = statedForwards(entries, name);
  const isFuture = isOnFuture(conventions);
  const knownSpot = given.spot ?? statedSpot(entries, isFuture, name);
  if (knownSpot === null && forwards.length === 0) {
    throw new InputError("spot is missing, and the quotes have no spot or forward column. Give the spot.");
  }
  const rate = given.rate ?? statedCurve(entries, "rate", name);
  if (rate === null)
    throw new InputError(
      "rate is missing, and the quotes have no rate column. Give the rate, even if it is 0.",
    );
  const statedYield = isFuture
    ? rate
    : (given.yield ?? (forwards.length > 0 ? null : (statedCurve(entries, "yield", name) ?? 0)));
  const spot = knownSpot ?? spotFromForward(forwards[0], { rate, yield: statedYield ?? 0, dividends });
  if (!(spot > 0 && spot < Infinity))
    throw new InputError(
      "spot is missing, and the dividends leave no forward to infer it from. Give the spot.",
    );
  if (statedYield === null) {
    checkSpot(spot, forwards[0], "quotes");
    return { spot, rate, yield: impliedYield({ spot, rate, dividends }, forwards), dividends };
  }
  const carry = { spot, rate, yield: statedYield, dividends };
  checkForwards(forwards, carry, name, isFuture);
  return carry;
}
