/** The path-dependent reference cases, which are FDPRICE's own arguments. The benchmark reads them too. */
import { readFileSync } from "node:fs";
import type { FDPRICE } from "../../../../functions/node";

export const PATH_FILES = ["window", "autocall", "asian", "lookback", "published"];

export interface PathCase {
  readonly id: string;
  readonly call: Parameters<typeof FDPRICE>;
  readonly price: number;
  /** The estimated absolute error of `price`. */
  readonly accuracy: number;
  /** For some autocalls: the chance of a call on each date, and the par coupon. */
  readonly ending?: readonly number[];
  readonly parCoupon?: number;
}

export function pathCases(name: string): PathCase[] {
  return JSON.parse(
    readFileSync(`test/fixtures/reference/path-dependent/${name}.json`, "utf8"),
  ) as PathCase[];
}

/** What the tolerance is a fraction of. */
export function pathScale({ call: [type, spot, strike] }: PathCase): number {
  return type === "autocall" ? 1 : Math.max(Number(spot), Number(strike));
}
