/**
 * Rho and phi to a curve of simple or annual rates. Adding to every quoted point moves the near continuous rates more
 * than the far. The solver's Greeks give the parallel part of that, which is all that a plain European feels. The
 * rest is a tilt, and is found from two more prices under today's σ.
 */
import { layeredName } from "../../src/contracts/terms";
import { isFailure, type Outcome } from "../../src/failure";
import { accrued, type Curve, curveBreaks } from "../../src/market/curve";
import { tiltOf } from "../../src/market/quotation";
import type { Measure, Measures, PriceRequest } from "../../src/requests/requests";
import type { Holding } from "../book/book";
import type { Engine } from "../engine/engine";
import { measureAll, type Measured } from "./measure";
import { holdsQuotes, liveTerms } from "./moved";

const CURVES = { rho: "rate", phi: "yield" } as const;
/** The most that a bump changes the interest to any date. */
const BUMP = 1e-3;
/** A tilt that is under this share of the parallel part is lost in its error. */
const NEGLIGIBLE = 1e-5;

interface Tilt {
  readonly index: number;
  readonly greek: keyof typeof CURVES;
  readonly step: number;
  /** Up, and then down. */
  readonly requests: readonly PriceRequest[];
}

function feelsTilts(holding: Holding): boolean {
  const { terms, market } = holding.request;
  if (liveTerms(holding) === null) return false;
  if (terms.exercise !== "european" || terms.barrier || layeredName(terms)) return true;
  return market.dividends.length > 0 || (typeof market.vol !== "number" && !holdsQuotes(holding));
}

function tilted(curve: Curve, tilt: Curve, step: number, expiry: number): Curve {
  const breaks = [curve, tilt].flatMap(curveBreaks).filter((time) => time < expiry);
  const times = [...new Set([...breaks, expiry])].sort((a, b) => a - b);
  return {
    times,
    zeroRates: times.map((time) => (accrued(curve, time) + step * accrued(tilt, time)) / time),
  };
}

function tiltsOf(holding: Holding, index: number, measures: readonly Measure[]): Tilt[] {
  const { request, quotation } = holding;
  if (quotation === null || !feelsTilts(holding)) return [];
  const { market, terms } = request;
  return (["rho", "phi"] as const).flatMap((greek) => {
    if (!measures.includes(greek)) return [];
    const tilt = tiltOf(quotation, CURVES[greek], terms.expiry);
    const size = curveBreaks(tilt)
      .filter((time) => time < terms.expiry)
      .reduce((most, time) => Math.max(most, Math.abs(accrued(tilt, time))), 0);
    if (size <= NEGLIGIBLE * terms.expiry) return [];
    const step = BUMP / size;
    const names = quotation.conventions.underlying === "spot" ? [CURVES[greek]] : Object.values(CURVES);
    const requests = [step, -step].map((by) => {
      const curves = names.map((name) => [name, tilted(market[name], tilt, by, terms.expiry)]);
      return { ...request, market: { ...market, ...Object.fromEntries(curves) } };
    });
    return [{ index, greek, step, requests }];
  });
}

/** As `measureAll`, with rho and phi for a change in every quoted point of a curve. */
export async function measureWithTilts(
  count: number,
  holdingAt: (index: number) => Holding | null,
  measuresAt: (index: number) => readonly Measure[],
  engine: Engine,
): Promise<Measured> {
  const tilts: Tilt[] = [];
  const noting = (index: number): Holding | null => {
    const holding = holdingAt(index);
    if (holding?.quotation) tilts.push(...tiltsOf(holding, index, measuresAt(index)));
    return holding;
  };
  const measured = await measureAll(count, noting, measuresAt, engine);
  if (tilts.length === 0) return measured;
  const prices = await engine.map("price", 2 * tilts.length, (i) => tilts[i >> 1].requests[i % 2]);
  const outcomes = [...measured];
  tilts.forEach(({ index, greek, step }, i) => {
    const sums = outcomes[index] as Outcome<Measures>;
    const [up, down] = prices.slice(2 * i, 2 * i + 2) as Outcome<number>[];
    if (isFailure(sums)) return;
    if (isFailure(up) || isFailure(down)) outcomes[index] = [up, down].find(isFailure) ?? null;
    else outcomes[index] = { ...sums, [greek]: (sums[greek] ?? 0) + (up - down) / (2 * step) };
  });
  return outcomes;
}
