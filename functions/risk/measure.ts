/** The measures of many options. Greeks come from the solver, or from moved markets where the quotes stay put. */
import { isFailure, type Outcome, toFailure, unwrap } from "../../src/failure";
import type { Pull, Pulls } from "../../src/market/conventions";
import type { AutoMethod } from "../../src/requests/method";
import type { Measure, Measures, PriceRequest } from "../../src/requests/requests";
import { isStill } from "../../src/risk/move";
import { scalesOf } from "../../src/risk/scales";
import { type Greek, isGreek, stencilFor } from "../../src/risk/stencil";
import type { Holding } from "../book/book";
import type { Engine } from "../engine/engine";
import { holdsQuotes, liveTerms, movedHolding, stepping } from "./moved";

export type Measured = readonly (Outcome<Measures> | null)[];

interface Bumped {
  readonly index: number;
  readonly holding: Holding;
  readonly greeks: readonly Greek[];
}

/** One price in the sum for a Greek. It has no request where it is today's own price. */
interface Summand {
  readonly index: number;
  readonly greek: Greek;
  readonly weight: number;
  readonly place: number | null;
}

const PULLED = ["rho", "phi", "theta"] as const;

/** With the solver's rho and phi, where a convention mixes them into another Greek. */
function withPulls(measures: readonly Measure[], pulls: Pulls | null): readonly Measure[] {
  if (pulls === null) return measures;
  const used = PULLED.filter((greek) => measures.includes(greek)).map((greek) => pulls[greek]);
  const needs = (curve: keyof Pull, greek: Measure): Measure[] =>
    used.some((pull) => pull[curve] !== 0) ? [greek] : [];
  return [...new Set([...measures, ...needs("rate", "rho"), ...needs("yield", "phi")])];
}

/** The Greeks of the market as it was quoted. */
export function asQuoted(
  measures: Outcome<Measures> | null,
  pulls: Pulls | undefined,
): Outcome<Measures> | null {
  if (!pulls || measures === null || isFailure(measures)) return measures;
  const { rho = 0, phi = 0, theta = 0 } = measures;
  const by = (pull: Pull): number => pull.rate * rho + pull.yield * phi;
  return { ...measures, rho: by(pulls.rho), phi: by(pulls.phi), theta: theta + by(pulls.theta) };
}

function tightened(method: AutoMethod, factor: number): AutoMethod {
  return factor === 1 ? method : { ...method, tolerance: factor * method.tolerance, strict: false };
}

/** Adds the Greeks against the quotes to `outcomes`, which hold today's prices. */
async function addBumped(
  all: readonly Bumped[],
  outcomes: (Outcome<Measures> | null)[],
  engine: Engine,
): Promise<void> {
  const summands: Summand[] = [];
  const pending: Promise<Outcome<PriceRequest>>[] = [];
  for (const { index, holding, greeks } of all) {
    const [terms, quotes] = [liveTerms(holding), holding.quotes?.surface.quotes];
    if (isFailure(outcomes[index]) || !terms || !quotes) continue;
    const { terms: sums, tightening } = stencilFor(greeks, scalesOf(terms, holding.request.market, quotes));
    const places = new Map<string, number>();
    const today = holding.request.method;
    const method =
      today.scheme === "auto"
        ? tightened(today, tightening)
        : await engine.one("heldGrid", { ...holding.request, method: today });
    for (const [greek, parts] of sums) {
      for (const { move, weight } of parts) {
        const [key, isToday] = [Object.values(move).join(), isStill(move) && method === today];
        if (!isToday && !places.has(key)) {
          places.set(key, pending.length);
          pending.push(
            movedHolding(holding, move, stepping).then(({ request }) => ({ ...request, method }), toFailure),
          );
        }
        summands.push({ index, greek, weight, place: places.get(key) ?? null });
      }
    }
  }
  const requests = await Promise.all(pending);
  const prices = await engine.map("price", requests.length, (place) => unwrap(requests[place]));
  for (const { index, greek, weight, place } of summands) {
    const sums = outcomes[index] as Outcome<Measures>;
    if (isFailure(sums)) continue;
    const price = (place === null ? sums.price : prices[place]) as Outcome<number>;
    outcomes[index] = isFailure(price) ? price : { ...sums, [greek]: (sums[greek] ?? 0) + weight * price };
  }
}

/** `holdingAt` is called as `Engine.map` calls for an input. An option that is asked for nothing gives null. */
export async function measureAll(
  count: number,
  holdingAt: (index: number) => Holding | null,
  measuresAt: (index: number) => readonly Measure[],
  engine: Engine,
): Promise<Measured> {
  const bumped: Bumped[] = [];
  const pulled = new Map<number, Pulls>();
  const outcomes = await engine.map("measures", count, (index) => {
    const holding = measuresAt(index).length > 0 ? holdingAt(index) : null;
    if (holding === null) return null;
    if (holding.pulls) pulled.set(index, holding.pulls);
    let measures = withPulls(measuresAt(index), holding.pulls);
    if (holdsQuotes(holding) && measures.some(isGreek) && liveTerms(holding)) {
      bumped.push({ index, holding, greeks: measures.filter(isGreek) });
      measures = ["price", ...measures.filter((measure) => !isGreek(measure))];
    }
    const { terms, market, method } = holding.request;
    return { terms, market, method, measures };
  });
  for (const { index, greeks } of bumped) {
    const outcome = outcomes[index] as Outcome<Measures>;
    // A named scheme gives some Greeks unasked, and those are of a frozen σ.
    if (!isFailure(outcome))
      outcomes[index] = { ...outcome, ...Object.fromEntries(greeks.map((greek) => [greek, 0])) };
  }
  if (bumped.length > 0) await addBumped(bumped, outcomes, engine);
  return pulled.size > 0 ? outcomes.map((outcome, index) => asQuoted(outcome, pulled.get(index))) : outcomes;
}
