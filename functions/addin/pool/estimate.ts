/** Guesses how long a solve will take, in node-steps, to size batches and to keep slow solves apart. */
import { DEFAULT_METHOD } from "../../../src/requests/method";
import type { ImpliedVolRequest, PriceRequest } from "../../../src/requests/requests";
import { requestWork, solveWork } from "../../book/work";
import type { TaskKind } from "../../engine/tasks";

const PLAIN_PRICE = solveWork(DEFAULT_METHOD, 0);

/** About 10 ms. That keeps the SIMD lanes full, and nothing waits long behind it. */
export const BATCH_WORK = 256 * PLAIN_PRICE;
/** About a quarter of a second. */
export const SLOW_WORK = 25 * BATCH_WORK;

/** The prices that one input is worth. A kind that is not listed fills a batch by itself. */
const PRICES: Partial<Record<TaskKind, number>> = {
  price: 1,
  measures: 4,
  impliedVol: 2,
  closedFormPrice: 0.25,
  closedFormGreeks: 0.25,
  deltaStrike: 0.25,
};

export function estimateWork(kind: TaskKind, input: unknown): number {
  const { method, terms, market, carry } = input as Partial<PriceRequest & ImpliedVolRequest>;
  const priced = market ?? (carry && { ...carry, vol: 0 });
  const solve =
    terms && priced && method
      ? requestWork({ terms, market: priced, method })
      : solveWork(method ?? DEFAULT_METHOD, 0);
  const prices = PRICES[kind];
  return prices ? prices * solve : Math.max(solve, BATCH_WORK);
}
