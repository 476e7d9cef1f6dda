/** The twelve jobs, each with QuantLib's cheapest known settings for it, found knowing the answer. */
import { readFileSync } from "node:fs";
import type { Table } from "../../functions/cells/values";
import { BSPRICE, DUPIREGRID, FDPRICE, IMPVOL, LOCALVOL, VOLFIT } from "../../functions/node";
import { referenceCases } from "../../test/support/reference";
import {
  benchop,
  bookOf,
  nudged,
  numbersOf,
  relativeError,
  scaledError,
  volError,
  worstError,
  type Case,
  type ErrorOf,
} from "../cases";
import { bestOf } from "../measure";
import { oneByOne, together, type Contract, type Measured } from "../ours";
import type { Peer } from "./program";

export interface Rival {
  readonly name: string;
  measure(peer: Peer): Measured;
}

export interface Job {
  readonly name: string;
  /** How many times faster than the first rival we mean to be. */
  readonly target: number;
  ours(): Promise<Measured>;
  readonly rivals: readonly Rival[];
}

function rival(name: string, command: string, cases: readonly Case[], errorOf: ErrorOf): Rival {
  return {
    name,
    measure(peer) {
      const { time, results } = peer(command, cases);
      return { time: time / cases.length, error: worstError(cases, results, errorOf) };
    },
  };
}

const PLAIN: Contract = { words: "european" };

/** Name, target, BENCHOP problem, contract, our settings, then each rival's name and command. */
const SINGLE_OPTIONS: readonly (readonly [
  string,
  number,
  string,
  Contract,
  string | null,
  Record<string, string>,
])[] = [
  [
    "European call to 1e-4",
    8,
    "1a-standard",
    PLAIN,
    null,
    {
      "Douglas 200×20": "european douglas 200 20 1",
      "extrapolated by hand": "european douglas 32 10 0 64 20 4",
    },
  ],
  [
    "European call to 1e-6",
    50,
    "1a-standard",
    PLAIN,
    "tolerance=1e-8",
    { "Hundsdorfer 2540×81": "european hundsdorfer 2540 81 0" },
  ],
  [
    "Local-vol call to 1e-4",
    4,
    "3-smooth",
    PLAIN,
    null,
    { "Douglas 200×20": "local douglas 200 20 1", "extrapolated by hand": "local douglas 32 10 0 64 20 4" },
  ],
  [
    "Local-vol call to 1e-6",
    30,
    "3-smooth",
    PLAIN,
    "tolerance=1e-8",
    { "Douglas 2016×203": "local douglas 2016 203 1" },
  ],
  [
    "American put to 1e-4",
    100,
    "1b-standard",
    { words: "american" },
    null,
    {
      "Douglas 504×1290": "american douglas 504 1290 0",
      "extrapolated by hand": "american douglas 63 10 2 126 40 4",
    },
  ],
  [
    "Up-and-out call to 1e-4",
    300,
    "1c-standard",
    { words: "up-and-out", barrier: 125 },
    null,
    {
      "explicit 317×13004": "barrier explicit 317 13004 0",
      "extrapolated by hand": "barrier douglas 126 20 1 126 40 2",
    },
  ],
];

function singleOptionJobs(): Job[] {
  return SINGLE_OPTIONS.map(([name, target, problem, contract, settings, grids]) => {
    const cases = benchop(problem);
    const rivals = Object.entries(grids).map(([label, grid]) =>
      rival(label, `pde ${grid}`, cases, relativeError),
    );
    if (contract.words === "american") rivals.push(rival("QdFp, fast", "qdfp fast", cases, relativeError));
    return { name, target, ours: () => oneByOne(cases, contract, settings, relativeError), rivals };
  });
}

function bookJob(name: string, target: number, settings: string | null, scheme: string): Job {
  const cases = referenceCases("american");
  return {
    name,
    target,
    ours: () =>
      together(cases, bookOf(cases, "american"), (...columns) => FDPRICE(...columns, settings), scaledError),
    rivals: [rival(`QdFp, ${scheme}`, `qdfp ${scheme}`, cases, scaledError)],
  };
}

function gridJob(): Job {
  const atTheMoney = benchop("3-smooth")[1];
  const { rate, vol } = atTheMoney;
  const strikes = Array.from({ length: 100 }, (_, i) => [50 + i]);
  const expiries = [Array.from({ length: 20 }, (_, i) => (i + 1) / 20)];
  const solve = rival("one 100×100 solve", "pde local douglas 100 100 0", [atTheMoney], scaledError);
  return {
    name: "100 × 20 local-vol grid",
    target: 1,
    async ours() {
      let table: Table = [];
      const time = await bestOf(
        async (call) => (table = await DUPIREGRID(nudged(100, call), strikes, expiries, rate, vol)),
      );
      const grid = numbersOf(table.slice(1).map((row) => row.slice(1)));
      const backward = numbersOf(
        await FDPRICE("call", 100, strikes, expiries, rate, vol, 0, "tolerance=1e-8"),
      );
      return { time, error: Math.max(...grid.map((price, i) => Math.abs(price - backward[i]) / 100)) };
    },
    rivals: [
      {
        name: "six 100×100 solves",
        measure(peer) {
          const { time, error } = solve.measure(peer);
          return { time: 6 * time, error };
        },
      },
    ],
  };
}

/** Quotes whose vol can be told from their price: an American that is exercised at once has none. */
function hasTimeValue({ type, spot, strike, price }: Case): boolean {
  return price - Math.max(type === "call" ? spot - strike : strike - spot, 0) > 1e-4 * Math.max(spot, strike);
}

async function impliedVolJobs(): Promise<Job[]> {
  const seeds = referenceCases("european");
  const varied = Array.from({ length: 10000 }, (_, i) => ({
    ...seeds[i % seeds.length],
    vol: Number(seeds[i % seeds.length].vol) * (1 + i / 20000),
  }));
  const prices = numbersOf(await BSPRICE(...bookOf(varied, "european")(0)));
  const europeans = varied.map((one, i) => ({ ...one, price: prices[i] }));
  const americans = referenceCases("american").filter(hasTimeValue).slice(0, 100);
  const job = (name: string, target: number, cases: Case[], words: string, method: string): Job => {
    // IMPVOL keeps no results under Node, and a nudged spot would show in the twelfth digit of a vol.
    const columns = bookOf(cases, words, "price")(0);
    return {
      name,
      target,
      ours: () => together(cases, () => columns, IMPVOL, volError),
      rivals: [rival(method, `${words}-vol`, cases, volError)],
    };
  };
  return [
    job("10,000 European implied vols", 1, europeans, "european", "blackFormulaImpliedStdDev"),
    job(`${americans.length} American implied vols`, 10, americans, "american", "impliedVolatility"),
  ];
}

function calibrationJob(): Job {
  const spot = 2772.7;
  const lines = readFileSync("test/fixtures/published/sx5e-2010.csv", "utf8").trim().split("\n").slice(1);
  const quotes = lines.map((line) => line.split(",").map(Number));
  const cases = quotes.map(([expiry, strike, vol]): Case => ({
    type: strike > spot ? "call" : "put",
    spot,
    strike,
    expiry,
    rate: 0,
    yield: 0,
    vol,
    price: 0,
  }));
  return {
    name: "SX5E calibration",
    target: 1,
    async ours() {
      let table: Table = [];
      const time = await bestOf(async (call) => (table = await LOCALVOL(quotes, nudged(spot, call), 0)));
      const misses = numbersOf((await VOLFIT(quotes, table, spot, 0)).slice(1).map((row) => row.slice(4)));
      return { time, error: misses.reduce((sum, miss) => sum + Math.abs(miss), 0) / misses.length };
    },
    rivals: [
      {
        name: "Andreasen–Huge",
        measure(peer) {
          const { time, results } = peer("calibrate", cases);
          return { time, error: results[2] };
        },
      },
    ],
  };
}

export async function allJobs(): Promise<Job[]> {
  return [
    ...singleOptionJobs(),
    bookJob("American book", 2, null, "accurate"),
    bookJob("American book, roughly", 1, "tolerance=1e-4", "fast"),
    gridJob(),
    ...(await impliedVolJobs()),
    calibrationJob(),
  ];
}
