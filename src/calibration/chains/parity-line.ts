/** A first look at put–call parity, call − put = D·(F − K), that a minority of stale quotes cannot move. */
import { median } from "../../math/statistics";
import { midOf, type Pair } from "./listed";

const NEAR_THE_MONEY = 25;

export function callLessPut({ call, put }: Pair): number {
  return midOf(call) - midOf(put);
}

/** The cheaper option of a pair is all time value, which peaks at the money. */
export function timeValue({ call, put }: Pair): number {
  return Math.min(midOf(call), midOf(put));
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
