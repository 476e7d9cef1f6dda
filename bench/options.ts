/** The default solver on its own: BENCHOP's cases, and the American book with SIMD and without. */
import { FDGREEKS, FDPRICE } from "../functions/node";
import { simdLanes, useSimd } from "../src/kernel/simd";
import { referenceCases } from "../test/support/reference";
import { benchop, bookOf, numbersOf, scaledError } from "./cases";
import { inTurns, printTable, showError, showRatio, showTime } from "./measure";
import { oneByOne, together, type Contract, type Measured } from "./ours";

const UP_AND_OUT: Contract = { words: "up-and-out", barrier: 125 };

const PROBLEMS: readonly (readonly [string, string, Contract])[] = [
  ["European call", "1a-standard", { words: "european" }],
  ["European call, vol 1%", "1a-challenging", { words: "european" }],
  ["American put", "1b-standard", { words: "american" }],
  ["American put, vol 1%", "1b-challenging", { words: "american" }],
  ["Up-and-out call", "1c-standard", UP_AND_OUT],
  ["Up-and-out call, vol 1%", "1c-challenging", UP_AND_OUT],
  ["Local-vol call", "3-smooth", { words: "european" }],
];

/** A daily barrier has no published value, so it is checked against the same solver at a hundredth of the tolerance. */
async function dailyBarrierRow(): Promise<string[]> {
  const contract = { ...UP_AND_OUT, terms: "monitoring=daily" };
  const cases = benchop("1c-standard");
  const { strike, expiry, rate, vol } = cases[0];
  const spots = [cases.map(({ spot }) => spot)];
  const fine = numbersOf(
    await FDPRICE(
      "up-and-out call",
      spots,
      strike,
      expiry,
      rate,
      vol,
      0,
      "tolerance=1e-8",
      contract.barrier,
      null,
      contract.terms,
    ),
  );
  const { time, error } = await oneByOne(
    cases.map((one, i) => ({ ...one, price: fine[i] })),
    contract,
    null,
    scaledError,
  );
  return ["Up-and-out call, monitored daily", showTime(time), showError(error)];
}

async function benchopTable(): Promise<void> {
  const rows: string[][] = [];
  for (const [name, problem, contract] of PROBLEMS) {
    const { time, error } = await oneByOne(benchop(problem), contract, null, scaledError);
    rows.push([name, showTime(time), showError(error)]);
  }
  rows.push(await dailyBarrierRow());
  printTable("One option in a call, at default settings", ["Case", "Time", "Worst error ÷ max(S,K)"], rows);
}

async function bookTable(): Promise<void> {
  const cases = referenceCases("american");
  const book = bookOf(cases, "american");
  const pricesFromGreeks: typeof FDPRICE = async (...args) =>
    (await FDGREEKS(...args)).slice(1).map(([price]) => [price]);
  const timed = (calculate: typeof FDPRICE, simd: boolean) => (): Promise<Measured> => {
    useSimd(simd);
    return together(cases, book, calculate, scaledError).finally(() => useSimd(true));
  };
  const [prices, scalar, greeks] = await inTurns([
    timed(FDPRICE, true),
    timed(FDPRICE, false),
    timed(pricesFromGreeks, true),
  ]);
  const runs = [
    [simdLanes() ? "FDPRICE with SIMD" : "FDPRICE (this host has no SIMD)", prices],
    ["FDPRICE without SIMD", scalar],
    ["FDGREEKS", greeks],
  ] as const;
  printTable(
    `The book of ${cases.length} Americans in one call`,
    ["Call", "Time each", "Against the first", "Worst error ÷ max(S,K)"],
    runs.map(([name, { time, error }]) => [
      name,
      showTime(time),
      showRatio(time / prices.time),
      showError(error),
    ]),
  );
}

export async function optionsSection(): Promise<void> {
  await benchopTable();
  await bookTable();
}
