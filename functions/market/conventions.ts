/** The named options that say how the market is quoted, and what they forbid. */
import { InputError, show } from "../../src/failure";
import type { Conventions } from "../../src/market/conventions";
import type { Curve } from "../../src/market/curve";
import { type Dividend, SAME_TIME } from "../../src/market/market";
import type { Options } from "../settings/read";

const NAMES = ["underlying", "rate basis", "yield basis", "settlement", "delivery"] as const;

function readAll(options: Options): Conventions | null {
  if (NAMES.every((name) => options.get(name) === undefined)) return null;
  const delivery = options.get("delivery") ?? null;
  const settlement = options.get("settlement") ?? Math.min(delivery ?? 0, 0);
  if (delivery !== null && delivery < settlement - SAME_TIME) {
    throw new InputError(
      `delivery is ${show(delivery)} years away, which is before settlement, ${show(settlement)}. Check both dates.`,
    );
  }
  // Settlement on today's date is now, and the interest from it to delivery still runs for whole days.
  const hoursGone = Math.max(-settlement, 0);
  const rateBasis = options.get("rate basis") ?? "continuous";
  return {
    underlying: options.get("underlying") ?? "spot",
    rateBasis,
    yieldBasis: options.get("yield basis") ?? rateBasis,
    settlement: settlement + hoursGone,
    delivery: delivery === null ? null : Math.max(delivery, settlement) + hoursGone,
  };
}

const known = new WeakMap<Options, Conventions | null>();

/** null where none is set, so that the curves are taken as they are. */
export function readConventions(options: Options): Conventions | null {
  if (!known.has(options)) known.set(options, readAll(options));
  return known.get(options) ?? null;
}

/** A future's price already holds its carry. */
export function checkUnderlying(
  { underlying }: Conventions,
  carry: { readonly yield: Curve | null; readonly dividends: readonly Dividend[] },
): void {
  if (underlying === "spot") return;
  const stray = carry.yield ? "yield" : carry.dividends.length > 0 ? "dividends" : null;
  if (stray === null) return;
  throw new InputError(
    `${stray} is given, but underlying is ${underlying}, whose price already holds its carry. Clear ${stray}, or set "underlying=spot".`,
  );
}
