/** A first look at put–call parity, call − put = D·(F − K), that a minority of stale quotes cannot move. */
import { groupBy, leastBy, median } from "../../math/statistics";
import { midOf, type Pair } from "./listed";

/** Fewer pairs than this don't overrule a figure that the file states. */
export const FEW_PAIRS = 5;
const NEAR_THE_MONEY = 25;
const TICKS = [1, 0.5, 0.25, 0.1, 0.05, 0.01, 0.005, 1e-3, 1e-4];
const FINEST_TICK = 1e-9;

export function callLessPut({ call, put }: Pair): number {
  return midOf(call) - midOf(put);
}

/** The cheaper option of a pair is all time value, which peaks at the money. */
export function timeValue({ call, put }: Pair): number {
  return Math.min(midOf(call), midOf(put));
}

export function spreadOf({ call, put }: Pair): number {
  return call.ask - call.bid + put.ask - put.bid;
}

/** The step to which the prices were rounded. Some files keep them in single precision, as 4.900001. */
export function tickOf(pairs: readonly Pair[]): number {
  const prices = pairs.flatMap(({ call, put }) => [call.bid, call.ask, put.bid, put.ask]);
  const divides = (tick: number): boolean =>
    prices.every((price) => Math.abs(price / tick - Math.round(price / tick)) < 2e-3 && price > tick / 2);
  return TICKS.find(divides) ?? FINEST_TICK;
}

/** The tightest pair in each of `count` runs of strikes. */
export function tightest(pairs: readonly Pair[], count: number): Pair[] {
  const runs = groupBy(pairs.keys(), (i) => Math.floor((i * count) / pairs.length));
  return [...runs.values()].map((run) =>
    leastBy(
      run.map((i) => pairs[i]),
      spreadOf,
    ),
  );
}

/** The pairs whose two prices are closest, which are the likeliest to be fresh. */
export function nearTheMoney(pairs: readonly Pair[]): Pair[] {
  return [...pairs]
    .sort((a, b) => Math.abs(callLessPut(a)) - Math.abs(callLessPut(b)))
    .slice(0, NEAR_THE_MONEY);
}

/** D, by Siegel's repeated median. It needs two pairs. */
export function paritySlope(pairs: readonly Pair[]): number {
  const slopesFrom = (a: Pair): number[] =>
    pairs.filter((b) => b !== a).map((b) => (callLessPut(a) - callLessPut(b)) / (b.strike - a.strike));
  return median(pairs.map((pair) => median(slopesFrom(pair))));
}

export function parityForward(pairs: readonly Pair[], discount: number): number {
  return median(pairs.map((pair) => pair.strike + callLessPut(pair) / discount));
}
