/** The backward problems, each in a batch: what is already settled, then the default solver or a named scheme. */
import { declareContract } from "../contracts/declare";
import { startedAt, survivingTerms } from "../contracts/elapsed";
import { layeredName, type OptionTerms } from "../contracts/terms";
import { forEachInput, InputError, NoAnswerError, show, type Outcome } from "../failure";
import { calculateAll, type Calculation } from "../backward/marching/batch";
import { autoBoundary } from "../backward/boundary";
import { autoImpliedVol } from "../backward/implied";
import { autoMeasures } from "../backward/measures";
import { autoPrice } from "../backward/price";
import { ownNodes } from "../backward/value-grid";
import { risesWithVol } from "../implied/invert";
import { europeanVol } from "../implied/vanilla";
import {
  namedExerciseBoundary,
  namedImpliedVol,
  namedMeasures,
  namedPrice,
  namedValueGrid,
} from "../schemes";
import type {
  ExerciseRange,
  ImpliedVolRequest,
  Measures,
  MeasuresRequest,
  PriceRequest,
  ValueGrid,
  ValueGridRequest,
} from "../requests/requests";
import { marketAfter } from "../requests/after";
import type { NamedMethod } from "../requests/method";
import { isAutocall, parCouponFrom, parCouponRequests } from "../requests/outcomes";
import { settle } from "../requests/settled";

/** The terms, if a named scheme can take them. */
function forScheme(terms: OptionTerms, { scheme }: NamedMethod): OptionTerms {
  const layered = layeredName(terms);
  if (!layered) return terms;
  throw new InputError(
    `scheme is ${scheme}, but only the default solver prices ${layered}. Remove scheme, or add "scheme=auto" to the terms.`,
  );
}

function* price({ terms: given, market, method }: PriceRequest): Calculation<number> {
  const terms = settle(given, market.spot);
  if ("settled" in terms) return terms.settled.price;
  if (method.scheme !== "auto") return namedPrice({ terms: forScheme(terms, method), market, method });
  return (yield* autoPrice({ terms, market, method })).price;
}

function* greeks({ terms: given, market, method, measures }: MeasuresRequest): Calculation<Measures> {
  const terms = settle(given, market.spot);
  if ("settled" in terms) return terms.settled;
  if (method.scheme !== "auto")
    return namedMeasures({ terms: forScheme(terms, method), market, method, measures });
  return yield* autoMeasures({ terms, market, method, measures });
}

function* measure(request: MeasuresRequest): Calculation<Measures> {
  if (!request.measures.includes("par coupon")) return yield* greeks(request);
  const measures = request.measures.filter((name) => name !== "par coupon");
  const others = measures.length > 0 ? yield* greeks({ ...request, measures }) : {};
  if (!isAutocall(request)) return others;
  const prices: number[] = [];
  for (const trial of parCouponRequests(request)) prices.push(yield* price(trial));
  return { ...others, "par coupon": parCouponFrom(request.terms, prices) };
}

function* impliedVol(request: ImpliedVolRequest): Calculation<number> {
  const { method, carry } = request;
  const terms = settle(request.terms, carry.spot);
  if ("settled" in terms) {
    const reason =
      request.terms.expiry === 0 ? "expiry is 0" : `spot ${show(carry.spot)} has reached the barrier`;
    throw new NoAnswerError(
      `${reason}, so this contract is worth ${show(terms.settled.price)} whatever the vol.`,
    );
  }
  if (method.scheme !== "auto")
    return namedImpliedVol({ ...request, terms: forScheme(terms, method), method });
  const live = { ...request, terms, method };
  return followsBlack(live) ? europeanVol(live) : yield* autoImpliedVol(live);
}

function followsBlack({ terms, carry, method, solver }: ImpliedVolRequest): boolean {
  if (method.scheme !== "auto" || solver !== "auto" || terms.exercise !== "european" || terms.expiry === 0)
    return false;
  return (
    risesWithVol(terms) &&
    carry.dividends.every(
      ({ time, cash, fraction }) => time > terms.expiry + 1e-6 || (cash === 0 && fraction < 1),
    )
  );
}

function* exerciseBoundary({ terms: given, market, method }: PriceRequest): Calculation<ExerciseRange[]> {
  if (given.exercise === "european") {
    throw new InputError(
      'type is European, so it has no exercise boundary. Add "american" or "bermudan" to the type.',
    );
  }
  // A knock-in cannot be exercised until it has become the plain option.
  const terms = settle(given.barrier?.knock === "in" ? { ...given, barrier: null } : given, market.spot);
  if ("settled" in terms) {
    throw new NoAnswerError(
      `${given.expiry === 0 ? "expiry is 0" : "This option is knocked out"}, so it has no exercise boundary.`,
    );
  }
  if (method.scheme !== "auto") return namedExerciseBoundary({ terms, market, method });
  return yield* autoBoundary(declareContract(terms), market);
}

function valueGrid(request: ValueGridRequest): ValueGrid {
  const { terms, method, times } = request;
  if (method.scheme !== "auto")
    return namedValueGrid({ ...request, terms: forScheme(terms, method), method });
  const spots = request.spots ?? ownNodes({ ...request, method });
  // Of several spots none is today's, so a lookback that starts today starts at each.
  const termsAt = (spot: number): OptionTerms => (request.spots ? startedAt(terms, spot) : terms);
  const columns = times.map((time) => {
    const market = marketAfter(request.market, time);
    return priceOptions(
      spots.map((spot) => ({
        terms: survivingTerms(termsAt(spot), time, spot),
        market: { ...market, spot },
        method,
      })),
    );
  });
  return { spots, values: spots.map((_, row) => columns.map((column) => column[row])) };
}

export function priceOptions(requests: readonly PriceRequest[]): Outcome<number>[] {
  return calculateAll(requests, price);
}

export function measureOptions(requests: readonly MeasuresRequest[]): Outcome<Measures>[] {
  return calculateAll(requests, measure);
}

const europeanVols = forEachInput(europeanVol);

export function impliedVols(requests: readonly ImpliedVolRequest[]): Outcome<number>[] {
  // Pausing costs as much as Black's formula takes to invert, so a batch that needs no grid goes without.
  return requests.every(followsBlack) ? europeanVols(requests) : calculateAll(requests, impliedVol);
}

export function exerciseBoundaries(requests: readonly PriceRequest[]): Outcome<ExerciseRange[]>[] {
  return calculateAll(requests, exerciseBoundary);
}

export const valueGrids = forEachInput(valueGrid);
